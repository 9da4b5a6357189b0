import { afterEach, expect, it, jest } from '@jest/globals';
import { execute, parse, printSchema } from 'graphql';
import { createJoinedSchema } from 'nestjs-graphql-join/core';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { definitionsOf, gatewayOf, upstreamOf, variantOf } from './harness.js';

const range = (length: number) => Array.from({ length }, (_, index) => index);

function api(count: number, { idLength = 36, ...resolvers }: any = {}) {
  const ids = range(count).map((index) => String(index).padStart(idLength, '0'));
  const upstream = upstreamOf(
    `type Book { authorId: ID! }  type Author { id: ID!  code: String! }  type Shelf { book: Book }
    type Query {
      books: [Book!]!  shelves: [Shelf!]!  authors(ids: [ID!]!): [Author!]!  author(id: ID!): Author
    }`,
    {
      Shelf: { book: (book) => book },
      ...resolvers,
      Query: {
        books: () => ids.map((authorId) => ({ authorId })),
        shelves: () => ids.map((authorId) => ({ authorId })),
        authors: (_, args) => args.ids.map((id) => ({ id })),
        author: (_, args) => args,
      },
    },
  );
  return { ...upstream, ids };
}

const BATCHED = 'authors(ids: $authorId) { authorId: id }';
const UNBATCHED = 'author(id: $authorId) @unbatched';
const POSITIONAL = 'authors(ids: $authorId) @positional';

// Each refused request is logged.
jest.spyOn(console, 'error').mockImplementation(() => {});

let server: Server | undefined;
afterEach(() => server?.close().closeAllConnections());

/** Joins through a server that takes only so many bytes, and 15,000 tokens with white space. */
async function joinOverHttp({ schema }, join: string, maxBytes = 100 * 1024) {
  const statuses: number[] = [];
  server = createServer(async (request, response) => {
    const body = await text(request);
    const { query, variables } = JSON.parse(body);
    const tokens = query.match(/\w+|\s+|\.{3}|./g).length;
    const status = body.length > maxBytes ? 413 : tokens > 15_000 ? 400 : 200;
    statuses.push(status);
    const result =
      status === 200 && execute({ schema, document: parse(query), variableValues: variables });
    response.writeHead(status).end(JSON.stringify(result || { message: 'Too much' }));
  });
  await new Promise<void>((resolve) => server!.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const joined = await createJoinedSchema({
    upstreams: { library: { url, sdl: printSchema(schema) } },
    ...definitionsOf({ 'Book.author: Author': join }),
    onWarning: () => {},
  });
  return { query: gatewayOf(joined).query, statuses };
}

const authorIds = (books: any[]) => books.map(({ author }) => author?.id);

it.each([
  [UNBATCHED, 900, 36],
  [UNBATCHED, 900, 1],
  [BATCHED, 600, 200],
])(
  'keeps %s within what stock servers take, for %i keys of length %i',
  async (join, count, idLength) => {
    const upstream = api(count, { idLength });
    const { query, statuses } = await joinOverHttp(upstream, join);
    const { data } = await query('{ books { author { id } } }');
    expect(authorIds(data.books)).toEqual(upstream.ids);
    expect(statuses).toEqual([200, 200, 200]);
  },
);

it.each([BATCHED, UNBATCHED, POSITIONAL])('halves %s after a 413', async (join) => {
  const upstream = api(60);
  const { query, statuses } = await joinOverHttp(upstream, join, 1_500);
  const { data } = await query('{ books { author { id } } }');
  expect(authorIds(data.books)).toEqual(upstream.ids);
  expect(statuses).toContain(413);
});

it('soon gives up when even one key is too much', async () => {
  const { query, statuses } = await joinOverHttp(api(256), BATCHED, 100);
  const { errors } = await query('{ books { author { id } } }');
  expect(errors).toHaveLength(256);
  expect(statuses.length).toBeLessThan(25);
});

it('gives every other parent its row when many rows fail on a non-null field', async () => {
  const code = ({ id }) => (Number(id) % 20 === 0 ? new Error('No code') : 'code');
  const upstream = api(400, { Author: { code } });
  const { query } = await joinOverHttp(upstream, BATCHED);
  const { data, errors } = await query('{ books { author { id code } } }');
  expect(authorIds(data.books)).toEqual(upstream.ids.map((id) => (+id % 20 ? id : undefined)));
  expect(errors).toHaveLength(20);
});

const { join } = variantOf('in-process', 'graphql-js', undefined!);

it('refuses too many rows as the batches arrive', async () => {
  const upstream = api(100);
  const limits = { maxRows: 25, maxBatchSize: 10 };
  const { query } = await join(upstream.schema, { 'Book.author: Author': BATCHED }, { limits });
  const { errors } = await query('{ books { author { id } } }');
  expect(errors[0].extensions.code).toBe('JOIN_LIMIT_EXCEEDED');
  expect(upstream.argsOf('authors')).toHaveLength(3);
});

it('batches parents that wait for one connection in turn', async () => {
  let connection: Promise<unknown> = Promise.resolve();
  const book = (row) => (connection = connection.then(() => sleep(1, row)));
  const upstream = api(100, { Shelf: { book } });
  const { query } = await join(upstream.schema, { 'Book.author: Author': BATCHED });
  const { data } = await query('{ shelves { book { author { id } } } }');
  expect(authorIds(data.shelves.map((shelf) => shelf.book))).toEqual(upstream.ids);
  expect(upstream.argsOf('authors').length).toBeLessThan(10);
});

it('sets no timer for parents that come together', async () => {
  const upstream = api(100);
  const { query } = await join(upstream.schema, { 'Book.author: Author': BATCHED });
  const timers = jest.spyOn(globalThis, 'setTimeout');
  await query('{ shelves { book { author { id } } } }');
  expect([timers.mock.calls.length, upstream.argsOf('authors').length]).toEqual([0, 1]);
  timers.mockRestore();
});
