import { makeExecutableSchema } from '@graphql-tools/schema';
import { MapperKind, mapSchema } from '@graphql-tools/utils';
import { describe, expect, it } from '@jest/globals';
import { APP_INTERCEPTOR } from '@nestjs/core';
import { GqlExecutionContext } from '@nestjs/graphql';
import { GraphQLError, getDirectiveValues } from 'graphql';
import { setTimeout as sleep } from 'node:timers/promises';
import { defer, lastValueFrom, retry } from 'rxjs';
import { errorsOf } from '../conformance/harness.js';
import { PLATFORMS } from '../nest/support/platforms.js';
import { gateway } from './support/gateway.js';

/** Tags in a database that undoes a request if one of its fields fails, and a session. */
function shop() {
  const state = { tags: ['old'] };
  const typeDefs = /* GraphQL */ `
    directive @market(country: String!) on QUERY | MUTATION
    directive @fresh on FIELD
    type Item {
      id: ID!
      price: String
    }
    type Tag {
      name: String!
      itemId: ID!
    }
    type Session {
      query: Query!
    }
    type Query {
      items(ids: [ID!]): [Item!]!
      tags: [Tag!]!
      me: String
      secret: String
    }
    type Mutation {
      deleteTags: Int
      insertTag(name: String!): Tag
      secret: String
      mustHave: String!
      signIn: Session
      signInAll: [Session!]
    }
  `;
  const signIn = (_root, _args, context) => ((context.user = 'ann'), { query: {} });
  const resolvers = {
    Item: {
      price: (_item, _args, _context, { schema, operation, variableValues }) =>
        getDirectiveValues(schema.getDirective('market'), operation, variableValues)
          ? '9 EUR'
          : '10 USD',
    },
    Query: {
      items: () => [{ id: '1' }],
      tags: () => state.tags.map((name) => ({ name, itemId: '1' })),
      me: (_root, _args, { user }) => user,
      secret: () => 'hush',
    },
    Mutation: {
      deleteTags: (_root, _args, context) => (
        (context.before ??= [...state.tags]),
        state.tags.splice(0).length
      ),
      insertTag(_root, { name }, context) {
        if (name) return (state.tags.push(name), { name, itemId: '1' });
        state.tags = context.before ?? state.tags;
        throw new GraphQLError('A tag needs a name');
      },
      secret: () => 'hush',
      mustHave: () => 'had',
      signIn,
      signInAll: (root, args, context) => [signIn(root, args, context), { query: {} }],
    },
  };
  const joins = {
    'Tag.item: Item': 'items(ids: $itemId) { itemId: id }',
    'Tag.all: [Tag!]': 'tags @unbatched',
  };
  return { state, typeDefs, resolvers, joins };
}

function guardThatDenies(...names: string[]) {
  const asked: string[] = [];
  const canActivate = async (context: any) => {
    const { fieldName } = GqlExecutionContext.create(context).getInfo();
    await sleep(asked.push(fieldName) % 3);
    return !names.includes(fieldName);
  };
  return { asked, guards: [{ canActivate }] };
}

