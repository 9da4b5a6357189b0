import { checkConfig } from '@graphql-join/language';
import { describe, expect, it } from '@jest/globals';
import type { Executor } from '@graphql-tools/utils';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { execute, parse } from 'graphql';
import { createJoinedSchema } from 'nestjs-graphql-join/core';
import { type Request, explainQuery } from '../src/explain/explain-query.js';
import { formatMermaid, formatTree } from '../src/explain/formats.js';
import { MAX_CALLS, flattenCalls } from '../src/explain/plan-calls.js';

const sdl = `
  interface Work { authorId: ID }
  type Book implements Work { id: ID!  authorId: ID  next: Book }
  type Film implements Work { id: ID!  authorId: ID }
  type Author { id: ID! }
  type PageInfo { hasNextPage: Boolean!  endCursor: String }
  type BookConnection { nodes: [Book]  pageInfo: PageInfo! }
  type Payload { book: Book  query: Query }
  type Query {
    works: [Work]  books: [Book]  count: Int  book(id: ID!): Book  authors(ids: [ID!]): [Author]
    allBooks(authorIds: [ID!], after: String): BookConnection
  }
  type Mutation { save: Payload }`;
const typeDefs = `extend interface Work { author: Author }
  extend type Film { book: Book }  extend type Author { books: [Book] }`;
const resolvers = {
  Work: { author: 'authors(ids: $authorId) { authorId: id }' },
  Film: { book: 'book(id: $id) @unbatched' },
  Author: { books: 'allBooks(authorIds: $id) { nodes { id: authorId } }' },
};

// Every field has rows of every type, so each call that could happen does.
const book = (id: string): object => ({
  __typename: 'Book',
  id,
  authorId: id,
  next: () => book(id),
});
const books = [book('1'), book('2')];
const upstream = makeExecutableSchema({
  typeDefs: sdl,
  resolvers: {
    Query: {
      works: () => [...books, { __typename: 'Film', id: '1', authorId: '2' }],
      books: () => books,
      count: () => books.length,
      book: (_, { id }) => book(id),
      authors: () => [{ id: '1' }, { id: '2' }],
      allBooks: () => ({ nodes: books, pageInfo: { hasNextPage: false } }),
    },
    Mutation: { save: () => ({ book: books[0], query: {} }) },
  },
});

const joins = Object.entries(resolvers).flatMap(([typeName, fields]) =>
  Object.entries(fields).map(([fieldName, text]) => ({ typeName, fieldName, text })),
);
const checked = checkConfig({ schema: upstream, typeDefs: [typeDefs], joins });
const explain = (query: string, request?: Partial<Request>) =>
  explainQuery(checked, { document: parse(query), ...request });
const tree = (query: string, request?: Partial<Request>) =>
  formatTree(explain(query, request).explanations);

async function idle(): Promise<void> {
  for (let turn = 0; turn < 10; turn++) await new Promise(setImmediate);
}

/** Runs the engine, and answers its calls a round at a time. Gives each as `round rootField`. */
async function realCalls(query: string, variableValues: Request['variables']): Promise<string[]> {
  const waiting: (() => void)[] = [];
  const calls: string[] = [];
  let round = 0;
  const executor: Executor = async ({ document, variables }): Promise<any> => {
    await new Promise<void>((resolve) => waiting.push(resolve));
    return execute({ schema: upstream, document, variableValues: variables });
  };
  const schema = await createJoinedSchema({
    upstreams: { library: { executor, sdl } },
    typeDefs,
    resolvers,
    onWarning: () => undefined,
    onSubquery: ({ field, join }) => calls.push(`${round} ${field} ${join}`),
  });

  const result = execute({ schema, document: parse(query), variableValues });
  for (await idle(); waiting.length > 0; await idle()) {
    round++;
    for (const release of waiting.splice(0)) release();
  }
  expect((await result).errors).toBeUndefined();
  return calls.sort();
}

describe('the calls are those that the engine makes, level for level', () => {
  const CONDITIONAL = `query ($a: Boolean!) { books { author @skip(if: $a) { id } ...F @include(if: $a) } }
    fragment F on Book { author { books { id } } }`;

  it.each<[string, Request['variables']?]>([
    ['{ __typename count books { id } }'],
    ['{ books { author { books { author { id } } } } }'],
    ['{ books { a: author { id } b: author { id } a: author { books { id } } } }'],
    ['{ books { next { next { author { id } } } author { id } } }'],
    ['{ works { author { id } ... on Film { book { author { id } } } } }'],
    ['{ works { ... on Book { author { id } } ... on Film { author { books { id } } } } }'],
    ['mutation { save { book { author { id } } } }'],
    ['mutation { save { query { count books { author { id } } } } }'],
    [CONDITIONAL, { a: true }],
    [CONDITIONAL, { a: false }],
  ])('for %s', async (...[query, variables]) => {
    const [{ calls }] = explain(query, { variables }).explanations;
    const explained = flattenCalls(calls).map(
      ({ level, rootField, join }) => `${level} ${rootField} ${join?.coordinate}`,
    );
    expect(explained.sort()).toEqual(await realCalls(query, variables));
  });
});

