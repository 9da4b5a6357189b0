import { ApolloServerPluginCacheControl } from '@apollo/server/plugin/cacheControl';
import { ApolloServerPluginInlineTrace } from '@apollo/server/plugin/inlineTrace';
import { MapperKind, mapSchema } from '@graphql-tools/utils';
import { afterEach, describe, expect, it, jest } from '@jest/globals';
import { UseGuards } from '@nestjs/common';
import { ApolloDriver, Plugin } from '@nestjs/apollo';
import { GraphQLModule } from '@nestjs/graphql';
import { responsePathAsArray } from 'graphql';
import { SideChannel } from '../../src/engine/execution/side-channel.js';
import { PLATFORMS } from '../nest/support/platforms.js';
import { gateway } from './support/gateway.js';

const typeDefs = /* GraphQL */ `
  enum CacheControlScope {
    PUBLIC
    PRIVATE
  }
  directive @cacheControl(maxAge: Int, scope: CacheControlScope) on FIELD_DEFINITION | OBJECT
  scalar Json
  enum Size {
    SMALL
  }
  type Author {
    id: ID!
    name: String
    email: String @cacheControl(scope: PRIVATE)
  }
  type Prize @cacheControl(maxAge: 5) {
    name: String @cacheControl(maxAge: 1)
  }
  type Book {
    id: ID!
    pages: Int
    size: Size
    meta: Json
    authorId: ID
    prize: Prize
    query: Query
  }
  type Page {
    nodes: [Book!]!
    total: Int
  }
  union Found = Book | Author
  type Query {
    books: [Book!]!
    page: Page!
    found: [Found]
    authors(ids: [ID!]!): [Author!]!
  }
`;
const books = [
  {
    __typename: 'Book',
    id: '1',
    pages: 9,
    size: 'SMALL',
    meta: { a: [1] },
    authorId: 'a',
    query: {},
  },
  { __typename: 'Book', id: '2', authorId: 'a' },
];
const authors = [{ __typename: 'Author', id: 'a', name: 'Ann', email: 'ann@example.com' }];
const shop = {
  typeDefs,
  joins: { 'Book.author: Author': 'authors(ids: $authorId) { authorId: id }' },
  resolvers: {
    Query: {
      books: () => books,
      page: () => ({ nodes: books }),
      found: () => [...books, ...authors],
      authors: () => authors,
    },
  },
};

const place = jest.spyOn(SideChannel.prototype, 'place');
afterEach(() => void place.mockClear());

/** The places in the responses so far that were copied. The executor has resolved all the rest. */
const copied = () =>
  place.mock.calls.splice(0).map(([path]) => responsePathAsArray(path).join('.'));

function tracer() {
  const seen: string[] = [];
  const willResolveField = ({ info }) => void seen.push(responsePathAsArray(info.path).join('.'));
  const requestDidStart = async () => ({ executionDidStart: async () => ({ willResolveField }) });
  return { seen, plugin: { requestDidStart } };
}

const QUERY = '{ books { id author { name } } }';
const ALL_FIELDS = [
  'books',
  ...[0, 1].flatMap((index) =>
    ['id', 'author', 'author.name'].map((path) => `books.${index}.${path}`),
  ),
];

it.each([
  ['{ books { __typename b: id pages size meta author { name } prize { name } } }', ['books']],
  ['{ books { id author { email } } }', ['books']],
  ['{ page { total nodes { id ... { author { id } } author { name } } } }', ['page.nodes']],
  ['{ found { ... on Book { author { name } } ... on Author { id } } }', ['found']],
  [
    '{ books { author { name } query { authors(ids: []) { id } } } }',
    ['books.0.author', 'books.1.author'],
  ],
  ['{ books { __proto__: id } }', []],
])('%s has the same body and cache header, copied or not', async (query, places) => {
  const answerWith = async (...more: object[]) => {
    const plugins = [ApolloServerPluginCacheControl({ defaultMaxAge: 60 }), ...more];
    const response = await (await gateway({ ...shop, server: { plugins } })).post(query);
    return [await response.text(), response.headers.get('cache-control')];
  };
  const resolved = await answerWith(tracer().plugin);
  expect(copied()).toEqual([]);
  expect(await answerWith()).toEqual(resolved);
  expect(copied()).toEqual(places);
});

