import { makeExecutableSchema } from '@graphql-tools/schema';
import { RenameTypes, wrapSchema } from '@graphql-tools/wrap';
import { expect, it } from '@jest/globals';
import { parse, subscribe } from 'graphql';
import { EventEmitter, on } from 'node:events';
import { GraphQLJoinTransform, createJoinedSchema } from 'nestjs-graphql-join/core';
import { definitionsOf } from '../conformance/harness.js';

const definitions = definitionsOf({
  'Sale.author: Author': 'authors(ids: $authorId) { authorId: id }',
});
const joined = (upstream, more = {}) =>
  createJoinedSchema({
    upstreams: { shop: upstream },
    limits: { maxRows: 1 },
    ...definitions,
    ...more,
  });

it.each<[string, (schema: any) => any]>([
  ['in-process', (schema) => joined({ schema })],
  ['delegated', (schema) => joined({ schema, transforms: [new RenameTypes((name) => name)] })],
  ['graphqlTools', (schema) => joined({ schema }, { graphqlTools: {} })],
  [
    'transform',
    (schema) => wrapSchema({ schema, transforms: [new GraphQLJoinTransform(definitions)] }),
  ],
])('joins fresh data into each event, and lets go at the end: %s', async (_, join) => {
  const [sales, sale] = [new EventEmitter(), { authorId: 1 }];
  let name = 'Evans';
  const upstream = makeExecutableSchema({
    typeDefs: `type Sale { authorId: Int } type Author { id: Int  name: String }
      type Query { authors(ids: [Int!]!): [Author!]! } type Subscription { sold: Sale }`,
    resolvers: {
      Query: { authors: () => [{ id: 1, name }] },
      Subscription: { sold: { subscribe: () => on(sales, 'sale'), resolve: ([event]) => event } },
    },
  });
  const document = parse('subscription { latest: sold { author { name } } }');
  const events: any = await subscribe({ schema: await join(upstream), document, contextValue: {} });

  for (name of ['Evans', 'Eliot']) {
    sales.emit('sale', sale);
    expect((await events.next()).value).toEqual({ data: { latest: { author: { name } } } });
  }
  const pending = events.next();
  await events.return();
  expect((await pending).done).toBe(true);
  expect(sales.listenerCount('sale')).toBe(0);
});
