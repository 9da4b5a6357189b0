import { describe, expect, it, jest } from '@jest/globals';
import { execute, parse } from 'graphql';
import { createJoinedSchema, executeJoined } from 'nestjs-graphql-join/core';
import { errorsOf } from '../conformance/harness.js';
import { PLATFORMS } from '../nest/support/platforms.js';
import { gateway } from './support/gateway.js';

const typeDefs = /* GraphQL */ `
  enum Size {
    SMALL
  }
  union Found = User
  type User {
    id: ID!
    bossId: ID
    salary: Int
    size: Size
    found: Found
  }
  type Query {
    me: User
    users(ids: [ID!]): [User]
  }
`;
const me = { id: '7', salary: null };

describe.each(PLATFORMS)('under $name', (platform) => {
  it('every error reaches the client, and data beside it stays', async () => {
    let reply: any;
    const { query } = await gateway({ typeDefs, platform, reply: () => reply });
    const cases = [
      [{ me }, [{ message: 'down' }]],
      [{ me }, [{ message: 'mail not sent', path: ['me'] }]],
      [
        { me },
        [
          { message: 'lost', path: ['me', 'boss', 3] },
          { message: 'named', path: ['query Me', 'me'] },
        ],
      ],
      [
        { me: null },
        [
          { message: 'short', path: ['me'] },
          { message: 'taken', path: ['me'] },
        ],
      ],
      [{ me: null }, [{ message: 'nobody' }]],
    ];
    for (const [data, errors] of cases) {
      reply = { data, errors };
      const result = await query('{ me { id salary } }');
      expect([result.data, errorsOf(result)]).toEqual([data, errorsOf(reply)]);
    }
  });

  it("an error beside a joined row comes at each of the row's paths", async () => {
    const { query } = await gateway({
      typeDefs,
      platform,
      joins: { 'User.boss: User': 'users(ids: $bossId) { bossId: id }' },
      resolvers: {
        Query: {
          users(_root, { ids }, { errors }) {
            if (!ids)
              return ['1', '2', '3'].map((id) => ({ id, bossId: id === '3' ? '404' : '9' }));
            errors.push({ message: 'stale', path: ['users', 0, 'salary'] }, { message: 'slow' });
            return [{ id: '9', salary: 5 }];
          },
        },
      },
    });
    const result = await query('{ all: users { boss { salary } } }');
    expect(result.data.all).toEqual([
      { boss: { salary: 5 } },
      { boss: { salary: 5 } },
      { boss: null },
    ]);
    expect(errorsOf(result)).toEqual([
      'all.0.boss.salary: stale',
      'all.1.boss.salary: stale',
      'undefined: slow',
    ]);
  });
});

it("passes an error beside data through Apollo's formatError", async () => {
  const reply = () => ({ data: { me }, errors: [{ message: 'down' }] });
  const { query } = await gateway({
    typeDefs,
    reply,
    server: { formatError: () => ({ message: 'masked' }) },
  });
  expect((await query('{ me { id } }')).errors).toEqual([{ message: 'masked' }]);
});

it('moves the other keys of an error into its extensions, but not a stack', async () => {
  const errors = [
    {
      message: 'Gone',
      path: ['me'],
      type: 'NOT_FOUND',
      errorType: 'A',
      stack: 'at secret',
      extensions: { errorType: 'B' },
    },
    'only text',
  ];
  const { query } = await gateway({ typeDefs, reply: () => ({ data: { me: null }, errors }) });
  const result = await query('{ me { id } }');
  expect(result.errors!.map(({ message }) => message)).toEqual(['Gone', 'only text']);
  expect(result.errors![0].extensions).toEqual({
    type: 'NOT_FOUND',
    errorType: 'B',
    code: 'INTERNAL_SERVER_ERROR',
  });
});

it('gives a coded error for a value that the schema does not allow', async () => {
  const data = { me: { id: '7', size: 'HUGE', salary: 'much', found: { __typename: 'Team' } } };
  const { query } = await gateway({ typeDefs, reply: () => ({ data }) });
  const result = await query('{ me { id size salary found { __typename } } }');
  expect(result.data.me).toEqual({ id: '7', size: null, salary: null, found: null });
  expect(result.errors!.map(({ extensions }) => extensions!.code)).toEqual(
    Array(3).fill('UPSTREAM_BAD_RESPONSE'),
  );
});

describe('without Nest', () => {
  const document = parse('query ($id: ID!) { users(ids: [$id]) { id } me { id } }');
  const executor: any = async ({ variables: { id } }) => ({
    data: { users: [], me: null },
    errors: [
      { message: `about ${id}`, path: ['users'] },
      { message: 'short', path: ['me'] },
      { message: 'taken', path: ['me'], type: 'T' },
    ],
  });
  const joined = () => createJoinedSchema({ upstreams: { people: { executor, sdl: typeDefs } } });

  it('executeJoined keeps apart the errors of requests that share a context and a document', async () => {
    const [schema, contextValue] = [await joined(), {}];
    const results = await Promise.all(
      ['1', '2'].map((id) =>
        executeJoined({ schema, document, contextValue, variableValues: { id } }),
      ),
    );
    expect(results.map(errorsOf)).toEqual(
      ['1', '2'].map((id) => ['me: short', 'me: taken', `users: about ${id}`]),
    );
    expect(results[0].errors!.at(-1)!.extensions).toEqual({ type: 'T' });
  });

  it('a plain execute makes one error of those of one field, and logs one with no place', async () => {
    const log = jest.spyOn(console, 'error').mockImplementation(() => {});
    const result = await execute({ schema: await joined(), document, variableValues: { id: '1' } });
    expect(result.data).toEqual({ users: [], me: null });
    expect(errorsOf(result)).toEqual(['me: short\ntaken']);
    expect(log.mock.calls).toEqual([[expect.stringMatching(/about 1\n.*executeJoined/)]]);
    log.mockRestore();
  });
});
