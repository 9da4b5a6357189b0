import { describe, expect, it } from '@jest/globals';
import { getIntrospectionQuery } from 'graphql';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { setTimeout as sleep } from 'node:timers/promises';
import { apollo, boot } from './support/app.js';
import { BOOK_AUTHOR, startLibrary } from './support/library.js';
import { PLATFORMS, mercurius } from './support/platforms.js';
import { REVIEWED_TITLES, ReviewsResolver } from './support/reviews.js';

const forwardHeaders = ['Authorization'];
const READERS = '{ reviews { book { reader } } }';
const readBy = (reader: string) => ({ reviews: [{ book: { reader } }, { book: { reader } }] });

describe.each(PLATFORMS)('under $name', ({ graphql, fastify }) => {
  it('a forwarded header arrives, and no other header of the client', async () => {
    const { url, calls } = await startLibrary();
    const app = await boot({
      fastify,
      imports: [
        graphql({ autoSchemaFile: true }),
        GraphQLJoinModule.forRoot({ upstreams: { library: { url, forwardHeaders } } }),
      ],
      providers: [ReviewsResolver],
    });
    const headers = { authorization: 'ada', cookie: 'private', 'x-note': 'private' };
    expect((await app.query(READERS, { headers })).data).toEqual(readBy('ada'));
    await app.query('{ books { id } }', { headers });
    await app.query(READERS);
    expect(calls.map((call) => call.headers.authorization)).toEqual(['ada', 'ada', undefined]);
    expect(JSON.stringify(calls)).not.toContain('private');
  });
});

// One platform for each executor. Under jit, all requests also share one root value.
const EXECUTORS = PLATFORMS.filter(({ name }) => /Express|jit/.test(name));

describe.each(EXECUTORS)('under $name', ({ graphql, fastify }) => {
  it('200 users at once each see only their own data', async () => {
    const library = await startLibrary();
    // Uneven delays make the replies overtake each other.
    library.beforeAnswer = () => sleep((library.calls.length * 7) % 20);
    const app = await boot({
      fastify,
      imports: [
        graphql({ autoSchemaFile: true }),
        GraphQLJoinModule.forRoot({
          upstreams: { library: { url: library.url, forwardHeaders } },
          variables: { tenant: { type: 'String!', from: ({ req }: any) => req.headers.tenant } },
          typeDefs: 'extend type Book { shelved: Book }',
          resolvers: { Book: { shelved: 'getBooks(ids: $id, shelf: $tenant) { id }' } },
        }),
      ],
      providers: [ReviewsResolver],
    });
    const users = Array.from({ length: 200 }, (_, index) => ({
      authorization: `user ${index}`,
      tenant: `tenant ${index}`,
    }));
    const replies = await Promise.all(
      users.map((headers) =>
        app.query('{ reviews { book { reader shelved { reader shelf } } } }', { headers }),
      ),
    );
    expect(replies).toEqual(
      users.map(({ authorization: reader, tenant: shelf }) => ({
        data: { reviews: Array(2).fill({ book: { reader, shelved: { reader, shelf } } }) },
      })),
    );
    expect(library.calls).toHaveLength(400);
  });
});

describe.each([
  {
    name: 'Apollo',
    graphql: apollo({ autoSchemaFile: true, subscriptions: { 'graphql-ws': true } }),
    fastify: false,
  },
  {
    name: 'Mercurius',
    graphql: mercurius({ autoSchemaFile: true, subscription: { fullWsTransport: true } }),
    fastify: true,
  },
])('over graphql-ws under $name', ({ graphql, fastify }) => {
  it("each connection's header arrives, and no other", async () => {
    const { url, calls } = await startLibrary();
    const app = await boot({
      fastify,
      imports: [
        graphql,
        GraphQLJoinModule.forRoot({ upstreams: { library: { url, forwardHeaders } } }),
      ],
      providers: [ReviewsResolver],
    });
    const clients = [
      app.connect({ authorization: 'ada', cookie: 'private' }),
      app.connect({ authorization: 'bob', cookie: 'private' }),
      app.connect({}, { Authorization: 'eve', note: 'private' }),
    ];
    const replies = await Promise.all(
      clients.map(async (client) => (await client.iterate({ query: READERS }).next()).value),
    );
    expect(replies).toEqual(['ada', 'bob', 'eve'].map((user) => ({ data: readBy(user) })));
    expect(JSON.stringify(calls)).not.toContain('private');
  });
});

describe('a hidden field', () => {
  it('serves joins, but is absent from introspection and from suggestions', async () => {
    const { url } = await startLibrary();
    const app = await boot({
      imports: [
        apollo({ autoSchemaFile: true }),
        GraphQLJoinModule.forRoot({
          upstreams: { library: { url } },
          ...BOOK_AUTHOR,
          hide: ['Query.getBooks', 'Query.getAuthors', 'Mutation.*'],
        }),
      ],
      providers: [ReviewsResolver],
    });
    expect(await app.query(REVIEWED_TITLES.query)).toEqual(REVIEWED_TITLES.reply);

    const introspection = JSON.stringify((await app.query(getIntrospectionQuery())).data);
    expect(introspection).toContain('"books"');
    expect(introspection).not.toMatch(/getBooks|getAuthors|rename/);

    const messageOf = async (query: string) => (await app.query(query)).errors?.[0].message;
    expect(await messageOf('{ boks { id } }')).toContain('Did you mean "books"');
    expect(await messageOf('{ getAuthor { id } }')).toBe(
      'Cannot query field "getAuthor" on type "Query".',
    );
    expect(await messageOf('{ getAuthors(ids: []) { id } }')).toMatch(/^Cannot query field/);
    expect(await messageOf('mutation { rename(id: "b1", title: "") { id } }')).toMatch(/mutation/i);
  });
});
