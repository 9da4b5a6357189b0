import { makeExecutableSchema } from '@graphql-tools/schema';
import { describe, expect, it } from '@jest/globals';
import { Field, ObjectType, Query, Resolver, Subscription } from '@nestjs/graphql';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { EventEmitter, on, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { apollo, boot } from './support/app.js';
import { BOOK_AUTHOR, UPSTREAM_KINDS, startLibrary } from './support/library.js';
import { mercurius } from './support/platforms.js';
import { Review, ReviewsResolver } from './support/reviews.js';

const withSockets = () => apollo({ autoSchemaFile: true, subscriptions: { 'graphql-ws': true } });

describe.each([
  { name: 'Apollo', graphql: withSockets, fastify: false },
  {
    name: 'Mercurius',
    graphql: () => mercurius({ autoSchemaFile: true, subscription: true, jit: 1 }),
    fastify: true,
  },
])("in the app's own subscription under $name", ({ graphql, fastify }) => {
  it.each(UPSTREAM_KINDS)('each event joins fresh data from $kind upstream', async (kind) => {
    const events = new EventEmitter();
    @Resolver()
    class Feed {
      @Subscription(() => Review, { resolve: ([review]: Review[]) => review })
      reviewed() {
        const reviews = on(events, 'review');
        events.emit('subscribed');
        return reviews;
      }
    }
    const library = await startLibrary();
    const upstreams = { library: kind.upstream(library) };
    const app = await boot({
      fastify,
      imports: [graphql(), GraphQLJoinModule.forRoot({ upstreams, ...BOOK_AUTHOR })],
      providers: [ReviewsResolver, Feed],
    });
    const subscribed = once(events, 'subscribed');
    const replies = app
      .connect()
      .iterate({ query: 'subscription { reviewed { book { author { name } } } }' });
    await subscribed;

    // The same object each time, so that nothing can be remembered by its identity.
    const review = { stars: 4, bookId: 'b1' };
    for (const name of ['Austen', 'A Lady', 'Jane']) {
      library.authors[0].name = name;
      events.emit('review', review);
      expect((await replies.next()).value).toEqual({
        data: { reviewed: { book: { author: { name } } } },
      });
    }
    await replies.return?.();
  });
});

describe("an upstream's subscription", () => {
  const staffOnly = {
    canActivate: (context: any) => context.getArgByIndex(2).req.connectionParams.role === 'staff',
  };

  it('is guarded when it starts', async () => {
    let started = 0;
    const schema = makeExecutableSchema({
      typeDefs: 'type Query { now: Int } type Subscription { tick: Int }',
      resolvers: {
        Subscription: {
          tick: {
            async *subscribe() {
              yield { tick: ++started };
            },
          },
        },
      },
    });
    const app = await boot({
      imports: [
        withSockets(),
        GraphQLJoinModule.forRoot({ upstreams: { clock: { schema, guards: [staffOnly] } } }),
      ],
    });
    const firstEvent = async (role: string) =>
      (await app.connect({}, { role }).iterate({ query: 'subscription { tick }' }).next()).value;

    expect(await firstEvent('guest')).toMatchObject({
      errors: [{ message: 'Forbidden resource' }],
    });
    expect(await firstEvent('staff')).toEqual({ data: { tick: 1 } });
  });

  it('is guarded, joined and released on shutdown when it is remote', async () => {
    const events = new EventEmitter();
    @ObjectType()
    class Loan {
      @Field() bookId!: string;
    }
    @Resolver()
    class Loans {
      @Query(() => Boolean)
      isOpen() {
        return true;
      }

      @Subscription(() => Loan, { resolve: ([loan]: Loan[]) => loan })
      lent() {
        const loans = on(events, 'loan');
        events.emit('subscribed');
        return loans;
      }
    }
    const desk = await boot({ imports: [withSockets()], providers: [Loans] });
    const { url } = await startLibrary();
    const joins = GraphQLJoinModule.forRoot({
      upstreams: {
        library: { url },
        desk: {
          url: `${await desk.nest.getUrl()}/graphql`,
          subscriptions: 'ws',
          guards: [staffOnly],
        },
      },
      typeDefs: 'extend type Loan { book: Book }',
      resolvers: { Loan: { book: 'getBooks(ids: $bookId) { bookId: id }' } },
    });
    const app = await boot({ imports: [apollo({ subscriptions: { 'graphql-ws': true } }), joins] });
    const nextEvent = async (role: string) => {
      const query = 'subscription { lent { book { title } } }';
      return (await app.connect({}, { role }).iterate({ query }).next()).value;
    };

    expect(await nextEvent('guest')).toMatchObject({ errors: [{ message: 'Forbidden resource' }] });
    expect(events.listenerCount('loan')).toBe(0);

    events.once('subscribed', () => events.emit('loan', { bookId: 'b1' }));
    expect(await nextEvent('staff')).toEqual({ data: { lent: { book: { title: 'Emma' } } } });

    await app.nest.close();
    while (events.listenerCount('loan') > 0) await sleep(10);
    expect(events.listenerCount('loan')).toBe(0);
  });
});
