import { once } from 'node:events';
import type { Server } from 'node:http';

/** Listens on a free loopback port, and gives the origin. */
export async function listen(server: Server): Promise<string> {
  // A server waits while the others have their turn, and must not drop its connections meanwhile.
  server.keepAliveTimeout = 600_000;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = server.address();
  if (!address || typeof address === 'string') throw new Error('The server has no port.');
  return `http://127.0.0.1:${address.port}`;
}
