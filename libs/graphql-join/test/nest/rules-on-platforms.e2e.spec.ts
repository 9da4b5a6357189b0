import { makeExecutableSchema } from '@graphql-tools/schema';
import { describe, expect, it } from '@jest/globals';
import { type CanActivate, UseGuards } from '@nestjs/common';
import { GqlExecutionContext, Parent } from '@nestjs/graphql';
import { Computed, GraphQLJoinModule } from 'nestjs-graphql-join';
import { errorsOf, useServer } from '../conformance/harness.js';
import { boot } from './support/app.js';
import { PLATFORMS, mercurius } from './support/platforms.js';

const server = useServer();
const users = [
  { id: 'ann', nickname: 'bob', email: 'ann@example.com', bossId: 'bob' },
  { id: 'bob', nickname: 'ann', email: 'bob@example.com', bossId: 'ann' },
].map((user) => ({ __typename: 'User', ...user }));
const people = makeExecutableSchema({
  typeDefs: `schema { query: query_root }  interface Reachable { email: String }
    type User implements Reachable { id: ID!  nickname: ID!  email: String  bossId: ID! }
    type query_root { users(ids: [ID!]): [User!]!  contacts: [Reachable!]!  root: query_root }`,
  resolvers: { query_root: { users: () => users, contacts: () => users, root: () => ({}) } },
});

/** Lets Ann see what belongs to a parent whose `field` names her. */
const annAs = (field: string): CanActivate => ({
  canActivate: (context) => GqlExecutionContext.create(context).getRoot()[field] === 'ann',
});

class UserFields {
  @Computed('HrUser', 'HrUser', { selectionSet: '{ id }' })
  self(@Parent() { id }) {
    return users.find((user) => user.id === id);
  }
}

describe.each(PLATFORMS)('under $name', ({ graphql, fastify }) => {
  it("guards see a prefixed upstream's true parents, whatever the client selects", async () => {
    const app = await boot({
      fastify,
      imports: [
        graphql(),
        GraphQLJoinModule.forRoot({
          upstreams: {
            hr: { ...server.serve(people), prefix: { types: 'Hr', rootFields: 'hr_' } },
          },
          typeDefs: 'extend type HrUser { boss: HrUser }',
          resolvers: { HrUser: { boss: 'hr_users(ids: $bossId) { bossId: id }' } },
          hide: ['HrUser.bossId'],
          decorators: {
            'HrReachable.email': [UseGuards(annAs('id'))],
            'HrUser.boss': [UseGuards(annAs('bossId'))],
          },
        }),
      ],
      providers: [UserFields],
    });
    const query = `{
      hr_users { id: nickname email boss { email } self { email } }
      hr_root { ... on Query { hr_contacts { email } } }
    }`;
    const ann = { email: 'ann@example.com' };
    // graphql-jit compiles a query only once it has seen it.
    for (let count = 0; count < 3; count++) {
      const reply = await app.query(query);
      expect(reply.data).toEqual({
        hr_users: [
          { id: 'bob', ...ann, boss: null, self: ann },
          { id: 'ann', email: null, boss: ann, self: { email: null } },
        ],
        hr_root: { hr_contacts: [ann, { email: null }] },
      });
      expect(errorsOf(reply)).toHaveLength(4);
    }
  });
});

it("a guard on a field that Mercurius's loaders would replace stops start-up", async () => {
  const imports = [
    mercurius({
      typeDefs: 'type Query { own: Int }',
      loaders: { User: { email: async () => [] } },
    }),
    GraphQLJoinModule.forRoot({
      upstreams: { hr: { schema: people } },
      decorators: { 'User.email': [UseGuards(annAs('id'))] },
    }),
  ];
  await expect(boot({ imports, fastify: true })).rejects.toThrow('"User.email" has a rule');
});