describe('every field is still seen by', () => {
  it('a plugin, also on a later request and when it is a provider', async () => {
    const { seen, plugin } = tracer();
    @Plugin()
    class Sampling {
      #requests = 0;
      requestDidStart() {
        return this.#requests++ === 1 ? plugin.requestDidStart() : undefined;
      }
    }
    const { query } = await gateway({ ...shop, providers: [Sampling] });
    await query(QUERY);
    expect([copied(), seen]).toEqual([['books'], []]);
    await query(QUERY);
    expect([copied(), seen]).toEqual([[], ALL_FIELDS]);
  });

  it('a plugin that a subclass of the driver adds at the last moment', async () => {
    const { seen, plugin } = tracer();
    class TracingDriver extends ApolloDriver {
      override registerExpress(options, hooks) {
        return super.registerExpress({ ...options, plugins: [...options.plugins, plugin] }, hooks);
      }
    }
    await (await gateway({ ...shop, server: { driver: TracingDriver } })).query(QUERY);
    expect([copied(), seen]).toEqual([[], ALL_FIELDS]);
  });

  it("Apollo's inline trace", async () => {
    const { query } = await gateway({
      ...shop,
      server: { plugins: [ApolloServerPluginInlineTrace()] },
    });
    await query(QUERY, { headers: { 'apollo-federation-include-trace': 'ftv1' } });
    expect(copied()).toEqual([]);
  });

  it('a resolver that transformSchema has wrapped', async () => {
    const shout = (field) => ({
      ...field,
      resolve: (...args) => field.resolve(...args).toUpperCase(),
    });
    const transformSchema = (schema) =>
      mapSchema(schema, {
        [MapperKind.OBJECT_FIELD]: (field, name) => (name === 'name' ? shout(field) : field),
      });
    const { query } = await gateway({ ...shop, server: { transformSchema } });
    expect((await query(QUERY)).data.books[1].author.name).toBe('ANN');
    await query('{ books { id } }');
    expect(copied()).toEqual(['books']);
  });

  it('a resolver that is wrapped in place after the first request', async () => {
    let schema: any;
    const plugins = [{ serverWillStart: async (server) => void (schema = server.schema) }];
    const { query } = await gateway({ ...shop, server: { plugins } });
    await query(QUERY);
    schema.getType('Author').getFields().name.resolve = () => 'Anon';
    expect((await query(QUERY)).data.books[1].author.name).toBe('Anon');
  });

  it('a guard', async () => {
    const decorators = { 'Author.name': [UseGuards({ canActivate: () => false })] };
    const { query } = await gateway({ ...shop, options: { decorators } });
    const { data, errors } = await query(QUERY);
    expect([data.books[1].author, errors!.length]).toEqual([{ name: null }, 2]);
  });
});

describe('under Apollo, the books of one author', () => {
  const ANSWER = { books: ['1', '2'].map((id) => ({ id, author: { name: 'Ann' } })) };
  const turns = () => new Promise((resolve) => setTimeout(resolve, 20));
  const isShared = () => {
    const [first, second] = place.mock.calls.at(-1)![1] as any[];
    return first.author === second.author;
  };

  it.each(PLATFORMS.slice(0, 2))('share it if no code sees the result: $name', async (platform) => {
    const { query } = await gateway({ ...shop, platform });
    expect([await query(QUERY), isShared()]).toEqual([{ data: ANSWER }, true]);
  });

  it('each have their own for a plugin, which may also read the result later', async () => {
    let response: any;
    const willSendResponse = async (request) => {
      response = request.response;
      response.body.singleResult.data.books[0].author.name = 'Anon';
    };
    const plugins = [{ requestDidStart: async () => ({ willSendResponse }) }];
    const { data } = await (await gateway({ ...shop, server: { plugins } })).query(QUERY);
    await turns();
    expect(data.books.map(({ author }) => author.name)).toEqual(['Anon', 'Ann']);
    expect(response.body.singleResult.data).toEqual(data);
  });

  it('each have their own for stringifyResult', async () => {
    const { query } = await gateway({ ...shop, server: { stringifyResult: JSON.stringify } });
    expect([await query(QUERY), isShared()]).toEqual([{ data: ANSWER }, false]);
  });

  it("each have their own for executeOperation, even with a real request's context", async () => {
    let contextValue: unknown;
    const headers = (context) => ((contextValue = context), {});
    const { nest, query } = await gateway({ ...shop, upstream: { headers } });
    await query(QUERY);
    const server = nest.get<any>(GraphQLModule).graphQlAdapter.instance;
    const response = await server.executeOperation({ query: QUERY }, { contextValue });
    await turns();
    expect([response.body.singleResult.data, isShared()]).toEqual([ANSWER, false]);
  });

  it('are whole in a batch of requests, of which one is slow', async () => {
    const Query = { ...shop.resolvers.Query, page: () => turns().then(() => ({ total: 2 })) };
    const server = { allowBatchedHttpRequests: true };
    const { nest } = await gateway({ ...shop, resolvers: { Query }, server });
    const body = JSON.stringify([{ query: QUERY }, { query: '{ page { total } }' }]);
    const headers = { 'content-type': 'application/json' };
    const response = await fetch(`${await nest.getUrl()}/graphql`, {
      method: 'POST',
      headers,
      body,
    });
    expect(await response.json()).toEqual([{ data: ANSWER }, { data: { page: { total: 2 } } }]);
  });
});

describe('a reply', () => {
  const answer = async (row: object) =>
    (await gateway({ typeDefs, reply: () => ({ data: { books: [row] } }) })).query(
      '{ books { id pages } }',
    );

  it('gets no field through that the client did not select', async () => {
    expect(await answer({ pages: 1, secret: 's', id: '1' })).toEqual({
      data: { books: [{ id: '1', pages: 1 }] },
    });
    expect(copied()).toEqual(['books']);
  });

  it.each([{ id: '1' }, { id: null, pages: 1 }, { id: '1', pages: 2 ** 40 }, { id: {}, pages: 1 }])(
    'of the wrong shape gives a coded error: %j',
    async (row) => {
      expect((await answer(row)).errors![0].extensions!.code).toBe('UPSTREAM_BAD_RESPONSE');
    },
  );
});
