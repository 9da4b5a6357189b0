import { makeExecutableSchema } from '@graphql-tools/schema';
import { expect, it } from '@jest/globals';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { useServer } from '../conformance/harness.js';
import { apollo, boot } from '../nest/support/app.js';
import { recipe } from './recipes.js';

const ROW_LIMIT = 100;
const rowsOf = (length: number, make: (id: number) => object): any[] =>
  Array.from({ length }, (_, id) => ({ id, ...make(id) }));

const authors = rowsOf(150, () => ({}));
// The first author has more books than a reply holds.
const books = rowsOf(300, (id) => ({ title: `${1000 + id}`, author_id: Math.max(id - 150, 0) }));
const editions = rowsOf(150, (id) => ({ book_id: id, year: 1900 + id }));

function matches(row: any, { _or, ...columns }: any = {}): boolean {
  return (
    (_or?.some((where) => matches(row, where)) ?? true) &&
    Object.entries<any>(columns).every(([name, { _eq, _in = [_eq] }]) => _in.includes(row[name]))
  );
}

const select =
  (rows: any[]) =>
  (_, { where, offset = 0, limit = ROW_LIMIT }) =>
    rows.filter((row) => matches(row, where)).slice(offset, offset + Math.min(limit, ROW_LIMIT));

// Hasura is not on npm, so this is a server in its style. The role may read all sales.
const schema = makeExecutableSchema({
  typeDefs: `
    schema { query: query_root  mutation: mutation_root }
    enum order_by { asc  desc }
    input Int_comparison_exp { _eq: Int  _in: [Int!] }
    input authors_bool_exp { id: Int_comparison_exp }
    input books_bool_exp { author_id: Int_comparison_exp }
    input books_order_by { id: order_by  title: order_by }
    input editions_bool_exp {
      _or: [editions_bool_exp!]  book_id: Int_comparison_exp  year: Int_comparison_exp
    }
    type authors { id: Int! }
    type books { title: String!  author_id: Int }
    type editions { book_id: Int!  year: Int! }
    type sales { book_id: Int!  year: Int! }
    type query_root {
      authors(where: authors_bool_exp, limit: Int, offset: Int): [authors!]!
      books(where: books_bool_exp, order_by: [books_order_by!], limit: Int, offset: Int): [books!]!
      editions(where: editions_bool_exp, limit: Int, offset: Int): [editions!]!
      sales: [sales!]!
    }
    type mutation_root { insert_books_one: books }`,
  resolvers: {
    query_root: {
      authors: select(authors),
      books: select(books),
      editions: select(editions),
      sales: () => editions,
    },
    mutation_root: { insert_books_one: () => books[0] },
  },
});

const server = useServer();

async function start(warnings: string[] = []) {
  const joins = GraphQLJoinModule.forRoot({
    ...recipe('Hasura', server.serve(schema).url),
    onWarning: (warning) => warnings.push(warning),
  });
  return boot({ imports: [apollo(), joins] });
}

it("warns of nothing, and gives every row past the role's limit", async () => {
  const warnings: string[] = [];
  const app = await start(warnings);
  expect(warnings).toEqual([]);
  expect(await app.query('{ sales { edition { year } } }')).toEqual({
    data: { sales: editions.map(({ year }) => ({ edition: { year } })) },
  });

  const { data } = await app.query('{ authors { books(first: 200) { title author { id } } } }');
  expect(data.authors).toEqual(
    authors.slice(0, ROW_LIMIT).map(({ id }) => ({
      books: books
        .filter(({ author_id }) => author_id === id)
        .map(({ title }) => ({ title, author: { id } })),
    })),
  );
});

it('keeps mutations in one request, with a join below the first', async () => {
  const app = await start();
  server.requests.length = 0;
  const { data } = await app.query(
    'mutation { a: insert_books_one { author { id } } b: insert_books_one { title } }',
  );
  expect(data).toEqual({ a: { author: { id: 0 } }, b: { title: '1000' } });
  expect(server.requests.filter(({ query }) => query.startsWith('mutation'))).toHaveLength(1);
});
