import { once } from 'node:events';
import { type IncomingMessage, type Server, type ServerResponse, createServer } from 'node:http';
import type { Socket } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach } from '@jest/globals';
import { type GraphQLSchema, graphql } from 'graphql';
import { createHandler } from 'graphql-sse/lib/use/http';
import { useServer } from 'graphql-ws/use/ws';
import { WebSocketServer } from 'ws';

interface Received {
  readonly url: string;
  readonly headers: IncomingMessage['headers'];
  readonly body: any;
}

export type Answer = (response: ServerResponse, request: Received, index: number) => unknown;

export interface TestServer {
  readonly server: Server;
  readonly url: string;
  readonly port: number;
  readonly requests: Received[];
  readonly sockets: Set<Socket>;
  stop(): Promise<void>;
}

const cleanups: (() => unknown)[] = [];

afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

export function afterTest(cleanup: () => unknown): void {
  cleanups.push(cleanup);
}

/** Starts a server on loopback, which stops when the test ends. */
export async function listen(server: Server, wantedPort = 0): Promise<TestServer> {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
  });
  await once(server.listen(wantedPort, '127.0.0.1'), 'listening');
  const address = server.address();
  const port = typeof address === 'object' && address ? address.port : 0;
  const stop = async (): Promise<void> => {
    for (const socket of sockets) socket.destroy();
    await new Promise((resolve) => server.close(resolve));
  };
  afterTest(stop);
  return { server, url: `http://127.0.0.1:${port}/graphql`, port, requests: [], sockets, stop };
}

/** A server that records each request, and answers it as it is told. */
export async function serve(answer: Answer, port?: number): Promise<TestServer> {
  const started = await listen(
    createServer(async (request, response) => {
      const body = await text(request).then(JSON.parse, () => undefined);
      if (body === undefined) return;
      const received = { url: request.url ?? '', headers: request.headers, body };
      await answer(response, received, started.requests.push(received) - 1);
    }),
    port,
  );
  return started;
}

/** The address of a server of this test that has stopped. */
export async function stoppedServer(): Promise<TestServer> {
  const server = await listen(createServer());
  await server.stop();
  return server;
}

export function send(body: unknown, status = 200, headers: Record<string, string> = {}): Answer {
  const bytes = typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body);
  return (response) =>
    response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(bytes);
}

export const hang: Answer = () => undefined;

export const cutOff: Answer = (response) => {
  response.writeHead(200, { 'content-type': 'application/json', 'content-length': 500 });
  response.write('{"data":{"secret":', () => response.destroy());
};

/** Gives each request the next answer, and the last one from then on. */
export function inTurn(...answers: Answer[]): Answer {
  return (response, request, index) =>
    answers[Math.min(index, answers.length - 1)]?.(response, request, index);
}

export function execute(schema: GraphQLSchema): Answer {
  return async (response, request, index) => {
    const { query: source, variables: variableValues, operationName } = request.body;
    const contextValue = { headers: request.headers };
    const result = await graphql({ schema, source, variableValues, operationName, contextValue });
    send(result)(response, request, index);
  };
}

/** Serves queries over HTTP, and subscriptions by graphql-ws and by graphql-sse. */
export async function serveLive(schema: GraphQLSchema): Promise<TestServer> {
  const streamEvents = createHandler({
    schema,
    context: (request) => ({ headers: request.raw.headers }),
  });
  const server = createServer(async (request, response) => {
    const { url = '', headers } = request;
    if (headers.accept === 'text/event-stream') return streamEvents(request, response);
    execute(schema)(response, { url, headers, body: JSON.parse(await text(request)) }, 0);
  });
  useServer(
    {
      schema,
      context: ({ extra, connectionParams }) => ({
        headers: extra.request.headers,
        connectionParams,
      }),
    },
    new WebSocketServer({ server }),
  );
  return listen(server);
}

/** Waits for what another party does in its own time, but not as long as undici's own timeouts. */
export async function until(condition: () => boolean): Promise<void> {
  const giveUpAt = Date.now() + 8_000;
  while (!condition()) {
    if (Date.now() > giveUpAt) throw new Error(`Never came true: ${String(condition)}`);
    await sleep(5);
  }
}
