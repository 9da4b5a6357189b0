import { ApolloServer } from '@apollo/server';
import { ApolloServerPluginCacheControl } from '@apollo/server/plugin/cacheControl';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { RenameTypes } from '@graphql-tools/wrap';
import { describe, expect, it } from '@jest/globals';
import { createJoinedSchema } from 'nestjs-graphql-join/core';
import { afterTest } from '../nest/support/cleanup.js';
import { PLATFORMS, yoga } from '../nest/support/platforms.js';
import { gateway } from './support/gateway.js';
import { serve } from './support/servers.js';

const typeDefs = /* GraphQL */ `
  enum CacheControlScope {
    PUBLIC
    PRIVATE
  }
  directive @cacheControl(maxAge: Int, scope: CacheControlScope) on FIELD_DEFINITION | OBJECT
  type Book @cacheControl(maxAge: 60) {
    id: ID!
  }
  type Note @cacheControl(maxAge: 60) {
    id: ID!
  }
  type Query {
    books: [Book!]!
    notes(ids: [ID!]!): [Note!]!
    myNotes(ids: [ID!]!): [Note!]! @cacheControl(scope: PRIVATE)
    newNotes(ids: [ID!]!): [Note!]! @cacheControl(maxAge: 5)
  }
`;
const joins = Object.fromEntries(
  ['notes', 'myNotes', 'newNotes'].map((name) => [
    `Book.${name}: [Note!]!`,
    `${name}(ids: $id) { id }`,
  ]),
);

/** `headers` gives the reply headers for each root field. */
function resolvers(headers: Record<string, object> = {}) {
  const rows = (_root, _args, context, { fieldName }) => {
    if (context.headers) Object.assign(context.headers, headers[fieldName]);
    return [{ id: '1' }];
  };
  return { Query: { books: rows, notes: rows, myNotes: rows, newNotes: rows } };
}

const cacheControlOf = async ({ post }: any, field: string) =>
  (await post(`{ books { ${field} { id } } }`)).headers.get('cache-control');

describe('caching', () => {
  it.each(['remote', 'in-process'])(
    'obeys the hints of the %s root field that a join calls',
    async (kind) => {
      const schema = makeExecutableSchema({ typeDefs, resolvers: resolvers() });
      const options = kind === 'remote' ? {} : { upstreams: { shop: { schema } } };
      const app = await gateway({ typeDefs, resolvers: resolvers(), joins, options });
      expect(await cacheControlOf(app, 'notes')).toBe('max-age=60, public');
      expect(await cacheControlOf(app, 'myNotes')).toBe('max-age=60, private');
      expect(await cacheControlOf(app, 'newNotes')).toBe('max-age=5, public');
    },
  );

  it.each([
    [{ 'cache-control': 'private' }, 'max-age=60, private'],
    [{ 'cache-control': 'public, max-age=600' }, 'max-age=60, public'],
    [{ 'cache-control': 'max-age=600, s-maxage=30', age: '10' }, 'max-age=20, public'],
    [{ 'cache-control': 'No-Cache' }, 'no-store'],
  ])("obeys a reply's %j, also through a transform", async (notes, expected) => {
    const upstream = { transforms: [new RenameTypes((name) => name)] };
    const app = await gateway({ typeDefs, resolvers: resolvers({ notes }), joins, upstream });
    expect(await cacheControlOf(app, 'notes')).toBe(expected);
  });

  it('obeys a reply under an Apollo Server with no Nest', async () => {
    const books = { 'cache-control': 'private' };
    const { url } = await serve(
      makeExecutableSchema({ typeDefs, resolvers: resolvers({ books }) }),
    );
    const schema = await createJoinedSchema({ upstreams: { shop: { url } } });
    const server = new ApolloServer({
      schema,
      plugins: [ApolloServerPluginCacheControl({ defaultMaxAge: 60 })],
    });
    afterTest(() => server.stop());
    const { http } = await server.executeOperation({ query: '{ books { id } }' });
    expect(http.headers.get('cache-control')).toBe('max-age=60, private');
  });

  it('lowers the header that the app has set under another server', async () => {
    const context = ({ res }) => void res.setHeader('cache-control', 'public, max-age=60');
    const platform = { graphql: yoga, fastify: false };
    const app = await gateway({
      typeDefs,
      resolvers: resolvers(),
      joins,
      platform,
      server: { context },
    });
    expect(await cacheControlOf(app, 'notes')).toBe('public, max-age=60');
    expect(await cacheControlOf(app, 'myNotes')).toBe('max-age=60, private');
    expect(await cacheControlOf(app, 'newNotes')).toBe('max-age=5');
  });
});

describe('forwardResponseHeaders', () => {
  const replies = {
    books: {
      'set-cookie': ['a=1; Expires=Wed, 21 Oct 2037 07:28:00 GMT', 'b=2'],
      'x-left': '9',
      'x-secret': 's',
    },
    notes: { 'set-cookie': 'c=3', 'x-left': '8' },
  };

  it.each([...PLATFORMS, { name: 'Yoga on Fastify', graphql: yoga, fastify: true }])(
    'keeps each cookie and the last of any other header under $name',
    async (platform) => {
      const upstream = { forwardResponseHeaders: ['Set-Cookie', 'x-left'] };
      const { post } = await gateway({
        typeDefs,
        resolvers: resolvers(replies),
        joins,
        platform,
        upstream,
      });
      const { headers } = await post('{ books { notes { id } } }');
      expect(headers.getSetCookie()).toEqual([...replies.books['set-cookie'], 'c=3']);
      expect([headers.get('x-left'), headers.get('x-secret')]).toEqual(['8', null]);
      expect(headers.get('cache-control')).toContain('private');
    },
  );

  it('passes none by default', async () => {
    const { post } = await gateway({ typeDefs, resolvers: resolvers(replies) });
    expect((await post('{ books { id } }')).headers.getSetCookie()).toEqual([]);
  });

  it("refuses a header that describes the upstream's own body", async () => {
    const upstream = { forwardResponseHeaders: ['Content-Length'] };
    await expect(gateway({ typeDefs, upstream })).rejects.toThrow(
      'Take it out of forwardResponseHeaders',
    );
  });
});
