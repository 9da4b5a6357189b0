import { describe, expect, it } from '@jest/globals';
import { type FieldNode, Kind, graphql, parse } from 'graphql';
import { TRANSFORMED, createLibrary, startGateway } from './library.js';
import {
  type Answer,
  cutOff,
  execute,
  hang,
  inTurn,
  send,
  serve,
  stoppedServer,
} from './servers.js';

const { books, authors, authorsSdl: sdl } = createLibrary();

/** Answers each root field of the request, under whatever alias, with the same value. */
function rootFields(value: unknown): Answer {
  return (response, request, index) => {
    const keys = parse(request.body.query)
      .definitions.flatMap((node) =>
        node.kind === Kind.OPERATION_DEFINITION ? node.selectionSet.selections : [],
      )
      .filter((node): node is FieldNode => node.kind === Kind.FIELD)
      .map(({ alias, name }) => (alias ?? name).value);
    send({ data: Object.fromEntries(keys.map((key) => [key, value])) })(response, request, index);
  };
}

/** Answers with real rows, but with the same value in each of their fields. */
function everyField(value: unknown): Answer {
  return async (response, request, index) => {
    const { query: source, variables: variableValues } = request.body;
    const result = await graphql({ schema: authors, source, variableValues, contextValue: {} });
    const json = JSON.stringify(result, (_, inner) => (typeof inner === 'object' ? inner : value));
    send(json)(response, request, index);
  };
}

function failedAt(field: string, error: object) {
  return {
    data: { books: ['Emma', 'Ulysses'].map((title) => ({ title, [field]: null })) },
    errors: [0, 1].map((index) => ({ path: ['books', index, field], ...error })),
  };
}

const coded = (code: string) => ({ extensions: { code: `UPSTREAM_${code}` } });

describe.each([
  ['a remote upstream', {}],
  ['a remote upstream with transforms', TRANSFORMED],
])('a join to %s', (_, kind) => {
  const start = (url: string, timeoutMs?: number) =>
    startGateway({
      upstreams: { books: { schema: books }, people: { url, sdl, retries: 0, timeoutMs, ...kind } },
    });

  describe.each(['authors', 'authorById'])('at Book.%s', (field) => {
    const query = `{ books { title ${field} { name } } }`;

    it.each<[string, Answer, string]>([
      ['a 500 with JSON', send({ message: 'secret' }, 500), 'BAD_RESPONSE'],
      ['a 502 with HTML', send('<h1>secret</h1>', 502), 'UNAVAILABLE'],
      ['an empty 200', send(''), 'BAD_RESPONSE'],
      ['a 200 without data', send({ secret: 1 }), 'BAD_RESPONSE'],
      ['a body cut off', cutOff, 'BAD_RESPONSE'],
    ])('is a coded error for %s, and serves the next request', async (_, answer, code) => {
      const { url, port } = await serve(inTurn(answer, execute(authors)));
      const gateway = await start(url);
      const reply = await gateway.query(query);

      expect(reply).toMatchObject(failedAt(field, coded(code)));
      expect(reply.errors[0].message).toContain('"people"');
      expect(JSON.stringify(reply)).not.toMatch(new RegExp(`secret|${port}|  at `));
      expect(gateway.logged).toContainEqual(expect.stringContaining('"people"'));
      expect(await gateway.query(query)).not.toHaveProperty('errors');
    });

    it.each<[string, Answer]>([
      ['data without the root field', send({ data: { secret: [] } })],
      ['text for the root field', rootFields('secret')],
      ['a list of text', rootFields(['secret'])],
      ['an object without the fields', rootFields({ secret: 1 })],
      ['a row without its key', rootFields([{ name: 'secret' }])],
    ])('is a bad response, and no empty match, for %s', async (_, answer) => {
      const reply = await (await start((await serve(answer)).url)).query(query);

      // A look-up has no key to miss, so its fault may show only at the field that is missing.
      expect(reply.errors.map(({ path }: any) => path.slice(0, 3))).toEqual(
        [0, 1].map((index) => ['books', index, field]),
      );
      expect(reply.errors).toMatchObject([coded('BAD_RESPONSE'), coded('BAD_RESPONSE')]);
      expect(JSON.stringify(reply)).not.toContain('secret');
    });

    it.each([400, 401])('has the errors of a %d', async (status) => {
      const extensions = { code: 'DENIED', http: { status: 418 }, stacktrace: ['secret'] };
      const { url } = await serve(send({ errors: [{ message: 'No.', extensions }] }, status));
      const response = await (await start(url)).post(query);
      const text = await response.text();

      expect(response.status).toBe(200);
      expect(JSON.parse(text)).toMatchObject(
        failedAt(field, { message: 'No.', extensions: { code: 'DENIED' } }),
      );
      expect(text).not.toContain('secret');
    });
  });

  const query = '{ books { title author { name } } }';

  it.each<[string, Answer]>([
    ['the rows', rootFields(null)],
    ['a key', everyField(null)],
  ])(
    'is a coded error for null in place of %s, where the schema allows none',
    async (_, answer) => {
      const gateway = await start((await serve(answer)).url);
      expect(await gateway.query(query)).toMatchObject(failedAt('author', coded('BAD_RESPONSE')));
    },
  );

  it('is null without an error when no row matches', async () => {
    const gateway = await start((await serve(rootFields([]))).url);
    expect(await gateway.query(query)).toEqual({ data: failedAt('author', {}).data });
  });

  it('times out when the service hangs, and the books arrive', async () => {
    const gateway = await start((await serve(hang)).url, 100);
    expect(await gateway.query(query)).toMatchObject(failedAt('author', coded('TIMEOUT')));
  });

  it('is unavailable when the service is down, and the books arrive', async () => {
    const gateway = await start((await stoppedServer()).url);
    expect(await gateway.query(query)).toMatchObject(failedAt('author', coded('UNAVAILABLE')));
    expect(gateway.logged).toContainEqual(expect.stringContaining('ECONNREFUSED'));
  });

  it.each<[string, Answer]>([
    ['an empty 200', send('')],
    ['data without the root field', send({ data: {} })],
  ])("leaves a client's own root field a coded error for %s", async (_, answer) => {
    const gateway = await start((await serve(answer)).url);
    expect(await gateway.query('{ author(id: 1) { name } }')).toMatchObject({
      data: { author: null },
      errors: [{ path: ['author'], ...coded('BAD_RESPONSE') }],
    });
  });
});
