import { expect, it } from '@jest/globals';
import { connect } from '../faults/connect.js';
import { send, serve } from '../faults/servers.js';
import type { ServerOptions } from '../../src/upstreams/transport/server-options.js';

const client = { req: { headers: { authorization: 'ann', cookie: 'c', 'x-tenant': 'client' } } };

async function headersSent(options: Partial<ServerOptions>, context: unknown = client) {
  const { url, requests } = await serve(send({ data: {} }));
  await connect({ url, ...options }).call('{ ok }', { context });
  return requests[0]?.headers ?? {};
}

it('forwards no header by default', async () => {
  expect(Object.keys(await headersSent({})).sort()).toEqual([
    'accept',
    'accept-encoding',
    'connection',
    'content-length',
    'content-type',
    'host',
    'user-agent',
  ]);
});

it('forwards the listed headers, in any case, and no others', async () => {
  const headers = await headersSent({ forwardHeaders: ['Authorization', 'X-Absent'] });
  expect(headers.authorization).toBe('ann');
  expect(headers).not.toHaveProperty('cookie');
  expect(headers).not.toHaveProperty('x-absent');
});

it('lets a forwarded header replace a constant, and a function replace both', async () => {
  const forwardHeaders = ['x-tenant'];
  const headers = { 'X-Tenant': 'ours' };
  expect(await headersSent({ forwardHeaders, headers })).toHaveProperty('x-tenant', 'client');
  expect(await headersSent({ forwardHeaders, headers }, {})).toHaveProperty('x-tenant', 'ours');
  expect(await headersSent({ forwardHeaders, headers: async () => headers })).toHaveProperty(
    'x-tenant',
    'ours',
  );
});

it("works when a function returns all of the client's headers", async () => {
  const all = { host: 'gateway', accept: 'text/html', 'content-length': '1', a: 'b', c: undefined };
  const headers = await headersSent({ headers: () => all });
  expect(headers).toMatchObject({
    a: 'b',
    host: expect.stringContaining('127.0.0.1'),
    accept: expect.stringContaining('json'),
  });
  expect(headers).not.toHaveProperty('c');
});

it('reads a Headers object from a function', async () => {
  expect(await headersSent({ headers: (): any => new Headers({ a: 'b' }) })).toHaveProperty(
    'a',
    'b',
  );
});

it('sends the credentials of a URL as basic authorisation', async () => {
  const { port, requests } = await serve(send({ data: {} }));
  await connect({ url: `http://ann:p%40ss@127.0.0.1:${port}` }).call();
  expect(requests[0]?.headers.authorization).toBe(`Basic ${btoa('ann:p@ss')}`);
});

it('refuses a value with a line break, without quoting it', async () => {
  const context = { connectionParams: { authorization: 'secret\r\nx-role: admin' } };
  await expect(headersSent({ forwardHeaders: ['authorization'] }, context)).rejects.toThrow(
    /^A header for upstream "library" has a character [^"]* of "authorization"\.$/,
  );
});

it('passes on what a headers function throws', async () => {
  const denial = new Error('Sign in first.');
  await expect(headersSent({ headers: () => Promise.reject(denial) })).rejects.toBe(denial);
});

it("refuses to forward a header of the client's own connection", async () => {
  await expect(headersSent({ forwardHeaders: ['Content-Length'] })).rejects.toThrow(
    'cannot forward the header "Content-Length"',
  );
});