describe.each(PLATFORMS)('under $name', (platform) => {
  it('sends root fields in one request, less those that are denied', async () => {
    const { asked, guards } = guardThatDenies('secret');
    const { query, sent } = await gateway({ ...shop(), platform, upstream: { guards } });
    const aliases = Array.from({ length: 200 }, (_, index) => `a${index}: me`).join(' ');
    const { data, errors } = await query(`{ ${aliases} secret }`);
    expect(Object.keys(data)).toHaveLength(201);
    expect(errorsOf({ errors })).toEqual(['secret: Forbidden resource']);
    expect(sent()).toEqual([`{ ${aliases} }`]);
    expect(asked).toHaveLength(201);
  });

  it('sends neighbouring mutations in one request, and runs each guard once', async () => {
    const { asked, guards } = guardThatDenies('secret');
    const { state, ...api } = shop();
    const { query, sent } = await gateway({ ...api, platform, upstream: { guards } });
    const source = 'mutation { deleteTags secret insertTag(name: "") { name } }';
    for (const round of [1, 2, 3]) {
      expect(errorsOf(await query(source))).toEqual([
        'insertTag: A tag needs a name',
        'secret: Forbidden resource',
      ]);
      expect(asked).toHaveLength(3 * round);
    }
    expect(sent()).toEqual(Array(3).fill('mutation { deleteTags insertTag(name: "") { name } }'));
    expect(state.tags).toEqual(['old']);
  });

  it('leaves a variable that is absent inside an object absent', async () => {
    const { query } = await gateway({
      typeDefs: 'input Patch { name: String } type Query { keys(patch: Patch): [String!] }',
      resolvers: { Query: { keys: (_root, { patch }) => Object.keys(patch) } },
      platform,
    });
    for (let round = 0; round < 3; round++) {
      const { data } = await query('query ($name: String) { keys(patch: { name: $name }) }');
      expect(data.keys).toEqual([]);
    }
  });

  it('never sends a skipped mutation', async () => {
    const { query, sent } = await gateway({ ...shop(), platform });
    const source = `mutation ($skip: Boolean!) {
      a: insertTag(name: "a") { b: name } b: insertTag(name: "b") @skip(if: $skip) { ... { name } }
    }`;
    for (let round = 0; round < 3; round++) await query(source, { variables: { skip: true } });
    expect(sent()).toEqual(Array(3).fill('mutation { a: insertTag(name: "a") { b: name } }'));
  });

  it("keeps a nested Query's fields in their parent's request, less those that are denied", async () => {
    const { asked, guards } = guardThatDenies('secret');
    const { query, sent } = await gateway({ ...shop(), platform, upstream: { guards } });
    const result = await query('mutation { signIn { query { me secret tags { item { id } } } } }');
    expect(result.data.signIn.query).toEqual({
      me: 'ann',
      secret: null,
      tags: [{ item: { id: '1' } }],
    });
    expect(errorsOf(result)).toEqual(['signIn.query.secret: Forbidden resource']);
    expect(asked).toEqual(['signIn', 'me', 'secret', 'tags', 'items']);

    const list = await query('mutation { signInAll { query { me secret } } }');
    expect(list.data.signInAll).toEqual(Array(2).fill({ query: { me: 'ann', secret: null } }));
    expect(sent()).toHaveLength(3);
    expect(sent().join()).not.toContain('secret');
  });
});

describe('a group of mutations', () => {
  const twoInserts =
    'mutation { a: insertTag(name: "a") { all { name } } b: insertTag(name: "b") { name } }';
  const namesOf = (tags: any[]) => tags.map(({ name }) => name);

  it('ends at a field with a join below it, which sees the state that the field left', async () => {
    const { query, sent } = await gateway(shop());
    expect(namesOf((await query(twoInserts)).data.a.all)).toEqual(['old', 'a']);
    expect(sent()).toHaveLength(3);
  });

  it('goes on past a join in a transaction', async () => {
    const { query, sent } = await gateway({ ...shop(), upstream: { transactional: true } });
    expect(namesOf((await query(twoInserts)).data.a.all)).toEqual(['old', 'a', 'b']);
    expect(sent()).toHaveLength(2);
  });

  it.each([
    'secret deleteTags b: deleteTags',
    'deleteTags secret b: deleteTags',
    'deleteTags b: deleteTags secret',
  ])('is not sent at all if a field of its transaction is denied: %s', async (fields) => {
    const upstream = { transactional: true, guards: guardThatDenies('secret').guards };
    const { query, sent } = await gateway({ ...shop(), upstream });
    const { errors } = await query(`mutation { ${fields} }`);
    expect(
      Object.fromEntries(errors!.map(({ path, extensions }) => [path, extensions!.code])),
    ).toEqual({
      secret: 'FORBIDDEN',
      deleteTags: 'TRANSACTION_ABORTED',
      b: 'TRANSACTION_ABORTED',
    });
    expect(sent()).toEqual([]);
  });

  it('ends at a denied non-null field, after which nothing runs', async () => {
    const { query, sent } = await gateway({ ...shop(), upstream: guardsOf('mustHave') });
    expect((await query('mutation { secret mustHave deleteTags }')).data).toBeNull();
    expect(sent()).toEqual(['mutation { secret }']);
  });

  it.each([false, true])(
    "obeys a wrapper of the app's that denies a field (transactional: %s)",
    async (transactional) => {
      const wrapped: string[] = [];
      const transformSchema = (schema) =>
        mapSchema(schema, {
          [MapperKind.ROOT_FIELD]: (field, name) => ({
            ...field,
            async resolve(...args) {
              await sleep(wrapped.push(name) % 2);
              if (name === 'secret') throw new Error('No');
              return field.resolve!(...args);
            },
          }),
        });
      const { query, sent } = await gateway({
        ...shop(),
        server: { transformSchema },
        upstream: { transactional },
      });
      await query('mutation { deleteTags secret signIn { query { me secret } } }');
      expect(wrapped).toEqual([
        'deleteTags',
        'secret',
        'signIn',
        ...(transactional ? [] : ['me', 'secret']),
      ]);
      expect(sent()).toHaveLength(transactional ? 0 : 1);
      expect(sent().join()).not.toContain('secret');
    },
  );

  it("ends at a field of the app's own", async () => {
    const own = makeExecutableSchema({
      typeDefs: 'type Query { ok: Int } type Mutation { count: Int }',
      resolvers: { Mutation: { count: () => api.state.tags.length } },
    });
    const api = shop();
    const { query } = await gateway({ ...api, server: { schema: own } });
    const { data } = await query('mutation { deleteTags count insertTag(name: "a") { name } }');
    expect(data.count).toBe(0);
  });
});

