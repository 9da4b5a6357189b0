import { getEventListeners } from 'node:events';
import { Server } from 'node:http';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from '@jest/globals';
import { coded, connect } from '../faults/connect.js';
import {
  type Answer,
  cutOff,
  hang,
  inTurn,
  listen,
  send,
  serve,
  stoppedServer,
  until,
} from '../faults/servers.js';

const OK = { data: { ok: true } };
const reset: Answer = (response) => response.destroy();

describe('a request', () => {
  it('is a POST as GraphQL over HTTP describes it', async () => {
    const { url, requests } = await serve(send(OK));
    const variables = { text: 'é"\n😀', big: 2n ** 63n };
    const result = await connect({ url: `${url}?v=1` }).call('query Q { ok }', {
      operationName: 'Q',
      variables,
    });

    expect(result).toEqual(OK);
    expect(requests).toMatchObject([
      {
        url: '/graphql?v=1',
        headers: {
          'content-type': 'application/json',
          accept: 'application/graphql-response+json, application/json;q=0.9',
        },
        body: {
          query: 'query Q {\n  ok\n}',
          operationName: 'Q',
          variables: { text: 'é"\n😀', big: '9223372036854775808' },
        },
      },
    ]);
  });

  it('reuses a connection', async () => {
    const { url, sockets } = await serve(send(OK));
    const { call } = connect({ url });
    for (let count = 0; count < 20; count++) await call();
    // undici frees a connection a tick after its reply, so back-to-back calls take turns on two.
    expect(sockets.size).toBeLessThanOrEqual(2);
  });

  it.each(['localhost:4000', 'ftp://user:secret@127.0.0.1', ''])('refuses the url "%s"', (url) => {
    expect(() => connect({ url })).toThrow(
      /^The url of upstream "library" must be a URL that starts with http:\/\/ or https:\/\/\.$/,
    );
  });
});

describe('a reply', () => {
  const json = JSON.stringify(OK);

  it.each<[string, Answer]>([
    ['gzip', send(gzipSync(json), 200, { 'content-encoding': 'gzip' })],
    ['deflate', send(deflateSync(json), 200, { 'content-encoding': 'deflate' })],
    ['Brotli', send(brotliCompressSync(json), 200, { 'content-encoding': 'br' })],
    ['a byte-order mark', send(`\uFEFF${json}`)],
    ['an empty list of errors', send({ ...OK, errors: [] })],
    ['null for errors', send({ ...OK, errors: null })],
    ['the wrong content type', send(OK, 200, { 'content-type': 'text/plain' })],
  ])('is read when it has %s', async (_, answer) => {
    expect(await connect(await serve(answer)).call()).toEqual(OK);
  });

  it.each<[string, Answer, string]>([
    ['a 500 with JSON', send({ message: 'secret' }, 500), 'HTTP 500'],
    ['a 500 with errors in plain JSON', send({ errors: [{ message: 'secret' }] }, 500), 'HTTP 500'],
    ['a 404 with data', send({ data: { secret: 1 } }, 404), 'HTTP 404'],
    ['a 401 with text', send('secret', 401), 'HTTP 401'],
    ['empty', send(''), 'is empty'],
    ['HTML', send('<p>secret</p>', 200, { 'content-type': 'text/html' }), '(text/html)'],
    ['a list', send(['secret']), 'not a JSON object'],
    ['without data', send({ secret: 1 }), 'neither "data" nor "errors"'],
    ['null data without errors', send({ data: null, errors: [] }), 'neither "data" nor "errors"'],
    ['a list for data', send({ data: ['secret'] }), 'not an object'],
    ['text for errors', send({ errors: 'secret' }), 'not a list'],
    ['an error without a message', send({ errors: [{ text: 'secret' }] }), 'without a message'],
    ['Latin-1', send(Buffer.from('{"data":{"a":"é"}}', 'latin1')), 'not UTF-8'],
    ['broken gzip', send('secret', 200, { 'content-encoding': 'gzip' }), 'not valid gzip'],
    ['in an unknown encoding', send('secret', 200, { 'content-encoding': 'lzma' }), '"lzma"'],
    ['cut off', cutOff, 'cut off'],
    ['not HTTP', (response) => response.socket?.end('secret\r\n\r\n'), 'HTTP/1.1 protocol'],
  ])('is a bad response that leaks nothing when it is %s', async (_, answer, cause) => {
    const { port } = await serve(answer);
    const { call, logged } = connect({
      url: `http://user:secret@127.0.0.1:${port}/secret?key=secret`,
      headers: { 'x-key': 'secret' },
      retries: 0,
    });
    const error = await call().catch((reason) => reason);

    expect(error.toJSON()).toEqual({
      message: 'Upstream "library" sent an invalid response.',
      ...coded('BAD_RESPONSE'),
    });
    expect([error.originalError, error.cause]).toEqual([undefined, undefined]);
    expect(error.stack).toBe(`GraphQLError: ${error.message}`);
    expect(logged).toEqual([expect.stringContaining(cause)]);
    expect(logged[0]).not.toContain('secret');
  });

  it.each([
    [200, 'application/json'],
    [400, 'application/json'],
    [401, 'application/json'],
    [500, 'application/graphql-response+json; charset=utf-8'],
  ])('gives the errors of a %d in %s, without their internals', async (status, type) => {
    const internals = { stacktrace: ['at x'], http: { status: 418 } };
    const extensions = { code: 'NO', exception: { id: 1, stacktrace: ['at x'] }, ...internals };
    const errors = [{ message: 'No.', path: ['a', 0], locations: [{ line: 1 }], extensions }];
    const server = await serve(send({ errors }, status, { 'content-type': type }));

    expect(JSON.parse(JSON.stringify(await connect(server).call()))).toEqual({
      errors: [
        { message: 'No.', path: ['a', 0], extensions: { code: 'NO', exception: { id: 1 } } },
      ],
    });
    expect(server.requests).toHaveLength(1);
  });

  it.each(['identity', 'gzip'])(
    'may have maxResponseBytes and no more, in %s',
    async (encoding) => {
      const body = JSON.stringify({ data: { text: 'a'.repeat(100_000) } });
      const bytes = encoding === 'gzip' ? gzipSync(body) : body;
      const server = await serve(send(bytes, 200, { 'content-encoding': encoding }));
      const tight = connect(server, { maxResponseBytes: body.length - 1 });

      expect(await connect(server, { maxResponseBytes: body.length }).call()).toHaveProperty(
        'data',
      );
      await expect(tight.call()).rejects.toMatchObject(coded('BAD_RESPONSE'));
      expect(tight.logged).toEqual([expect.stringContaining('limits.maxResponseBytes')]);
    },
  );
});

