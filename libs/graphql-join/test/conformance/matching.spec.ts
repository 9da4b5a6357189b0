import { expect, it } from '@jest/globals';
import { GraphQLScalarType } from 'graphql';
import { conformance, upstreamOf } from './harness.js';
import { JOINS, library, namesOf } from './library.js';

conformance(({ join }) => {
  it('joins all parents in one call with their distinct keys, and shows no key field', async () => {
    const { schema, argsOf } = library();
    const { query } = await join(schema, JOINS);
    expect(await query('{ books { author { name } } }')).toEqual({
      data: {
        books: [
          { author: { name: 'Austen' } },
          { author: { name: 'Stoker' } },
          { author: { name: 'Austen' } },
          { author: null },
        ],
      },
    });
    expect(argsOf('getAuthors')).toEqual([{ ids: ['a', 'b'] }]);
  });

  it('makes one call for each level', async () => {
    const { schema, calls } = library();
    const { query } = await join(schema, JOINS);
    const { data } = await query('{ books { author { books { title editor { name } } } } }');
    expect(data.books[2].author.books).toEqual([
      { title: 'Emma', editor: { name: 'Stoker' } },
      { title: 'Persuasion', editor: null },
    ]);
    expect(calls.map(({ field }) => field)).toEqual(['books', 'getAuthors', 'books', 'getAuthors']);
  });

  it('matches by key when rows come reversed, with one missing and one twice', async () => {
    const rows = ['z', 'b', 'b'].map((id, index) => ({ id, name: `${id}${index}` }));
    const { query } = await join(library({ Query: { getAuthors: () => rows } }).schema, JOINS);
    const { data } = await query('{ books { author { name } } }');
    expect(namesOf(data.books)).toEqual([null, 'b1', null, null]);
  });

  it('lists a row that came twice once, and two rows that only look alike twice', async () => {
    const { authors, books } = library();
    const twice = (row) => () => [row, { ...row }];
    const { schema } = library({
      Query: { getAuthors: twice(authors[0]), books: twice(books[0]) },
    });
    const { query } = await join(schema, JOINS);
    const { data } = await query('{ books { authors { name books { year } } } }');
    expect(data.books[0].authors).toEqual([
      { name: 'Austen', books: Array(2).fill({ year: 1815 }) },
    ]);
  });

  it('makes no call when no parent has a key', async () => {
    const { schema, argsOf } = library();
    const { query } = await join(schema, JOINS);
    expect(await query('{ books(ids: ["4"]) { author { name } authors { name } } }')).toEqual({
      data: { books: [{ author: null, authors: [] }] },
    });
    expect(argsOf('getAuthors')).toEqual([]);
  });

  it("gives the rows of a parent's list key once each, in the list's order", async () => {
    const { query } = await join(library().schema, JOINS);
    const { data } = await query('{ books { authors { id } } }');
    expect(data.books.map(({ authors }) => authors.map(({ id }) => id))).toEqual([
      ['b', 'a'],
      [],
      ['a'],
      [],
    ]);
  });

  it.each([1000, 1])(
    'matches a list key on the row, or on both sides, in batches of %d',
    async (size) => {
      const batch = `@batch(maxSize: ${size})`;
      const { schema, authors } = library({
        Query: {
          getAuthors: (_, { ids }) =>
            authors.filter(({ bookIds }) => bookIds.some((id) => ids.includes(id))),
        },
      });
      const { query } = await join(schema, {
        'Book.by: [Author!]!': `getAuthors(ids: $id) ${batch} { id: bookIds }`,
        'Author.peers: [Author!]!': `getAuthors(ids: $bookIds) ${batch} { bookIds }`,
      });
      const { data } = await query('{ books { by { id peers { id } } } }');
      expect(data.books.map(({ by }) => by.map(({ id }) => id))).toEqual([
        ['a', 'b'],
        ['b'],
        ['a'],
        [],
      ]);
      expect(data.books[0].by.map(({ peers }) => peers.map(({ id }) => id))).toEqual([
        ['a', 'b'],
        ['b', 'a'],
      ]);
    },
  );

  it('treats 0, "" and false as keys, and only null as none', async () => {
    const rows = [
      { n: 0, s: '', b: false },
      { n: null, s: null, b: null },
    ];
    const { schema, argsOf } = upstreamOf(
      'type Row { n: Int s: String b: Boolean } type Query { rows(n: [Int!], s: [String!], b: [Boolean!]): [Row!]! }',
      { Query: { rows: () => rows } },
    );
    const { query } = await join(schema, {
      'Row.byN: Row': 'rows(n: $n) { n }',
      'Row.byS: Row': 'rows(s: $s) { s }',
      'Row.byB: Row': 'rows(b: $b) { b }',
      'Row.given(i: Int!, f: Boolean!): Row': 'rows(n: [$i], b: [$f]) { n }',
    });
    const { data } = await query(
      '{ rows { byN { n } byS { n } byB { n } given(i: 0, f: false) { n } } }',
    );
    expect(data.rows.map(Object.values)).toEqual([Array(4).fill({ n: 0 }), Array(4).fill(null)]);
    expect(argsOf('rows')).toEqual(
      expect.arrayContaining([{ n: [0] }, { s: [''] }, { b: [false] }, { n: [0], b: [false] }]),
    );
  });

  it('needs every pair of a composite key to be equal', async () => {
    const rows = [
      { id: 1, a: 'x,y', b: 'z' },
      { id: 2, a: 'x', b: 'y,z' },
      { id: 3, a: 'x', b: 'z' },
      { id: 4, a: 'x', b: null },
      { id: 5, a: 'x', b: 'z' },
    ];
    const { schema } = upstreamOf(
      'type Row { id: Int a: String b: String } type Query { rows(a: [String!], b: [String!]): [Row!]! }',
      { Query: { rows: () => rows } },
    );
    const { query } = await join(schema, { 'Row.same: [Row!]!': 'rows(a: $a, b: $b) { a b }' });
    const { data } = await query('{ rows { same { id } } }');
    expect(data.rows.map(({ same }) => same.map(({ id }) => id))).toEqual([
      [1],
      [2],
      [3, 5],
      [],
      [3, 5],
    ]);
  });

  it('compares dates and enums by value, and passes them as the upstream expects', async () => {
    const Day = new GraphQLScalarType({
      name: 'Day',
      serialize: (date: any) => date.toISOString(),
      parseValue: (text: any) => new Date(text),
    });
    const rows = () => [1, 2, 1].map((n, id) => ({ id, day: new Date(n * 86_400_000), state: n }));
    const { schema } = upstreamOf(
      `scalar Day enum State { ONE TWO } type Row { id: Int day: Day state: State }
       type Query { rows(days: [Day!], states: [State!]): [Row!]! }`,
      {
        Day,
        State: { ONE: 1, TWO: 2 },
        Query: {
          rows: (_, { days, states }) =>
            rows().filter(
              (row) =>
                (days?.some((day) => day.getTime() === row.day.getTime()) ?? true) &&
                (states?.includes(row.state) ?? true),
            ),
        },
      },
    );
    const { query } = await join(schema, {
      'Row.sameDay: [Row!]!': 'rows(days: $day, states: [ONE, TWO]) { day }',
      'Row.sameState: [Row!]!': 'rows(states: $state) { state }',
    });
    const { data } = await query(
      '{ rows(states: ONE) { sameDay { id day } sameState { id state } } }',
    );
    expect(data.rows[1]).toEqual({
      sameDay: [0, 2].map((id) => ({ id, day: '1970-01-02T00:00:00.000Z' })),
      sameState: [0, 2].map((id) => ({ id, state: 'ONE' })),
    });
  });

  it('reads keys through their resolvers, and compares them as clients see them', async () => {
    const { schema } = library({
      Query: { books: () => [{ ref: 7 }], getAuthors: () => [{ pk: '7', name: 'Seven' }] },
      Book: { authorId: async ({ ref }) => ref },
      Author: { id: ({ pk }) => pk },
    });
    const { query } = await join(schema, JOINS);
    expect(namesOf((await query('{ books { author { name } } }')).data.books)).toEqual(['Seven']);
  });

  it('works with frozen objects and private fields, from iterables and lists of promises', async () => {
    class Book {
      #authorId = 'a';
      get authorId() {
        return this.#authorId;
      }
    }
    const book = Object.freeze(new Book());
    const author = Object.freeze({ id: 'a', name: 'Austen' });
    const { schema } = library({
      Query: {
        books: () => new Set([book]).values(),
        getAuthors: () => Object.freeze([Promise.resolve(author)]),
      },
    });
    const { query } = await join(schema, JOINS);
    expect(await query('{ books { author { name } } }')).toEqual({
      data: { books: [{ author: { name: 'Austen' } }] },
    });
  });

  it('gives the same result for 2,500 keys in three calls as in one', async () => {
    const ids = Array.from({ length: 2500 }, (_, index) => String(index));
    const rows = [
      { id: 'wide', bookIds: ['2499', '0', '1200'] },
      { id: 'narrow', bookIds: ['1200'] },
    ];
    const { schema, argsOf } = library({
      Query: {
        books: () => [{ authorIds: ids }, { authorIds: ['1200'] }],
        getAuthors: (_, args) =>
          rows.filter(({ bookIds }) => bookIds.some((id) => args.ids.includes(id))),
      },
    });
    const { query } = await join(schema, {
      'Book.authors: [Author!]!': 'getAuthors(ids: $authorIds) { authorIds: bookIds }',
    });
    const { data } = await query('{ books { authors { id } } }');
    expect(data.books).toEqual(Array(2).fill({ authors: [{ id: 'wide' }, { id: 'narrow' }] }));
    expect(
      argsOf('getAuthors')
        .map((args) => args.ids.length)
        .sort(),
    ).toEqual([1000, 1000, 500]);
  });

  it('needs no variable', async () => {
    const { schema, argsOf } = library();
    const { query } = await join(schema, { 'Author.books: [Book!]!': 'books { id: authorId }' });
    const { data } = await query('{ getAuthors(ids: ["a", "b"]) { books { id } } }');
    expect(data.getAuthors).toEqual([
      { books: [{ id: '1' }, { id: '3' }] },
      { books: [{ id: '2' }] },
    ]);
    expect(argsOf('books')).toEqual([{}]);
  });

  it('looks up each distinct parent of an @unbatched join, and skips a null key', async () => {
    const { schema, argsOf } = library();
    const { query } = await join(schema, {
      'Book.author: Author': 'getAuthor(id: $authorId) @unbatched',
      'Book.siblings: [Book!]!': 'books(authorIds: [$authorId]) @unbatched',
      'Author.count: Int!': 'countBooks(authorId: $id) @unbatched',
    });
    const { data } = await query('{ books { author { count } siblings { id } } }');
    expect(data.books.map(({ author }) => author?.count)).toEqual([2, 1, 2, undefined]);
    expect(data.books.map(({ siblings }) => siblings.length)).toEqual([2, 1, 2, 0]);
    expect(argsOf('getAuthor')).toEqual([{ id: 'a' }, { id: 'b' }]);
  });
});
