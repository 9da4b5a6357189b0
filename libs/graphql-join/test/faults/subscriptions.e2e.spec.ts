import { describe, expect, it } from '@jest/globals';
import { createClient } from 'graphql-ws';
import { WebSocket } from 'ws';
import { TRANSFORMED, createLibrary, startGateway } from './library.js';
import { afterTest, execute, serve, serveLive, until } from './servers.js';

const EMMA = { title: 'Emma', authorId: 1 };

describe.each([
  ['ws', 'no transforms', {}],
  ['sse', 'no transforms', {}],
  ['ws', 'transforms', TRANSFORMED],
  ['sse', 'transforms', TRANSFORMED],
] as const)("a remote upstream's subscription over %s, with %s,", (subscriptions, _, kind) => {
  async function start() {
    const { books, authors, names, press } = createLibrary();
    const [bookServer, authorServer] = [await serveLive(books), await serve(execute(authors))];
    const gateway = await startGateway({
      upstreams: {
        books: { url: bookServer.url, subscriptions, ...kind },
        people: { url: authorServer.url, forwardHeaders: ['Authorization'], retries: 0, ...kind },
      },
    });
    const subscribers = (): number => press.listenerCount('book');

    async function subscribe(selection: string, authorization = 'anyone') {
      const client = createClient({
        url: gateway.url,
        webSocketImpl: WebSocket,
        connectionParams: { authorization },
        retryAttempts: 0,
        lazy: false,
        onNonLazyError: () => undefined,
      });
      afterTest(() => client.dispose());
      const before = subscribers();
      const events = client.iterate({ query: `subscription { bookAdded { ${selection} } }` });
      await until(() => subscribers() > before);
      return { client, events, next: async () => (await events.next()).value };
    }
    const publish = (): boolean => press.emit('book', EMMA);
    return { gateway, bookServer, authorServer, names, publish, subscribe, subscribers };
  }

  it('has fresh joined data in each event', async () => {
    const { names, publish, subscribe } = await start();
    const { next } = await subscribe('author { name } authorById { name }');
    for (const name of ['Austen', 'A Lady']) {
      names.set(1, name);
      publish();
      expect(await next()).toEqual({
        data: { bookAdded: { author: { name }, authorById: { name } } },
      });
    }
  });

  it("joins with each subscriber's own headers", async () => {
    const { publish, subscribe } = await start();
    const ann = await subscribe('author { seenBy }', 'ann');
    const bob = await subscribe('author { seenBy }', 'bob');
    publish();
    expect([await ann.next(), await bob.next()]).toEqual(
      ['ann', 'bob'].map((seenBy) => ({ data: { bookAdded: { author: { seenBy } } } })),
    );
  });

  it('goes on after an event whose join failed', async () => {
    const { authorServer, publish, subscribe } = await start();
    const { next } = await subscribe('title author { name }');
    await authorServer.stop();
    publish();
    expect(await next()).toMatchObject({
      data: { bookAdded: { title: 'Emma', author: null } },
      errors: [{ path: ['bookAdded', 'author'], extensions: { code: 'UPSTREAM_UNAVAILABLE' } }],
    });

    await serve(execute(createLibrary().authors), authorServer.port);
    publish();
    expect(await next()).toEqual({
      data: { bookAdded: { title: 'Emma', author: { name: 'Austen' } } },
    });
  });

  it('ends with a coded error when its upstream dies', async () => {
    const { bookServer, subscribe } = await start();
    const { events, next } = await subscribe('title');
    await bookServer.stop();
    expect(await next()).toMatchObject({
      errors: [{ path: ['bookAdded'], extensions: { code: 'UPSTREAM_UNAVAILABLE' } }],
    });
    expect(await events.next()).toMatchObject({ done: true });
  });

  it.each(['unsubscribes', 'disconnects'])('is released when the client %s', async (way) => {
    const { gateway, subscribe, subscribers } = await start();
    const { client, events } = await subscribe('author { name }');
    await (way === 'unsubscribes' ? events.return?.() : client.dispose());
    await until(() => subscribers() === 0);
    expect(gateway.logged).toEqual([]);
  });

  it('is released at shutdown, with every socket', async () => {
    const { gateway, bookServer, subscribe, subscribers } = await start();
    await subscribe('title');
    await gateway.close();
    await until(() => bookServer.sockets.size === 0);
    expect(subscribers()).toBe(0);
  });
});