describe('retries', () => {
  it.each<[string, Answer]>([
    ['a reset connection', reset],
    ['a body cut off', cutOff],
    ...[429, 502, 503, 504].map((status): [string, Answer] => [`a ${status}`, send('', status)]),
  ])('mend %s for a query, and never for a mutation', async (_, failure) => {
    const forQuery = await serve(inTurn(failure, send(OK)));
    const forMutation = await serve(inTurn(failure, send(OK)));

    expect(await connect(forQuery).call()).toEqual(OK);
    await expect(connect(forMutation).call('mutation { ok }')).rejects.toThrow('"library"');
    expect(forMutation.requests).toHaveLength(1);
  });

  it.each([
    [undefined, 3],
    [0, 1],
  ])('set to %s make %d attempts and one log line', async (retries, attempts) => {
    const { url, requests } = await serve(send('<h1>Bad gateway</h1>', 502));
    const { call, logged } = connect({ url, retries });

    await expect(call()).rejects.toMatchObject(coded('UNAVAILABLE'));
    expect(requests).toHaveLength(attempts);
    expect(logged).toEqual([expect.stringContaining('HTTP 502')]);
  });

  it('are not made for a 500', async () => {
    const server = await serve(inTurn(send({}, 500), send(OK)));
    await expect(connect(server).call()).rejects.toMatchObject(coded('BAD_RESPONSE'));
  });

  it('end in an error whose cause is logged when the server is down', async () => {
    const { call, logged } = connect(await stoppedServer());
    await expect(call()).rejects.toMatchObject(coded('UNAVAILABLE'));
    expect(logged).toEqual([expect.stringContaining('ECONNREFUSED')]);
  });

  it('wait as long as Retry-After asks', async () => {
    const server = await serve(inTurn(send('', 429, { 'retry-after': '1' }), send(OK)));
    const start = performance.now();
    expect(await connect(server).call()).toEqual(OK);
    expect(performance.now() - start).toBeGreaterThan(990);
  });

  it.each(['3600', 'Fri, 01 Jan 2100 00:00:00 GMT'])(
    'are given up at once when Retry-After "%s" is past the timeout',
    async (wait) => {
      const server = await serve(inTurn(send('', 503, { 'retry-after': wait }), send(OK)));
      await expect(connect(server).call()).rejects.toMatchObject(coded('UNAVAILABLE'));
    },
  );
});

