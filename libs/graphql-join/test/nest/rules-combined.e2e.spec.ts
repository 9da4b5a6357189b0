import { makeExecutableSchema } from '@graphql-tools/schema';
import { MapperKind, mapSchema } from '@graphql-tools/utils';
import { describe, expect, it } from '@jest/globals';
import { type ExecutionContext, Injectable, Scope, SetMetadata, UseGuards } from '@nestjs/common';
import { APP_GUARD, Reflector } from '@nestjs/core';
import { Args } from '@nestjs/graphql';
import { defaultFieldResolver } from 'graphql';
import { Computed, GraphQLJoinModule } from 'nestjs-graphql-join';
import { asKind, useServer } from '../conformance/harness.js';
import { apollo, boot } from './support/app.js';

const server = useServer();
const users = [{ id: 'ann', name: 'Ann', email: 'ann@example.com', bossId: 'ann' }];
const people = makeExecutableSchema({
  typeDefs: `type User { id: ID!  name(short: Boolean): String  email: String  bossId: ID! }
    type Page { items: [User!]! }
    type Admin { wipe(id: ID): Int }  type UserMutations { ban: Int }  type Session { token: ID }
    type Query { users: [User!]  page(ids: [ID!]!): Page! }
    type Account { close(reason: String): Int }  type Denied { why: String }
    union AccountOrDenied = Account | Denied  type HirePayload { edge(orderBy: String): Int }
    type Mutation {
      admin: Admin  user(id: ID): UserMutations  guest: User  refresh: Session
      account(id: ID): AccountOrDenied  hire(name: String): HirePayload
    }`,
  resolvers: { Query: { users: () => users, page: () => ({ items: users }) } },
});

const Closed = (isClosed = true) => SetMetadata('closed', isClosed);
@Injectable()
class Gate {
  canActivate(context: ExecutionContext) {
    return !new Reflector().get('closed', context.getHandler());
  }
}

const start = (options, { kind = 'remote', providers = [], graphql = {} }: any = {}) =>
  boot({
    providers: [...providers, { provide: APP_GUARD, useClass: Gate }],
    imports: [
      apollo(graphql),
      GraphQLJoinModule.forRoot({ upstreams: { hr: asKind(kind, people, server) }, ...options }),
    ],
  });

describe('a guard below a mutation', () => {
  const guards = (...keys: string[]) => ({
    decorators: Object.fromEntries(keys.map((key) => [key, [UseGuards(Gate)]])),
  });

  it.each([
    ['Admin.wipe', 'Mutation.admin'],
    ['UserMutations.*', 'Mutation.user'],
    ['Account.close', 'Mutation.account'],
  ])('is refused on %s, which a remote upstream would run first', async (key, root) => {
    await expect(start(guards(key))).rejects.toThrow(`Put the guard on "${root}"`);
  });

  const warningsFor = async (keys: string[], kind = 'remote') => {
    const warnings: string[] = [];
    await start({ ...guards(...keys), onWarning: (text) => warnings.push(text) }, { kind });
    return warnings;
  };

  it.each([
    ['Session.token', 'Mutation.refresh'],
    ['HirePayload.edge', 'Mutation.hire'],
  ])('is taken on the payload field %s, with a warning until %s has one', async (key, root) => {
    expect(await warningsFor([key])).toEqual([
      expect.stringContaining(`put the guard on "${root}"`),
    ]);
    expect(await warningsFor([key, root])).toEqual([]);
  });

  it('is taken on a type that queries return, and on an in-process namespace', async () => {
    expect(await warningsFor(['User.name'])).toEqual([]);
    expect(await warningsFor(['Admin.wipe'], 'in-process')).toEqual([]);
  });
});

it.each([Scope.DEFAULT, Scope.REQUEST])(
  "a @Computed method and its decorators see each other's metadata (scope %i)",
  async (scope) => {
    @Injectable({ scope })
    class Fields {
      greeting = 'Hello';

      @Computed('Query', 'String', {})
      motd() {
        return 'secret';
      }

      @Closed(false)
      @Computed('Query', 'String', { args: 'name: String' })
      greet(@Args('name') name: string) {
        return `${this.greeting} ${name}`;
      }

      @UseGuards(Gate)
      @Computed('User', 'String', {})
      guarded() {
        return 'secret';
      }

      @Closed()
      @Computed('User', 'String', {})
      marked() {
        return 'secret';
      }
    }
    const options = {
      typeDefs: 'extend type Query { staff: [User!] }',
      resolvers: { Query: { staff: 'page(ids: []) @unbatched @pick(path: "items")' } },
      decorators: {
        'Query.*': [Closed()],
        'Query.users': [Closed(false)],
        'User.guarded': [Closed()],
        'User.marked': [UseGuards(Gate)],
      },
    };
    const app = await start(options, { providers: [Fields] });
    const reply = await app.query(
      '{ motd greet(name: "Ann") staff { id } users { guarded marked } }',
    );
    expect(reply.data).toEqual({
      motd: null,
      greet: 'Hello Ann',
      staff: null,
      users: [{ guarded: null, marked: null }],
    });
    expect(reply.errors?.map(({ message }) => message)).toEqual(
      Array(4).fill('Forbidden resource'),
    );
  },
);

it.each(['remote', 'in-process'])(
  '@pick runs what transformSchema put around a field of an upstream (%s)',
  async (kind) => {
    const transformSchema = (schema) =>
      mapSchema(schema, {
        [MapperKind.OBJECT_FIELD]: ({ resolve = defaultFieldResolver, ...field }, name) => ({
          ...field,
          resolve: (...args) => (name === 'email' ? new Error('Denied') : resolve(...args)),
        }),
      });
    const pick = (path: string) =>
      `page(ids: $bossId) @pick(path: "${path}") { items { bossId: id } }`;
    const options = {
      typeDefs: 'extend type User { bossName: String  bossEmail: String }',
      resolvers: { User: { bossName: pick('name'), bossEmail: pick('email') } },
    };
    const app = await start(options, { kind, graphql: { transformSchema } });
    const reply = await app.query('{ users { bossName bossEmail } }');
    expect(reply.data).toEqual({ users: [{ bossName: 'Ann', bossEmail: null }] });
    expect(reply.errors?.map(({ message }) => message)).toEqual(['Denied']);
  },
);
