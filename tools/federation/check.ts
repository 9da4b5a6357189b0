import { ApolloGateway, IntrospectAndCompose } from '@apollo/gateway';
import { ApolloServer } from '@apollo/server';
import { startStandaloneServer } from '@apollo/server/standalone';
import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { type Service, startLibrary, startLoans, startMembers } from './services.js';

// Otherwise the gateway probes cloud metadata addresses and reports to Apollo.
process.env.APOLLO_TELEMETRY_DISABLED = 'true';
delete process.env.APOLLO_KEY;

async function startGateway(urls: Record<string, string>): Promise<Service> {
  const subgraphs = Object.entries(urls).map(([name, url]) => ({ name, url }));
  const server = new ApolloServer({
    gateway: new ApolloGateway({ supergraphSdl: new IntrospectAndCompose({ subgraphs }) }),
  });
  const { url } = await startStandaloneServer(server, { listen: { host: '127.0.0.1', port: 0 } });
  return { url, stop: () => server.stop() };
}

for (const style of ['code-first', 'schema-first'] as const) {
  describe(`a ${style} subgraph behind Apollo Gateway`, () => {
    const calls: string[] = [];
    const running: Service[] = [];
    let gateway: Service;

    async function start(starting: Promise<Service>): Promise<Service> {
      const service = await starting;
      running.unshift(service);
      return service;
    }

    async function query(text: string): Promise<{ data?: unknown; errors?: Error[] }> {
      calls.length = 0;
      const response = await fetch(gateway.url, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ query: text }),
      });
      return JSON.parse(await response.text());
    }

    before(async () => {
      const library = await start(startLibrary(calls));
      const loans = await start(startLoans(style, library.url));
      const members = await start(startMembers());
      gateway = await start(startGateway({ loans: loans.url, members: members.url }));
    });

    after(async () => {
      for (const service of running) await service.stop();
    });

    it("joins below another subgraph's entities, in one batch a level", async () => {
      const reply = await query('{ members { name loans { book { title author { name } } } } }');
      const loan = (title: string, name: string): object => ({ book: { title, author: { name } } });
      assert.deepEqual(reply, {
        data: {
          members: [
            { name: 'Ada', loans: [loan('Emma', 'Austen'), loan('Dracula', 'Stoker')] },
            { name: 'Bob', loans: [loan('Persuasion', 'Austen')] },
          ],
        },
      });
      assert.deepEqual(calls, ['getBooks(b1,b2,b3)', 'getAuthors(a1,a2)']);
    });

    it("serves the upstream's queries and mutations", async () => {
      assert.deepEqual(await query('{ getBooks(ids: ["b2"]) { author { name } } }'), {
        data: { getBooks: [{ author: { name: 'Stoker' } }] },
      });
      assert.deepEqual(await query('mutation { reserve(id: "b1") { author { name } } }'), {
        data: { reserve: { author: { name: 'Austen' } } },
      });
    });

    it('keeps a hidden field out of the supergraph', async () => {
      const { errors } = await query('{ getAuthors(ids: ["a1"]) { name } }');
      assert.match(errors?.[0]?.message ?? '', /Cannot query field "getAuthors"/);
      assert.deepEqual(calls, []);
    });
  });
}
