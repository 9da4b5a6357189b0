import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { Module } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { auditServer } from 'graphql-http';
import { createHandler } from 'graphql-http/lib/use/http';
import { createClient } from 'graphql-ws';
import { WebSocket } from 'ws';
import { AppModule } from '../src/app.module.js';
import { EXAMPLES } from '../src/graphiql/examples.js';
import { JoinsModule } from '../src/joins.module.js';
import { atlasSchema } from '../src/services/atlas.js';
import { librarySchema } from '../src/services/library.js';
import { Checkout, type Terminal } from './checkout.js';

const HEADLINE = '{ books { title authors { name country { name } } } }';
const SCHEMA_FILE = 'apps/gateway/upstream.graphql';

const checkout = new Checkout();
let gateway: Terminal;
let url: string;

async function urlOf(terminal: Terminal): Promise<string> {
  return (await terminal.waitFor(/(?<=Ready at )\S+(?=\n)/))[0];
}

async function post(query: string, to = url, headers = {}): Promise<any> {
  const response = await fetch(to, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify({ query }),
  });
  return response.json();
}

function example(name: string): string {
  return EXAMPLES.find((text) => text.includes(` ${name} {`))!;
}

async function runExample(name: string): Promise<any> {
  const { data, errors } = await post(example(name));
  expect(errors).toBeUndefined();
  return data;
}

function expectHeadlineData({ data, errors }: any): void {
  expect(errors).toBeUndefined();
  expect(data.books).toHaveLength(40);
  expect(data.books).toContainEqual({
    title: 'The Inheritors',
    authors: [
      { name: 'Joseph Conrad', country: { name: 'Ukraine' } },
      { name: 'Ford Madox Ford', country: { name: 'United Kingdom' } },
    ],
  });
}

/** Starts another gateway from the build that the first one made. */
const startAgain = (env?: NodeJS.ProcessEnv) => checkout.npm(['start', '--ignore-scripts'], env);

const startServices = (LIBRARY_PORT: string) =>
  checkout.npm(['run', 'start:services', '--ignore-scripts'], { LIBRARY_PORT, ATLAS_PORT: '0' });

beforeAll(async () => {
  gateway = checkout.npm(['start']);
  url = await urlOf(gateway);
}, 120_000);

afterAll(() => checkout.remove());

describe('npm start', () => {
  it('prints a query to try, and logs its three upstream calls', async () => {
    const [, target, body] = await gateway.waitFor(/curl (\S+) .*\n +-d '(.*)'\n/);
    const from = gateway.output().length;

    expectHeadlineData(await post(JSON.parse(body!).query, target));

    await gateway.waitFor(/atlas\.countries.* ms/, from);
    expect(
      gateway
        .output()
        .slice(from)
        .match(/(?<=\[Upstream\] ).*(?= in \d+ ms)/g),
    ).toEqual([
      'library.books: 40 rows',
      'library.authors for Book.authors with 30 keys: 30 rows',
      'atlas.countries for Author.country with 16 keys: 16 rows',
    ]);
  });

  it('writes the schema file that is committed', () => {
    expect(readFileSync(join(checkout.root, SCHEMA_FILE), 'utf8')).toBe(
      readFileSync(SCHEMA_FILE, 'utf8'),
    );
  });

  it('leads a browser from the root to GraphiQL', async () => {
    const page = await fetch(new URL('/', url), { headers: { accept: 'text/html' } });
    expect(page.url).toBe(url);
    expect((await page.text()).includes('query CrossService')).toBe(true);
  });

  it('uses the services that the environment names, in three requests', async () => {
    const schemas = { '/library': librarySchema, '/atlas': atlasSchema };
    const requests: string[] = [];
    const server = createServer((request, response) => {
      const path = request.url as keyof typeof schemas;
      requests.push(path);
      void createHandler({ schema: schemas[path] })(request, response);
    });
    await once(server.listen(0, '127.0.0.1').unref(), 'listening');
    const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const second = startAgain({ LIBRARY_URL: `${origin}/library`, ATLAS_URL: `${origin}/atlas` });
    const secondUrl = await urlOf(second);
    requests.length = 0;

    expectHeadlineData(await post(HEADLINE, secondUrl));

    expect(requests).toEqual(['/library', '/library', '/atlas']);
    await second.interrupt();
    server.close();
  });

  it('can run the services alone, and prints how to point a gateway at them', async () => {
    const services = startServices('0');
    const [, library, atlas] = await services.waitFor(/LIBRARY_URL=(\S+) ATLAS_URL=(\S+) npm/);

    expect(await post('{ book(id: "dracula") { authorIds } }', library)).toEqual({
      data: { book: { authorIds: ['stoker'] } },
    });
    expect(await post('{ countries(codes: "IE") { capital } }', atlas)).toEqual({
      data: { countries: [{ capital: 'Dublin' }] },
    });
    await services.interrupt();
  });

  it('says what to do when the port of a service is taken', async () => {
    const services = startServices(new URL(url).port);
    await services.waitFor(/other ports/);
    expect(services.output()).toMatch(/address already in use .*\nSet LIBRARY_PORT/);
  });

  it('stops everything on Ctrl-C, even with a subscriber connected', async () => {
    const second = startAgain();
    const secondUrl = await urlOf(second);
    const urls = new Set(second.output().match(/http:\S+/g));
    expectHeadlineData(await post(HEADLINE, secondUrl));
    const socket = new WebSocket(secondUrl.replace('http', 'ws'), 'graphql-transport-ws');
    await once(socket, 'open');

    await Promise.all([second.interrupt(), once(socket, 'close')]);

    expect(urls.size).toBe(3);
    for (const stopped of urls) {
      await expect(fetch(stopped)).rejects.toMatchObject({ cause: { code: 'ECONNREFUSED' } });
    }
  });

  it('passes the same GraphQL-over-HTTP audits as the app without the module', async () => {
    @Module({})
    class NoJoins {}
    const plain = await Test.createTestingModule({ imports: [AppModule] })
      .overrideModule(JoinsModule)
      .useModule(NoJoins)
      .compile();
    const app = plain.createNestApplication({ logger: false });
    await app.listen(0, '127.0.0.1');
    const audit = async (target: string) =>
      (await auditServer({ url: target })).map(({ name, status }) => `${status}: ${name}`);

    try {
      const results = await audit(url);
      expect(results).toEqual(await audit(`${await app.getUrl()}/graphql`));
      expect(results.filter((result) => result.startsWith('error'))).toEqual([]);
    } finally {
      await app.close();
    }
  });
});

