import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from '@jest/globals';
import { TRANSFORMED, createLibrary, startGateway } from './library.js';
import { type Answer, execute, inTurn, send, serve, stoppedServer, until } from './servers.js';

const { books, authors, authorsSdl: sdl } = createLibrary();
const QUERY = '{ books { author { name } } }';
const ANSWER = { data: { books: [{ author: { name: 'Austen' } }, { author: { name: 'Joyce' } }] } };

describe('start-up', () => {
  it('waits for an upstream that starts later, then serves', async () => {
    const { url, port } = await stoppedServer();
    const starting = startGateway({ upstreams: { books: { schema: books }, people: { url } } });
    await sleep(3_000);
    await serve(execute(authors), port);
    expect(await (await starting).query(QUERY)).toEqual(ANSWER);
  });

  it('names the upstream and the cause when it gives up, and leaves no socket', async () => {
    const running = await serve(execute(books));
    running.server.keepAliveTimeout = 60_000;
    const upstreams = { books: { url: running.url }, people: { url: (await stoppedServer()).url } };

    await expect(startGateway({ upstreams, limits: { startupTimeoutMs: 500 } })).rejects.toThrow(
      /"people".*ECONNREFUSED/,
    );
    await until(() => running.sockets.size === 0);
  });

  it('points to sdl when introspection is turned off, and needs no call with it', async () => {
    const { url, requests } = await serve(send({ errors: [{ message: 'No introspection.' }] }));
    await expect(
      startGateway({ upstreams: { books: { schema: books }, people: { url } } }),
    ).rejects.toThrow(/No introspection.*"sdl"/);

    requests.length = 0;
    await startGateway({ upstreams: { books: { schema: books }, people: { url, sdl } } });
    expect(requests).toEqual([]);
  });
});

describe.each([
  ['remote upstreams', {}],
  ['remote upstreams with transforms', TRANSFORMED],
])('with %s', (_, kind) => {
  async function start(answerBooks: Answer, answerAuthors: Answer) {
    const bookServer = await serve(inTurn(execute(books), answerBooks));
    const authorServer = await serve(answerAuthors);
    const servers = [bookServer, authorServer];
    for (const { server } of servers) server.keepAliveTimeout = 60_000;
    const gateway = await startGateway({
      upstreams: {
        books: { url: bookServer.url, ...kind },
        people: { url: authorServer.url, sdl, ...kind },
      },
    });
    return { gateway, bookServer, authorServer, servers };
  }

  // Jest fails the test that is running when a rejection goes unhandled.
  it('a client that disconnects in mid-join cancels its calls, and no others', async () => {
    let cancelled = false;
    const held: Answer = (response) => response.on('close', () => (cancelled = true));
    const { gateway, authorServer } = await start(execute(books), inTurn(held, execute(authors)));
    const client = new AbortController();
    const reply = gateway.post(QUERY, client.signal).catch(() => 'left');
    await until(() => authorServer.requests.length === 1);
    const other = gateway.query(QUERY);
    client.abort();

    expect(await Promise.all([reply, other])).toEqual(['left', ANSWER]);
    await until(() => cancelled);
    expect(authorServer.requests).toHaveLength(2);
    expect(gateway.logged).toEqual([]);
  });

  it('a mutation is not retried, but the join in its payload is', async () => {
    const busy = send('', 503);
    const { gateway } = await start(
      inTurn(busy, busy, execute(books)),
      inTurn(busy, execute(authors)),
    );
    const mutation = 'mutation { addBook { author { name } } }';

    expect(await gateway.query(mutation)).toMatchObject({
      errors: [{ path: ['addBook'], extensions: { code: 'UPSTREAM_UNAVAILABLE' } }],
    });
    expect(await gateway.query(mutation)).toEqual({
      data: { addBook: { author: { name: 'Austen' } } },
    });
  });

  it('shutdown lets a request finish, its later joins too, and leaves no socket', async () => {
    const slowly: Answer = (...args) => sleep(200).then(() => execute(books)(...args));
    const { gateway, bookServer, servers } = await start(slowly, execute(authors));
    const reply = gateway.query(QUERY);
    await until(() => bookServer.requests.length === 2);
    await gateway.close();

    expect(await reply).toEqual(ANSWER);
    await until(() => servers.every(({ sockets }) => sockets.size === 0));
  });
});