describe('the timeout', () => {
  const trickle: Answer = (response) => {
    const timer = setInterval(() => response.write(' '), 10);
    response.on('close', () => clearInterval(timer));
  };

  it.each([
    ['a server that never answers', hang],
    ['a body that never ends', trickle],
  ])('covers %s, and drops the request', async (_, answer) => {
    let open = 0;
    const { url } = await serve((response, ...rest) => {
      open++;
      response.on('close', () => open--);
      answer(response, ...rest);
    });
    await expect(connect({ url, timeoutMs: 200 }).call()).rejects.toMatchObject(coded('TIMEOUT'));
    await until(() => open === 0);
  });

  it('covers a headers function', async () => {
    const { url } = await serve(send(OK));
    const { call } = connect({ url, timeoutMs: 20, headers: () => new Promise(() => undefined) });
    await expect(call()).rejects.toMatchObject(coded('TIMEOUT'));
  });

  it('may be longer than a timer can be', async () => {
    const { url } = await serve((...args) => setTimeout(send(OK), 20, ...args));
    expect(await connect({ url, timeoutMs: Infinity }).call()).toEqual(OK);
  });
});

describe('a signal', () => {
  it('drops the requests in flight, and logs nothing', async () => {
    let dropped = 0;
    const server = await serve((response) => response.on('close', () => dropped++));
    const { call, logged } = connect(server);
    const controller = new AbortController();
    const calls = [1, 2].map(() => call('{ ok }', { signal: controller.signal }).catch(String));
    await until(() => server.requests.length === 2);
    controller.abort();

    expect(await Promise.all(calls)).toEqual(Array(2).fill(expect.stringContaining('cancelled')));
    await until(() => dropped === 2);
    expect(logged).toEqual([]);
  });

  it('that has aborted already lets no request out', async () => {
    const server = await serve(send(OK));
    const { call } = connect(server);
    await expect(call('{ a }', { signal: AbortSignal.abort() })).rejects.toThrow('cancelled');
    await call();
    expect(server.requests).toHaveLength(1);
  });

  it('keeps no listener after the call', async () => {
    const { signal } = new AbortController();
    await connect(await serve(send(OK))).call('{ ok }', { signal });
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });
});

describe('a redirect', () => {
  it.each([307, 308])('by %d is followed within the origin, with the headers', async (status) => {
    const { url, requests } = await serve(inTurn(send('', status, { location: '/v2' }), send(OK)));
    expect(await connect({ url, headers: { authorization: 'a' } }).call()).toEqual(OK);
    expect(requests[1]).toMatchObject({ url: '/v2', headers: { authorization: 'a' } });
  });

  it.each([301, 302, 303, 307, 308])('by %d never reaches another origin', async (status) => {
    const other = await serve(send(OK));
    const server = await serve(send('', status, { location: `${other.url}?token=secret` }));
    const { call, logged } = connect(server);

    await expect(call()).rejects.toMatchObject(coded('BAD_RESPONSE'));
    expect(other.sockets.size).toBe(0);
    expect(logged).toEqual([expect.stringContaining(`to http://127.0.0.1:${other.port}, and`)]);
  });

  it('in a loop is a bad response', async () => {
    const server = await serve(send('', 307, { location: '/graphql' }));
    await expect(connect(server).call()).rejects.toMatchObject(coded('BAD_RESPONSE'));
  });
});

describe('close', () => {
  it('lets a call finish, retries included, and leaves no socket', async () => {
    const server = await serve(inTurn(send('', 503), send(OK)));
    server.server.keepAliveTimeout = 60_000;
    const { call, close } = connect(server);
    let result: unknown;
    void call().then((value) => (result = value));
    await close();

    expect(result).toEqual(OK);
    await until(() => server.sockets.size === 0);
  });

  it('drops a socket whose TLS handshake never ends', async () => {
    const silent = new Server();
    silent
      .removeAllListeners('connection')
      .on('connection', (socket) => socket.resume().on('end', () => socket.end()));
    const { port, sockets } = await listen(silent);
    const { call, close } = connect({ url: `https://127.0.0.1:${port}`, timeoutMs: 50 });
    await expect(call()).rejects.toMatchObject(coded('TIMEOUT'));
    await until(() => sockets.size === 1);
    await close();
    await until(() => sockets.size === 0);
  });

  it('still serves a later call, and keeps no socket for it', async () => {
    const server = await serve(send(OK));
    server.server.keepAliveTimeout = 60_000;
    const { call, close } = connect(server);
    await close();

    expect(await call()).toEqual(OK);
    await until(() => server.sockets.size === 0);
  });
});