describe('the GraphiQL tabs', () => {
  it('CrossService finds authors and a country for every book', async () => {
    const { books } = await runExample('CrossService');
    expectHeadlineData({ data: { books } });
    for (const { authors } of books) {
      expect(authors).not.toEqual([]);
      expect(authors).not.toContainEqual(expect.objectContaining({ country: null }));
    }
  });

  it('ToOne finds the language of every book', async () => {
    const { books } = await runExample('ToOne');
    expect(books).toContainEqual({
      title: 'Kokoro',
      language: { name: 'Japanese', native: '日本語' },
    });
    expect(books).not.toContainEqual(expect.objectContaining({ language: null }));
  });

  it('ManyToMany goes from an author to books and on to co-authors', async () => {
    const twain = { name: 'Mark Twain' };
    expect((await runExample('ManyToMany')).author.books).toEqual([
      { title: 'The Gilded Age', authors: [twain, { name: 'Charles Dudley Warner' }] },
      { title: 'The Adventures of Tom Sawyer', authors: [twain] },
      { title: 'Adventures of Huckleberry Finn', authors: [twain] },
    ]);
  });

  it('Parameter leaves out the earlier books', async () => {
    const { authors } = await runExample('Parameter');
    expect(authors).toContainEqual({ name: 'Jane Austen', books: [] });
    expect(authors).toContainEqual({
      name: 'José Rizal',
      books: [{ title: 'El filibusterismo', year: 1891 }],
    });
  });

  it('Unbatched finds what each sequel follows', async () => {
    const { books } = await runExample('Unbatched');
    expect(books).toContainEqual({ title: 'The Three Musketeers', sequelTo: null });
    expect(books).toContainEqual({
      title: 'Twenty Years After',
      sequelTo: { title: 'The Three Musketeers' },
    });
  });

  it('Filter finds the authors from one continent', async () => {
    const { authors } = await runExample('Filter');
    expect(authors).toContainEqual({ name: 'Natsume Sōseki', country: { name: 'Japan' } });
    expect(authors).not.toContainEqual(expect.objectContaining({ name: 'Jane Austen' }));
  });

  it('Decorator finds the book of a review', async () => {
    const { reviews } = await runExample('Decorator');
    expect(reviews[0]).toMatchObject({ stars: 5, book: { title: 'Frankenstein' } });
  });

  it('Computed makes a label of fields that the client did not select', async () => {
    expect((await runExample('Computed')).books).toContainEqual({ label: 'Dracula (1897)' });
  });

  it('Guarded shows the shelf to staff only', async () => {
    expect(await post(example('Guarded'))).toMatchObject({
      data: { book: { title: 'Dracula', shelf: null } },
      errors: [{ path: ['book', 'shelf'], extensions: { code: 'FORBIDDEN' } }],
    });
    expect(await post(example('Guarded'), url, { 'x-role': 'staff' })).toEqual({
      data: { book: { title: 'Dracula', shelf: 'EN-1897' } },
    });
  });

  it('AddReview joins in its payload', async () => {
    expect((await runExample('AddReview')).addReview.book).toEqual({
      title: 'Dracula',
      reviews: [{ stars: 4, text: 'Best read by daylight.' }],
    });
  });

  it('Live joins in its events', async () => {
    const client = createClient({ url: url.replace('http', 'ws'), webSocketImpl: WebSocket });
    const event = client.iterate({ query: example('Live') }).next();
    // The protocol does not acknowledge a subscription, so publish until an event arrives.
    let hasArrived = false;
    void event.finally(() => (hasArrived = true));
    while (!hasArrived) {
      await post('mutation { addReview(bookId: "kokoro", stars: 5, text: "") { stars } }');
    }

    expect((await event).value).toEqual({
      data: {
        reviewAdded: {
          stars: 5,
          book: {
            title: 'Kokoro',
            authors: [{ name: 'Natsume Sōseki', country: { name: 'Japan' } }],
          },
        },
      },
    });
    await client.dispose();
  });
});

it('refuses a review with too many stars', async () => {
  const { errors } = await post(
    'mutation { addReview(bookId: "kokoro", stars: 6, text: "") { stars } }',
  );
  expect(errors).toMatchObject([
    { message: 'stars must be from 1 to 5, but got 6.', extensions: { code: 'BAD_REQUEST' } },
  ]);
});
