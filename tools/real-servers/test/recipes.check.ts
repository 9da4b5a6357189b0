import { expect, it } from '@jest/globals';
import { afterTest } from '../../../libs/graphql-join/test/nest/support/cleanup.js';
import {
  expectRecipeResult,
  recipe,
} from '../../../libs/graphql-join/test/real-servers/recipes.js';
import { pairsOf, startGateway } from './support/gateway.js';
import { type Kind, startServer } from './support/start-server.js';
import { rowsOf, table } from './support/table.js';

// After Austen, one author has more books than a page holds, and some have none.
const authors = table(
  'authors',
  { name: 'String!' },
  rowsOf(70, (id) => ({ name: id === 1 ? 'Austen' : `Author ${id}` })),
);
const books = table(
  'books',
  { title: 'String!', authorId: 'Int' },
  rowsOf(190, (id) => ({
    title: ['Emma', 'Persuasion'][id - 1] ?? `Book ${id}`,
    authorId: id <= 2 ? 1 : id <= 60 ? id : id <= 180 ? 2 : [null, 404][id % 2],
  })),
);

it.each<[string, Kind]>([
  ['nestjs-query', 'nestjs-query'],
  ['drizzle-graphql', 'drizzle'],
])('the recipe for %s gives the rows of an SQL join', async (heading, kind) => {
  const server = await startServer(kind, [authors, books]);
  afterTest(server.stop);
  const gateway = await startGateway([server], recipe(heading));
  await expectRecipeResult(heading, gateway.data);

  const joined = 'from books join authors on books."authorId" = authors.id';
  expect(await gateway.pairs('books', 'author', 'authors')).toEqual(
    pairsOf(await server.sql(`select books.id as parent, authors.id as child ${joined}`)),
  );
  expect(await gateway.pairs('authors', 'books', 'books')).toEqual(
    pairsOf(await server.sql(`select authors.id as parent, books.id as child ${joined}`)),
  );
});

it.each<[Kind, string, string, string]>([
  [
    'nestjs-query',
    'Author',
    'Book',
    `books(filter: { authorId: { in: $id } }, paging: { limit: 3 }, sorting: { field: id, direction: DESC })
      @coerce { nodes { id: authorId } }`,
  ],
  [
    'drizzle',
    'AuthorsSelectItem',
    'BooksSelectItem',
    `books(where: { authorId: { inArray: $id } }, limit: 3, orderBy: { id: { direction: desc, priority: 1 } })
      { id: authorId }`,
  ],
])("on %s, a limit with no cursor is each parent's", async (kind, parent, child, text) => {
  const server = await startServer(kind, [authors, { ...books, paging: 'offset' }]);
  afterTest(server.stop);
  const gateway = await startGateway([server], {
    typeDefs: `extend type ${parent} { books: [${child}!]! }`,
    resolvers: { [parent]: { books: text } },
  });
  const expected = await server.sql(`select * from (
    select authors.id as parent, books.id as child,
      row_number() over (partition by authors.id order by books.id desc) as place
    from books join authors on books."authorId" = authors.id) as ranked where place <= 3`);
  expect(await gateway.pairs('authors', 'books', 'books')).toEqual(pairsOf(expected));
});