const guardsOf = (name: string) => ({ guards: guardThatDenies(name).guards });
const intercepting = (intercept: (context: any, next: any) => any) => [
  { provide: APP_INTERCEPTOR, useValue: { intercept } },
];

describe('an interceptor', () => {
  it.each(['{ me secret }', 'mutation { secret mustHave }'])(
    'may let one field of %s run at a time',
    async (source) => {
      let lock: Promise<unknown> = Promise.resolve();
      const providers = intercepting((_context, next) =>
        defer(() => (lock = lock.then(() => lastValueFrom(next.handle())))),
      );
      const { query, sent } = await gateway({ ...shop(), providers });
      expect(await query(source)).toEqual({ data: expect.objectContaining({ secret: 'hush' }) });
      expect(sent()).toHaveLength(2);
    },
  );

  it('that retries a mutation sends no other field again', async () => {
    const providers = intercepting((_context, next) => defer(() => next.handle()).pipe(retry(1)));
    const { query, sent } = await gateway({ ...shop(), providers });
    await query(
      'mutation { a: insertTag(name: "") { name } secret b: insertTag(name: "") { name } }',
    );
    expect(sent().map((text) => text.match(/a:|b:|secret/g))).toEqual([
      ['a:', 'secret', 'b:'],
      ['a:'],
      ['b:'],
    ]);
  });

  it('may change arguments in place, and the upstream gets the change', async () => {
    const providers = intercepting((context, next) => {
      GqlExecutionContext.create(context).getArgs().ids?.push('tenant');
      return next.handle();
    });
    const { query, upstream } = await gateway({ ...shop(), providers });
    await query('query ($ids: [ID!]) { a: items(ids: $ids) { id } b: items(ids: [2]) { id } }', {
      variables: { ids: ['1'] },
    });
    expect(Object.values(upstream.requests[0].variables)).toEqual([
      ['1', 'tenant'],
      ['2', 'tenant'],
    ]);
  });
});

describe('a directive', () => {
  it.each(['query', 'mutation'])('on a %s goes with the calls of its joins', async (kind) => {
    const { query } = await gateway(shop());
    const field = kind === 'query' ? 'tags' : 'insertTag(name: "a")';
    const source = `${kind} ($c: String!) @market(country: $c) { a: ${field} { item { price } } }`;
    const { data } = await query(source, { variables: { c: 'DE' } });
    expect([data.a].flat()).toEqual([{ item: { price: '9 EUR' } }]);
  });

  it('on a join field goes on the root field of its call', async () => {
    const { query, sent } = await gateway(shop());
    await query('{ tags { item @fresh { id } } }');
    expect(sent()[0]).not.toContain('@fresh');
    expect(sent()[1]).toMatch(/items\(ids: \$\w+\) @fresh/);
  });
});
