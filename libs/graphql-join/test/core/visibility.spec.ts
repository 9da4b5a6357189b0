import { makeExecutableSchema } from '@graphql-tools/schema';
import { describe, expect, it } from '@jest/globals';
import { buildSchema, printSchema } from 'graphql';
import { createJoinedSchema, type JoinOptions } from 'nestjs-graphql-join/core';
import { asKind, definitionsOf, gatewayOf, useServer, type Kind } from '../conformance/harness.js';

const server = useServer();
const USERS = [{ __typename: 'User', id: 'u1', name: 'Ann', email: 'ann@example.com' }];

const people = makeExecutableSchema({
  typeDefs: `interface Node { id: ID! }  interface Reachable { name: String  email: String }
    type User implements Node & Reachable { id: ID!  name: String  email: String  card: Card }
    type Firm implements Reachable { name: String  email: String }
    type Card { number: String }  type Invoice implements Node { id: ID! }
    type UserEdge { node: User }  type UserPage { edges: [UserEdge] }
    type Query { users(ids: [ID!]): [User!]!  page: UserPage  contacts: [Reachable]  invoices: [Invoice]  node(id: ID!): Node  version: Int }
    type Mutation { ban(id: ID!): User }`,
  resolvers: { Query: { users: () => USERS, contacts: () => USERS } },
});
const pets = makeExecutableSchema({
  typeDefs: 'type Cat { name: String  ownerId: ID! }  type Query { cats: [Cat!]! }',
  resolvers: { Query: { cats: () => [{ name: 'Tom', ownerId: 'u1' }] } },
});

async function start(options: JoinOptions, ofPeople = {}, kind: Kind = 'in-process') {
  const warnings: string[] = [];
  const schema = await createJoinedSchema({
    upstreams: {
      people: { ...asKind(kind, people, server), ...ofPeople },
      pets: asKind(kind, pets, server),
    },
    ...definitionsOf({ 'Cat.owner: User': 'users(ids: $ownerId) { ownerId: id }' }),
    onWarning: (message) => warnings.push(message),
    ...options,
  });
  return { ...gatewayOf(schema), sdl: printSchema(schema), warnings };
}

const OWNERS = { data: { cats: [{ owner: { name: 'Ann' } }] } };

describe.each<Kind>(['in-process', 'remote', 'delegated'])('with %s upstreams', (kind) => {
  it('a hidden key cannot be selected, and a join still uses it', async () => {
    const { query } = await start({ hide: ['Cat.ownerId'] }, {}, kind);
    expect(await query('{ cats { owner { name } } }')).toEqual(OWNERS);
    expect((await query('{ cats { ownerId } }')).errors[0].message).toMatch(/^Cannot query field/);
  });

  it('a join uses a root field that is not exposed', async () => {
    const { query, sdl } = await start({}, { expose: [] }, kind);
    expect(await query('{ cats { owner { name } } }')).toEqual(OWNERS);
    expect(sdl).toContain('type Query {\n  cats: [Cat!]!\n}');
    expect(sdl).not.toMatch(/Mutation|Invoice|UserPage|Firm/);
  });
});

describe('hide', () => {
  it('takes a field from the interfaces of its type too', async () => {
    const { query, sdl } = await start({ hide: ['User.email'] });
    expect((await query('{ contacts { email } }')).data).toBeUndefined();
    expect(sdl.match(/^\w+ \w+(?=[^}]*email)/gm)).toEqual(['type Firm']);
  });

  it("takes an interface's field from each heir", async () => {
    expect((await start({ hide: ['Reachable.email'] })).sdl).not.toContain('email');
  });

  it('takes a join field, and a type that only a hidden field leads to', async () => {
    expect((await start({ hide: ['Cat.owner', 'User.card'] })).sdl).not.toMatch(/owner:|Card/);
  });
});

it('expose takes wildcards and prefixed names, and hide still holds', async () => {
  const { schema } = await start(
    { typeDefs: [], resolvers: {}, hide: ['Query.hr_page'] },
    { prefix: { rootFields: 'hr_' }, expose: ['Query.hr_users', 'Query.hr_page', 'Mutation.*'] },
  );
  expect(Object.keys(schema.getQueryType()!.getFields())).toEqual(['hr_users', 'cats']);
  expect(Object.keys(schema.getMutationType()!.getFields())).toEqual(['hr_ban']);
});

it.each([
  [{ hide: ['User.emial'] }, {}, 'which is no field of any type. Did you mean "User.email"'],
  [{ hide: ['email'] }, {}, '"hide" has "email"'],
  [{ hide: ['__Type.name'] }, {}, '"hide" has "__Type.name"'],
  [{ hide: ['Card.*'] }, {}, '"hide" leaves "Card" no field'],
  [{ hide: ['User.id'] }, {}, '"hide" leaves "Node" no field'],
  [{}, { expose: ['Query.user'] }, 'Did you mean "Query.users"'],
  [
    {},
    { expose: ['Query.cats'] },
    'Upstream "people": "expose" has "Query.cats", which is no root',
  ],
  [{}, { expose: ['User.name'] }, 'which is no root field of this upstream'],
  [{}, { expose: 'Query.users' }, '"upstreams.people.expose" must be an array'],
  [{ hide: ['Query.cats'] }, { expose: [] }, 'leave clients no query field'],
])('%j with %j stops start-up', async (options, ofPeople, message) => {
  await expect(start(options, ofPeople)).rejects.toThrow(message);
});

describe('the warning about a way round', () => {
  it.each([
    [{ hide: ['Query.users'] }, {}, /"Query.node" what the hidden "Query.users" would give/],
    [{ hide: ['Query.page'] }, {}, /"Query.node" what the hidden "Query.page"/],
    [{}, { expose: ['Query.node'] }, /Hide "Query.node" too/],
  ])('comes for %j with %j', async (options, ofPeople, warning) => {
    expect((await start(options, ofPeople)).warnings).toEqual([expect.stringMatching(warning)]);
  });

  it.each(
    [['Query.users', 'Query.node'], ['Query.version'], ['Query.cats'], ['User.email']].map(
      (hide) => [hide],
    ),
  )('does not come for %j', async (hide) => {
    expect((await start({ hide })).warnings).toEqual([]);
  });

  it("names a subgraph's _entities and _service, under a prefix too", async () => {
    const schema = buildSchema(`scalar _Any  union _Entity = User  type _Service { sdl: String }
      type User { id: ID }  type Query { users: [User]  _entities(of: [_Any!]!): [_Entity]!  _service: _Service! }`);
    const { warnings } = await start({
      upstreams: { hr: { schema, prefix: { rootFields: 'hr' } } },
      typeDefs: [],
      resolvers: {},
      hide: ['Query.hrusers'],
    });
    expect(warnings).toEqual([
      expect.stringContaining('through "Query.hr_entities"'),
      expect.stringContaining(`"Query.hr_service" gives clients its upstream's whole SDL`),
    ]);
  });
});
