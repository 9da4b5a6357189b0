import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { GraphQLSchema } from 'graphql';
import { createHandler } from 'graphql-http/lib/use/http';

export interface Service {
  readonly url: string;
  /** Absent when the service runs elsewhere. */
  stop?(): Promise<void>;
}

/** Serves a schema over HTTP, on loopback. Port 0 is any free port. */
export async function serve(schema: GraphQLSchema, port = 0): Promise<Service> {
  const handle = createHandler({ schema });
  const server = createServer((request, response) => void handle(request, response));
  await once(server.listen(port, '127.0.0.1'), 'listening');
  // The address is a string only for a pipe.
  const address = server.address() as AddressInfo;

  return {
    url: `http://127.0.0.1:${address.port}/graphql`,
    async stop() {
      await once(server.close(), 'close');
    },
  };
}
