import { expect, it } from '@jest/globals';
import { conformance, upstreamOf } from './harness.js';
import { JOINS, library, namesOf } from './library.js';

conformance(({ join }) => {
  it('gives each alias of a join its own parameters', async () => {
    const { query } = await join(library().schema, JOINS);
    const source = `query ($year: Int!) {
      getAuthor(id: "a") { a: since(year: 1800) { title } b: since(year: $year) { title } }
    }`;
    expect((await query(source, { year: 1816 })).data.getAuthor).toEqual({
      a: [{ title: 'Emma' }, { title: 'Persuasion' }],
      b: [{ title: 'Persuasion' }],
    });
    expect((await query(source, { year: 1900 })).data.getAuthor.b).toEqual([]);
  });

  it('keeps two joins to one root field apart', async () => {
    const { query } = await join(library().schema, JOINS);
    const { data } = await query('{ books { author { name } editor { name } } }');
    expect(namesOf(data.books)).toEqual(['Austen', 'Stoker', 'Austen', null]);
    expect(namesOf(data.books, 'editor')).toEqual(['Stoker', 'Austen', null, null]);
  });

  it('lets no alias disturb a key, not even one that looks private', async () => {
    const { query } = await join(library().schema, JOINS);
    const result = await query(
      `query ($_j_ids: [ID!]) {
      books(ids: $_j_ids) { authorId: title _j_Book_authorId: title
        author { id: name _j_key0: name _j1_key0: code } }
    }`,
      { _j_ids: ['1'] },
    );
    expect(result.data.books).toEqual([
      {
        authorId: 'Emma',
        _j_Book_authorId: 'Emma',
        author: { id: 'Austen', _j_key0: 'Austen', _j1_key0: 'A' },
      },
    ]);
  });

  it('merges fragments, and follows @include each time the same document runs', async () => {
    const { schema } = library({ Author: { code: () => new Error('not this time') } });
    const { query } = await join(schema, JOINS);
    const source = `query ($v: Boolean!) { books(ids: ["1"]) { ...Name ...Code @include(if: $v) } }
      fragment Name on Book { author { name } }
      fragment Code on Book { author { code } }`;
    expect((await query(source, { v: true })).data.books).toEqual([{ author: null }]);
    expect(await query(source, { v: false })).toEqual({
      data: { books: [{ author: { name: 'Austen' } }] },
    });
  });

  it('makes one call for a join that two fragments select, and none for a skipped one', async () => {
    const { schema, argsOf } = library();
    const { query } = await join(schema, JOINS);
    const source = `query ($v: Boolean!) { books(ids: ["1"]) {
      ... on Book { author { name } } author @skip(if: $v) { code } editor @skip(if: $v) { id } } }`;
    expect((await query(source, { v: true })).data.books).toEqual([{ author: { name: 'Austen' } }]);
    expect(argsOf('getAuthors')).toHaveLength(1);
    expect((await query(source, { v: false })).data.books).toEqual([
      { author: { name: 'Austen', code: 'A' }, editor: { id: 'b' } },
    ]);
    expect(argsOf('getAuthors')).toHaveLength(3);
  });

  it('answers a selection of __typename alone', async () => {
    const { query } = await join(library().schema, JOINS);
    expect(
      (await query('{ books(ids: ["1"]) { t: __typename author { __typename } } }')).data,
    ).toEqual({
      books: [{ t: 'Book', author: { __typename: 'Author' } }],
    });
  });

  it("passes on the client's variables and literals inside a join, as text", async () => {
    const { schema } = upstreamOf(
      `enum Case { UP DOWN } input Style { case: Case = DOWN, tail: String }
       type Row { id: ID say(text: String!, style: Style): String } type Query { rows: [Row!]! }`,
      {
        Case: { UP: 1, DOWN: 0 },
        Query: { rows: () => [{ id: 1 }] },
        Row: { say: (_, { text, style }) => `${text}|${style?.case}|${style?.tail}` },
      },
    );
    const { query } = await join(schema, { 'Row.self: Row': 'rows { id }' });
    const text = '") { id } # \\ \n';
    const { data } = await query(
      `query ($text: String!, $style: Style, $tail: String, $d: String = "default") { rows { self {
        a: say(text: $text, style: $style) b: say(text: ${JSON.stringify(text)}) c: say(text: $d, style: { case: UP, tail: $tail })
      } } }`,
      { text, style: { case: 'UP', tail: '!' }, tail: '?' },
    );
    expect(data.rows[0].self).toEqual({
      a: `${text}|1|!`,
      b: `${text}|undefined|undefined`,
      c: 'default|1|?',
    });
  });

  it('shows a resolver that reads info the keys, and not the joins', async () => {
    const seen: string[][] = [];
    const picking =
      (rows) =>
      (_, __, ___, { fieldNodes, fragments }) => {
        const names = (node) =>
          node.selectionSet.selections.flatMap((each) =>
            each.kind === 'Field'
              ? each.name.value
              : names(each.name ? fragments[each.name.value] : each),
          );
        const columns = [...new Set<string>(fieldNodes.flatMap(names))].filter(
          (name) => name !== '__typename',
        );
        seen.push(columns.sort());
        return rows.map((row) => Object.fromEntries(columns.map((name) => [name, row[name]])));
      };
    const { books, authors } = library();
    const { schema } = library({ Query: { books: picking(books), getAuthors: picking(authors) } });
    const { query } = await join(schema, JOINS);
    const { data } = await query('{ books { ...F } } fragment F on Book { author { name } }');
    expect(namesOf(data.books)).toEqual(['Austen', 'Stoker', 'Austen', null]);
    expect(seen).toEqual([['authorId'], ['id', 'name']]);
  });

  it('batches parents that come out of nested resolvers', async () => {
    const { schema, argsOf } = upstreamOf(
      `type Shelf { books: [Book!]! } type Book { authorId: Int } type Author { id: Int }
       type Query { shelves: [Shelf!]! authors(ids: [Int!]!): [Author!]! }`,
      {
        Query: { shelves: () => [1, 2, 3], authors: (_, { ids }) => ids.map((id) => ({ id })) },
        Shelf: {
          async books(n) {
            for (let turn = 0; turn < n * 5; turn++) await null;
            return [{ authorId: n }, { authorId: 0 }];
          },
        },
      },
    );
    const { query } = await join(schema, {
      'Book.author: Author': 'authors(ids: $authorId) { authorId: id }',
    });
    const { data } = await query('{ shelves { books { author { id } } } }');
    expect(data.shelves.flatMap(({ books }) => books.map(({ author }) => author.id))).toEqual([
      1, 0, 2, 0, 3, 0,
    ]);
    expect(argsOf('authors')).toHaveLength(1);
  });

  it('fetches afresh for each top-level mutation field', async () => {
    const { query } = await join(library().schema, JOINS);
    const { data } = await query(`mutation {
      a: rename(id: "a", name: "One") { ...P } b: rename(id: "a", name: "Two") { ...P }
    } fragment P on Payload { book { author { name } } query { books(ids: ["3"]) { author { name } } } }`);
    expect([data.a, data.b]).toEqual(
      ['One', 'Two'].map((name) => ({
        book: { author: { name } },
        query: { books: [{ author: { name } }] },
      })),
    );
  });

  it('shares nothing between requests with one root value, one context, or neither', async () => {
    let version = 0;
    const { schema } = library({
      Query: {
        getAuthors: (_, __, context) => [{ id: 'a', name: `${context?.user} ${++version}` }],
      },
    });
    const { query } = await join(schema, JOINS);
    const nameFor = async (request) =>
      (await query('{ books(ids: ["1"]) { author { name } } }', {}, request)).data.books[0].author
        .name;
    const [rootValue, context] = [{}, { user: 'all' }];
    const names = await Promise.all(
      [
        { rootValue, context: { user: 'one' } },
        { rootValue, context: { user: 'two' } },
        { context },
        { context },
        {},
        {},
      ].map(nameFor),
    );
    expect(names.map((name) => name.split(' ')[0])).toEqual([
      'one',
      'two',
      'all',
      'all',
      'undefined',
      'undefined',
    ]);
    expect(new Set(names.map((name) => name.split(' ')[1])).size).toBe(6);
  });

  it('runs a join that is declared on Query', async () => {
    const { query } = await join(library().schema, {
      ...JOINS,
      'Query.recent(year: Int!): [Book!]!': 'books(after: $year) @unbatched',
    });
    expect(await query('{ recent(year: 1850) { author { name } } }')).toEqual({
      data: { recent: [{ author: { name: 'Stoker' } }] },
    });
  });
});
