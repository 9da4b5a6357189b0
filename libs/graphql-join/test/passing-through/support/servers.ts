import { graphql, type GraphQLSchema } from 'graphql';
import { once } from 'node:events';
import { createServer, type OutgoingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { afterTest } from '../../nest/support/cleanup.js';

export interface Context {
  /** Sent beside whatever the result has. */
  errors: object[];
  headers: OutgoingHttpHeaders;
  /** For resolvers to note what they saw. */
  seen: any[];
  body: any;
}

/** Serves a schema, or a function's replies, on loopback until the test ends. */
export async function serve(answer: GraphQLSchema | ((context: Context) => any)) {
  const upstream = { url: '', requests: [] as any[], seen: [] as any[] };
  const server = createServer(async (request, response) => {
    const body: any = await json(request);
    const context: Context = { errors: [], headers: {}, seen: upstream.seen, body };
    if (body.operationName !== 'IntrospectionQuery') upstream.requests.push(body);
    const result = await (typeof answer === 'function'
      ? answer(context)
      : graphql({
          schema: answer,
          source: body.query,
          variableValues: body.variables,
          operationName: body.operationName,
          contextValue: context,
        }));
    if (context.errors.length > 0) result.errors = [...context.errors, ...(result.errors ?? [])];
    response.writeHead(200, { 'content-type': 'application/json', ...context.headers });
    response.end(JSON.stringify(result));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterTest(() => server.close().closeAllConnections());
  upstream.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`;
  return upstream;
}

export async function ask(url: string, query: string, variables?: object): Promise<any> {
  const headers = { 'content-type': 'application/json' };
  const body = JSON.stringify({ query, variables });
  return JSON.parse(await (await fetch(url, { method: 'POST', headers, body })).text());
}

/** A result without what the gateway may change: locations, the order of errors, a server's default code. */
export function comparable({ data, errors = [] }: any) {
  const texts = errors.map(({ message, path, extensions }) => {
    const { code, ...rest } = extensions ?? {};
    // Mercurius writes every index as a string.
    return JSON.stringify([
      path?.join('.'),
      message,
      code === 'INTERNAL_SERVER_ERROR' ? undefined : code,
      rest,
    ]);
  });
  return { data: JSON.stringify(data), errors: texts.sort() };
}
