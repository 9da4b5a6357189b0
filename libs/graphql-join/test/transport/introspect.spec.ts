import { buildHTTPExecutor } from '@graphql-tools/executor-http';
import type { Executor } from '@graphql-tools/utils';
import { describe, expect, it } from '@jest/globals';
import { buildSchema, execute as executeDocument, printSchema } from 'graphql';
import { connect } from '../faults/connect.js';
import {
  type Answer,
  execute,
  hang,
  inTurn,
  send,
  serve,
  stoppedServer,
  until,
} from '../faults/servers.js';
import { DEFAULT_LIMITS } from '../../src/engine/settings.js';
import { introspect } from '../../src/upstreams/transport/introspect.js';
import type { ServerOptions } from '../../src/upstreams/transport/server-options.js';

const schema = buildSchema(`
  "The library." schema { query: Query }
  directive @tag repeatable on FIELD
  scalar Url @specifiedBy(url: "https://example.com/url")
  input By @oneOf { id: ID, url: Url }
  type Query { "A title." title(by: By, old: Int @deprecated): String @deprecated(reason: "No.") }
`);

function start(options: ServerOptions, startupTimeoutMs = 20_000) {
  const { executor, settings, logged } = connect(options, { startupTimeoutMs });
  return { logged, sdl: introspect('library', executor, settings).then(printSchema) };
}

function refusing(part: string, message: string): Answer {
  return (response, request, index) =>
    (request.body.query.includes(part) ? send({ errors: [{ message }] }, 400) : execute(schema))(
      response,
      request,
      index,
    );
}

describe('a server', () => {
  it('gives its whole schema in one request', async () => {
    const server = await serve(execute(schema));
    expect(await start(server).sdl).toBe(printSchema(schema));
    expect(server.requests).toHaveLength(1);
  });

  it('that lacks one part of introspection still gives the others', async () => {
    const server = await serve(
      refusing('isOneOf', 'Cannot query field "isOneOf" on type "__Type".'),
    );
    expect(await start(server).sdl).toBe(printSchema(schema).replace(' @oneOf', ''));
  });

  it('that does not say which part it lacks gets the oldest query', async () => {
    const server = await serve(refusing('specifiedByURL', 'Invalid query.'));
    expect(await start(server).sdl).toContain('"""A title."""');
  });

  it('that starts late is waited for, with one line in the log', async () => {
    const { url, port } = await stoppedServer();
    const { sdl, logged } = start({ url });
    await until(() => logged.length > 0);
    await serve(inTurn(send('', 500), execute(schema)), port);

    expect(await sdl).toBe(printSchema(schema));
    expect(logged).toEqual([expect.stringMatching(/^Waiting for upstream "library".*REFUSED/)]);
  });

  it('that never starts is named with the cause', async () => {
    await expect(start(await stoppedServer(), 500).sdl).rejects.toThrow(
      /upstream "library" within limits.startupTimeoutMs \(500 ms\): connect ECONNREFUSED/,
    );
  });

  it('is not waited for once its connection is closed', async () => {
    const server = await serve(hang);
    const { executor, settings, close } = connect(server);
    const outcome = introspect('library', executor, settings).catch(String);
    await until(() => server.requests.length === 1);
    await close();
    expect(await outcome).toContain('cancelled');
  });

  it('that hangs is given up at the start-up timeout', async () => {
    await expect(start(await serve(hang), 100).sdl).rejects.toThrow('no complete reply within 100');
  });

  it.each<[string, Answer, RegExp]>([
    [
      'has introspection turned off',
      send({ errors: [{ message: 'Introspection is not allowed.' }] }, 400),
      /"Introspection is not allowed\.".*"sdl" option/,
    ],
    ['hides its schema', send({ data: { __schema: null } }), /no schema.*"sdl" option/],
    ['wants credentials', send('', 401), /HTTP 401.*Set "headers"/],
    ['has no such path', send('<html>', 404), /HTTP 404.*Check that "url"/],
    ['sends half a schema', send({ data: { __schema: {} } }), /no valid schema/],
  ])('that %s fails start-up at once', async (_, answer, reason) => {
    const { sdl, logged } = start(await serve(answer));
    await expect(sdl).rejects.toThrow(reason);
    expect(logged).toEqual([]);
  });
});

describe('a headers function', () => {
  it.each<[string, (context: any) => Record<string, string>]>([
    ['tests for a context', (context) => ({ key: context ? context.token : 'service' })],
    ['tests for a request', ({ req }) => ({ key: req ? req.token : 'service' })],
    ['expects a request', ({ req }) => ({ key: 'service', user: req.headers.user })],
  ])('that %s gives its headers at start-up', async (_, headers) => {
    const { url, requests } = await serve(execute(schema));
    await start({ url, headers }).sdl;
    expect(requests[0]?.headers.key).toBe('service');
  });

  it('that needs a user is passed over, and named if the server then refuses', async () => {
    const headers = (context: any) => ({ user: context.req.user.id });
    const [open, closed] = [await serve(execute(schema)), await serve(send('', 401))];

    expect(await start({ url: open.url, headers }).sdl).toBe(printSchema(schema));
    await expect(start({ url: closed.url, headers }).sdl).rejects.toThrow(
      /HTTP 401.*"headers" function gave no headers.*reading 'id'/,
    );
  });
});

describe('an executor', () => {
  const read = (executor: Executor, log: (message: string) => void = () => undefined) =>
    introspect('library', executor, { limits: DEFAULT_LIMITS, log }).then(printSchema);

  it('may be synchronous', async () => {
    const executor = ({ document }: any): any => executeDocument({ schema, document });
    expect(await read(executor)).toBe(printSchema(schema));
  });

  it("of graphql-tools' is waited for, though it reports failures as results", async () => {
    const { url, port } = await stoppedServer();
    const executor = buildHTTPExecutor({ endpoint: url, fetch });
    expect(await read(executor, () => void serve(execute(schema), port))).toBe(printSchema(schema));
  });

  it('with a mistake in its code fails start-up at once', async () => {
    await expect(read(({ context }: any) => context.req.headers)).rejects.toThrow(
      /^Could not read the schema of upstream "library": Cannot read properties/,
    );
  });
});
