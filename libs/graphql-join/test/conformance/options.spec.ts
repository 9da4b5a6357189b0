import { expect, it } from '@jest/globals';
import { printSchema } from 'graphql';
import { WITH_OPTIONS, conformance, errorsOf, upstreamOf } from './harness.js';
import { JOINS, library, namesOf } from './library.js';

const codesOf = ({ errors = [] }) => errors.map(({ extensions }: any) => extensions?.code);
const nest = (levels: number) => `${'books { authors { '.repeat(levels)}id${' } }'.repeat(levels)}`;

/** Fifty authors who all share fifty books. */
function dense(more = {}) {
  const ids = Array.from({ length: 50 }, (_, id) => String(id));
  const rows = ids.map((id) => ({ id, authorIds: ids, bookIds: ids }));
  const upstream = library({ Query: { books: () => rows, getAuthors: () => rows, ...more } });
  const joins = {
    'Book.authors: [Author!]': 'getAuthors(ids: $authorIds) { authorIds: id }',
    'Author.books: [Book!]': 'books(ids: $bookIds) { bookIds: id }',
  };
  return { ...upstream, joins };
}

conformance(({ join }) => {
  it('hides root fields from clients, with the types that only they use, but not from joins', async () => {
    const { query, schema } = await join(library().schema, JOINS, {
      hide: ['Query.getAuthors', 'Mutation.*'],
    });
    expect(printSchema(schema)).not.toMatch(/getAuthors|Mutation|Payload/);
    expect(errorsOf(await query('{ getAuthorz(ids: []) { id } }'))[0]).not.toContain('getAuthors');
    expect(namesOf((await query('{ books { author { name } } }')).data.books)[0]).toBe('Austen');
  });

  it('gives a join the variables of its own request', async () => {
    const variables = { year: { type: 'Int!', from: async (context: any) => context.year } };
    const joins = {
      'Author.books: [Book!]': 'books(authorIds: $id, after: $year) { id: authorId }',
    };
    const { query } = await join(library().schema, joins, { variables });
    const [early, late, none] = await Promise.all(
      [0, 1816, undefined].map((year) =>
        query('{ getAuthor(id: "a") { books { id } } }', {}, { context: { year } }),
      ),
    );
    expect([early, late].map(({ data }) => data.getAuthor.books.length)).toEqual([2, 1]);
    expect(errorsOf(none)).toEqual([
      'getAuthor.books: The request has no value for the join variable "$year: Int!".',
    ]);
  });

  it("reports each of a join's calls to onSubquery", async () => {
    const events: any[] = [];
    const { query } = await join(
      library({ Query: { someAuthors: () => new Error('Down') } }).schema,
      { ...JOINS, 'Book.other: Author': 'someAuthors(ids: $id) { id }' },
      { onSubquery: (event) => events.push(event) },
    );
    await query('{ books { authors { id } } }');
    await query('{ books { other { id } } }');
    const durationMs = expect.any(Number);
    expect(events.filter((event) => event.join)).toMatchObject([
      {
        upstream: 'library',
        field: 'getAuthors',
        join: 'Book.authors',
        keyCount: 3,
        rowCount: 2,
        durationMs,
        errors: [],
      },
      { join: 'Book.other', keyCount: 4, rowCount: 0, errors: [{ message: 'Down' }] },
    ]);
  });

  it('refuses joins nested too deep before any call', async () => {
    const { schema, joins, calls } = dense();
    const { query } = await join(schema, joins);
    expect(codesOf(await query(`{ ${nest(7)} }`))).toEqual(['JOIN_LIMIT_EXCEEDED']);
    expect(calls).toEqual([]);
  });

  it('refuses billions of objects with one error, and serves the next request', async () => {
    const { schema, joins, calls } = dense();
    const { query } = await join(schema, joins);
    expect(codesOf(await query(`{ ${nest(5)} }`))).toEqual(['JOIN_LIMIT_EXCEEDED']);
    expect(calls).toHaveLength(4);
    expect((await query(`{ ${nest(1)} }`)).data.books[49].authors).toHaveLength(50);
  });

  it('refuses rows that aliases make too wide, and errors that repeats make too many', async () => {
    const { schema, joins } = dense({ getAuthor: () => new Error('Down') });
    const { query } = await join(schema, {
      ...joins,
      'Book.down: Author': 'getAuthor(id: "a") @unbatched',
    });
    const wide = Array.from({ length: 30 }, (_, index) => `a${index}: id`).join(' ');
    for (const selection of [wide, 'down { id }']) {
      const result = await query(`{ books { authors { books { ${selection} } } } }`);
      expect(codesOf(result)).toEqual(['JOIN_LIMIT_EXCEEDED']);
    }
  });

  it('counts repeats towards maxRows, and allows exactly that many', async () => {
    const source = '{ books { author { books { id } } } }';
    const within = await join(library().schema, JOINS, { limits: { maxRows: 8 } });
    const past = await join(library().schema, JOINS, { limits: { maxRows: 7 } });
    expect(codesOf(await within.query(source))).toEqual([]);
    expect(codesOf(await past.query(source))).toEqual(['JOIN_LIMIT_EXCEEDED']);
  });

  it('refuses with a few errors when the parents come from a nested resolver', async () => {
    const rows = Array(500).fill({ id: 1 });
    const { schema } = upstreamOf(
      'type Row { id: Int } type Box { rows: [Row] } type Query { box: Box rows: [Row!]! }',
      {
        Query: { box: () => ({}), rows: () => rows },
        Box: { rows: () => rows },
      },
    );
    const { query } = await join(
      schema,
      { 'Row.all: [Row!]': 'rows { id }' },
      { limits: { maxRows: 1000 } },
    );
    const codes = codesOf(await query('{ box { rows { all { id } } } }'));
    expect(new Set(codes)).toEqual(new Set(['JOIN_LIMIT_EXCEEDED']));
    expect(codes.length).toBeLessThanOrEqual(3);
  });

  it('splits by limits.maxBatchSize, and runs at most maxConcurrency calls at once', async () => {
    let [running, most] = [0, 0];
    const slowly = (result) => async (_, args) => {
      most = Math.max(most, ++running);
      await new Promise((resolve) => setTimeout(resolve, 2));
      running--;
      return result(args);
    };
    const { schema, calls } = library({
      Query: {
        books: () => Array.from({ length: 20 }, (_, id) => ({ authorId: id })),
        getAuthor: slowly(({ id }) => ({ id })),
        getAuthors: slowly(({ ids }) => [{ id: ids[0] }]),
      },
    });
    const joins = { ...JOINS, 'Book.one: Author': 'getAuthor(id: $authorId) @unbatched' };
    const { query } = await join(schema, joins, { limits: { maxBatchSize: 1, maxConcurrency: 3 } });
    const { data } = await query('{ books { author { id } one { id } } }');
    expect(data.books[19]).toEqual({ author: { id: '19' }, one: { id: '19' } });
    expect(calls).toHaveLength(41);
    expect(most).toBeLessThanOrEqual(3);
  });
}, WITH_OPTIONS);
