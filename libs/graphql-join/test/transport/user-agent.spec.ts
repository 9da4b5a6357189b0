import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { describe, expect, it } from '@jest/globals';
import type { ServerOptions } from '../../src/upstreams/transport/server-options.js';
import { connect } from '../faults/connect.js';
import { listen } from '../faults/servers.js';

const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));

describe.each([
  ['a query', '{ a }', undefined],
  ['an event stream', 'subscription { a }', 'sse'],
  ['a WebSocket', 'subscription { a }', 'ws'],
] as const)('the User-Agent of %s', (_, query, subscriptions) => {
  async function sent(options: Partial<ServerOptions>) {
    let agents: string[] | undefined;
    const server = createServer((request, response) => {
      agents = request.headersDistinct['user-agent'];
      response.writeHead(400).end();
    });
    const { url } = await listen(server);
    await expect(connect({ url, subscriptions, ...options }).call(query)).rejects.toThrow();
    return agents;
  }

  it("is the package's name and version", async () => {
    expect(await sent({})).toEqual([`${name}/${version}`]);
  });

  it('is the one that `headers` sets', async () => {
    expect(await sent({ headers: { 'User-Agent': 'shop' } })).toEqual(['shop']);
    expect(await sent({ headers: () => ({ 'user-agent': 'shop' }) })).toEqual(['shop']);
  });
});