describe('output', () => {
  const WORKS =
    'query Works { works { author { books { id } } ... on Film { book { id } } } count }';

  it('draws a tree, and marks the unbatched and the paged calls', () => {
    expect(tree(WORKS)).toBe(`query Works: 5 calls in 3 levels, 1 unbatched, 1 paged
├─ 1. works → works
│  ├─ 2. works.author → authors (Work.author)
│  │  └─ 3. works.author.books → allBooks (Author.books; paged: a call for each page)
│  └─ 2. works.book → book (Film.book; only for Film; unbatched: a look-up for each parent)
└─ 1. count → count
`);
  });

  it('draws a Mermaid diagram', () => {
    const { explanations } = explain('{ works { ... on Film { book { id } } } }');
    expect(formatMermaid(explanations)).toBe(`flowchart TB
  subgraph operation1["query: 2 calls in 2 levels, 1 unbatched"]
    direction TB
    call1["1. works → works"]
    call1 --> call2
    call2["2. works.book → book<br>Film.book<br>only for Film<br>unbatched: a look-up for each parent"]:::unbatched
  end
  classDef unbatched stroke:#d33,stroke-width:2px,stroke-dasharray:4
`);
  });

  it('explains every operation, or the one that is named', () => {
    const query = 'query A { __typename } query B { count }';
    expect(tree(query)).toMatch(/^query A: no upstream call\n\nquery B: 1 call in 1 level\n/);
    expect(tree(query, { operationName: 'B' })).toMatch(/^query B/);
    expect(() => tree(query, { operationName: 'C' })).toThrow('Use one of A, B.');
  });

  it('says what it assumed of a condition that is not set', () => {
    const query = (type: string) =>
      `query ($a: ${type}) { books { author @include(if: $a) { id } } }`;
    expect(tree(query('Boolean!'))).toMatch(/2 calls[^]*\$a is not set/);
    expect(tree(query('Boolean = false'))).toMatch(/1 call[^]*\$a has its default value/);
    expect(() => tree(query('Boolean!'), { variables: { a: 'no' } })).toThrow('true or false');
  });

  it('says which joins it could not see', () => {
    const partial = checkConfig({
      schema: upstream,
      typeDefs: [typeDefs],
      joins: joins.slice(0, 2),
    });
    const document = parse('{ books { author { books { id } } } }');
    expect(explainQuery(partial, { document }).explanations[0].notes).toEqual([
      'Author.books has no join that could be read, so its calls are not shown.',
    ]);
  });

  it.each([
    ['{ books { autor { id } } }', 'Did you mean "author"'],
    ['{ books { ...F } } fragment F on Book { next { ...F } }', 'Cannot spread fragment "F"'],
    ['subscription { count }', 'No upstream has a subscription type.'],
  ])('refuses %s', (query, message) => {
    expect(String(explain(query).errors[0])).toContain(message);
  });
});

describe('fragments that describe 2⁴⁰ places', () => {
  function doubling(step: (inner: string) => string, last: string): string {
    const fragments = Array.from({ length: 40 }, (_, index) => {
      const inner = step(`...F${index + 1}`);
      return `fragment F${index} on Book { a: ${inner} b: ${inner} }`;
    });
    return `{ books { ...F0 } count } ${fragments.join(' ')} fragment F40 on Book { ${last} }`;
  }

  it('are explained whole when they hold no call', () => {
    expect(tree(doubling((inner) => `next { ${inner} }`, 'id'))).toMatch(
      /^query: 2 calls in 1 level\n/,
    );
  });

  it('are cut short when each holds one', () => {
    expect(tree(doubling((inner) => `next { ${inner} }`, 'author { id }'))).toMatch(
      new RegExp(`^query: at least ${MAX_CALLS} calls[^]*too large to show whole`),
    );
  });

  it('are marked when they nest more joins than the gateway allows', () => {
    expect(tree(doubling((inner) => `author { books { ${inner} } }`, 'id'))).toContain(
      '"books" nests 80 joins, and is refused unless limits.maxJoinDepth is raised from 12.',
    );
  });
});
