import { expect, it } from '@jest/globals';
import { print } from 'graphql';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { errorsOf } from '../conformance/harness.js';
import { apollo, boot } from '../nest/support/app.js';
import { mercurius, yoga } from '../nest/support/platforms.js';

it.each([
  ['Apollo', () => apollo({ subscriptions: { 'graphql-ws': true } })],
  ['Mercurius', () => mercurius({ subscription: true })],
  ['Yoga', () => yoga({ subscriptions: { 'graphql-ws': true } })],
])('each event keeps the errors beside its data under %s', async (name, graphql) => {
  const sent: string[] = [];
  const executor: any = async function* ({ document }) {
    sent.push(print(document).replace(/\s+/g, ' '));
    yield { data: { price: 1 }, errors: [{ message: 'late', path: ['price'] }] };
    yield { data: { price: 2 } };
  };
  const sdl =
    'directive @live on SUBSCRIPTION type Query { a: Int } type Subscription { price(of: Int = 1): Int }';
  const joins = GraphQLJoinModule.forRoot({ upstreams: { prices: { executor, sdl } } });
  const app = await boot({ fastify: name === 'Mercurius', imports: [graphql(), joins] });

  const events: unknown[] = [];
  for await (const event of app.connect().iterate({ query: 'subscription @live { price }' })) {
    events.push([event.data, errorsOf(event)]);
  }
  expect(events).toEqual([
    [{ price: 1 }, ['price: late']],
    [{ price: 2 }, []],
  ]);
  expect(sent).toEqual(['subscription @live { price }']);
});
