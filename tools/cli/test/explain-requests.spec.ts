import { checkConfig, upstreamRecordOf } from '@graphql-join/language';
import { addJoinFields } from '@graphql-join/engine';
import { expect, it } from '@jest/globals';
import { buildSchema, execute, parse } from 'graphql';
import { join } from 'node:path';
import { createJoinedSchema, executeJoined } from 'nestjs-graphql-join/core';
import { writeProject } from '../../language-server/test/support/project.js';
import { explainQuery } from '../src/explain/explain-query.js';
import { formatTree } from '../src/explain/formats.js';
import { flattenCalls } from '../src/explain/plan-calls.js';
import { loadSchema } from '../src/load-schema.js';

const SDL = {
  library: `type Book { authorId: ID }  type Payload { book: Book  query: Query }
    input BookFilter { authorIds: [ID!]  or: [BookFilter!] }
    type Query { books(where: BookFilter): [Book]  count(where: BookFilter): Int }  type Mutation { save: Payload }`,
  people: `type Author { id: ID }
    input AuthorFilter { ids: [ID!]  name: String }
    type Query { authors(ids: [ID!], where: AuthorFilter): [Author] }  type Mutation { greet: Int }`,
};
const book = { authorId: '1' };
const rootValue: any = { books: [book], count: 1, authors: [{ id: '1' }], greet: 1 };
rootValue.save = { book, query: rootValue };

const typeDefs = `extend type Book { author: Author }
  extend type Author { books(where: BookFilter!): [Book] }
  extend input BookFilter { author: AuthorFilter }  extend input AuthorFilter { books: BookFilter }`;
const resolvers = {
  Book: { author: 'authors(ids: $authorId) { authorId: id }' },
  Author: { books: 'books(where: $where) { id: authorId }' },
  BookFilter: { author: 'authors(where: $author) @filter(by: { authorIds: $ids }) { ids: id }' },
  AuthorFilter: { books: 'books(where: $books) @filter(by: { ids: $ids }) { ids: authorId }' },
};
const joins = Object.entries(resolvers).flatMap(([typeName, fields]) =>
  Object.entries(fields).map(([fieldName, text]) => ({ typeName, fieldName, text })),
);

/** Runs a query on a gateway, and explains it from the schema file that the gateway wrote. */
async function runAndExplain(query: string, transactional = false) {
  const requests: string[] = [];
  const upstreams = Object.entries(SDL).map(([name, sdl]) => {
    const executor = ({ document, variables }): any => {
      requests.push(name);
      return execute({ schema: buildSchema(sdl), document, rootValue, variableValues: variables });
    };
    return [name, { sdl, executor, transactional }];
  });
  const schemaFile = join(writeProject({}), 'upstream.graphql');
  const gateway = await createJoinedSchema({
    upstreams: Object.fromEntries(upstreams),
    schemaFile,
    typeDefs,
    resolvers,
  });
  const document = parse(query);
  expect((await executeJoined({ schema: gateway, document })).errors).toBeUndefined();

  const schema = await loadSchema(schemaFile);
  const checked = checkConfig({ schema, typeDefs: [typeDefs], joins });
  const view = {
    schema: addJoinFields(checked),
    upstreams: upstreamRecordOf(schema),
  };
  return { requests, explanations: explainQuery(checked, { document }, view).explanations };
}

const JOINED = 'save { book { author { id } } }';

it.each<[string, boolean?]>([
  ['{ count authors { id } a: books { author { id } } b: books { author { id } } }'],
  ['mutation { a: save { __typename } b: save { __typename } greet c: save { __typename } }'],
  [`mutation { a: save { __typename } b: ${JOINED} c: save { __typename } }`],
  [`mutation { a: save { __typename } b: ${JOINED} c: save { __typename } }`, true],
  ['mutation { a: save { query { count } } b: save { query { books { author { id } } } } }'],
  ['mutation { a: save { query { count authors { id } } } b: save { __typename } }'],
  ['{ books(where: { author: { books: { author: { name: "Ann" } } } }) { author { id } } }'],
  [
    '{ count(where: { or: [{ author: { name: "Ann" } }, { author: { name: "Ann" } }, { author: null }] }) }',
  ],
  [
    '{ a: count(where: { author: { name: "Ann" } }) b: count(where: { author: { name: "Bob" } }) c: count }',
  ],
  ['query ($w: BookFilter! = { author: {} }) { authors { books(where: $w) { authorId } } }'],
])('counts the requests that the gateway sends for %s', async (...[query, transactional]) => {
  const { requests, explanations } = await runAndExplain(query, transactional);
  const sent = flattenCalls(explanations[0].calls).filter(({ sentWith }) => !sentWith);
  expect(sent.map(({ upstream }) => upstream?.name).sort()).toEqual(requests.sort());
});

it('names the upstreams, and the calls that share a request', async () => {
  const { explanations } = await runAndExplain('{ books { author { id } } count }');
  expect(formatTree(explanations)).toBe(`query: 3 calls in 2 levels, 1 sent with another
├─ 1. books → books (from library)
│  └─ 2. books.author → authors (Book.author; from people)
└─ 1. count → count (from library; sent with books)
`);
});

it('lists the searches of a filter before the call that needs them', async () => {
  const { explanations } = await runAndExplain(
    '{ books(where: { author: { books: { authorIds: [1] } } }) { author { id } } }',
  );
  expect(formatTree(explanations)).toBe(`query: 4 calls in 4 levels
├─ 1. books(author.books) → books (filter AuthorFilter.books; from library)
├─ 2. books(author) → authors (filter BookFilter.author; from people)
└─ 3. books → books (from library)
   └─ 4. books.author → authors (Book.author; from people)
`);
});
