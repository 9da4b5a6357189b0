import { expect, it } from '@jest/globals';
import { Args, Query, Resolver } from '@nestjs/graphql';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { apollo, boot } from './support/app.js';
import { lastValueFrom, from } from 'rxjs';
import { APP_INTERCEPTOR } from '@nestjs/core';

const sdl = `
  type Order { userId: ID! }
  type User { id: ID! }
  type Query { orders: [Order!]!  user(id: ID!): User }
`;

/** A gateway before a stock Nest app, whose orders each have a user of their own. */
async function start(count: number, { guards = [], providers = [] }: any = {}) {
  const ids = Array.from({ length: count }, () => randomUUID());
  @Resolver()
  class ShopResolver {
    @Query('orders')
    orders() {
      return ids.map((userId) => ({ userId }));
    }

    @Query('user')
    user(@Args('id') id: string) {
      return { id };
    }
  }
  const shop = await boot({ imports: [apollo({ typeDefs: sdl })], providers: [ShopResolver] });
  const statuses: number[] = [];
  shop.nest
    .getHttpServer()
    .on('request', (_, response) =>
      response.on('finish', () => statuses.push(response.statusCode)),
    );
  const gateway = await boot({
    providers,
    imports: [
      apollo({ autoSchemaFile: true }),
      GraphQLJoinModule.forRoot({
        upstreams: { shop: { url: `${await shop.nest.getUrl()}/graphql`, sdl, guards } },
        typeDefs: 'extend type Order { user: User }',
        resolvers: { Order: { user: 'user(id: $userId) @unbatched' } },
      }),
    ],
  });
  const reply = await gateway.query('{ orders { user { id } } }');
  expect(reply).toEqual({ data: { orders: ids.map((id) => ({ user: { id } })) } });
  return statuses;
}

/** Runs its tasks one at a time, as a pool of one connection does. */
function pool() {
  let last: Promise<unknown> = Promise.resolve();
  return (task: () => Promise<unknown>) => (last = last.then(task));
}

it('fits 850 look-ups by UUID into requests that a stock Nest app takes', async () => {
  const statuses = await start(850);
  expect(new Set(statuses)).toEqual(new Set([200]));
});

it('shares requests among look-ups whose guard queues', async () => {
  const inTurn = pool();
  const guards = [{ canActivate: () => inTurn(() => sleep(1, true)) }];
  const statuses = await start(60, { guards });
  expect(statuses.length).toBeLessThan(30);
});

it('does not wait for look-ups that are themselves waiting for a reply', async () => {
  const inTurn = pool();
  const useValue = { intercept: (_, next) => from(inTurn(() => lastValueFrom(next.handle()))) };
  expect(await start(5, { providers: [{ provide: APP_INTERCEPTOR, useValue }] })).toHaveLength(6);
});
