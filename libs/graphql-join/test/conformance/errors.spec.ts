import { expect, it } from '@jest/globals';
import { GraphQLError } from 'graphql';
import { conformance, errorsOf } from './harness.js';
import { JOINS, library, namesOf } from './library.js';

const failure = () => new GraphQLError('No access', { extensions: { code: 'FORBIDDEN' } });
const failFor = (bad: string, field: string) => (row) => {
  if (row.id === bad) throw failure();
  return row[field];
};

conformance(({ join, kind, runner }) => {
  // graphql-jit takes no path from an error, so one that nulled a remote row is reported at that row.
  const at = (row: string, field: string) =>
    `${runner === 'graphql-jit' && kind !== 'in-process' ? row : `${row}.${field}`}: No access`;

  it('puts an error in a row at each path that shows the row', async () => {
    const { schema, argsOf } = library({ Author: { name: failFor('a', 'name') } });
    const { query } = await join(schema, JOINS);
    const result = await query('{ books { writer: author { id called: name } } }');
    expect(result.data.books.map(({ writer }) => writer)).toEqual([
      { id: 'a', called: null },
      { id: 'b', called: 'Stoker' },
      { id: 'a', called: null },
      null,
    ]);
    expect(errorsOf(result)).toEqual([
      'books.0.writer.called: No access',
      'books.2.writer.called: No access',
    ]);
    expect(result.errors.map(({ extensions }) => extensions)).toEqual(
      Array(2).fill({ code: 'FORBIDDEN' }),
    );
    expect(result.errors[0].locations).toEqual([{ line: 1, column: 31 }]);
    expect(argsOf('getAuthors')).toHaveLength(1);
  });

  it.each(['getAuthors', 'someAuthors'])(
    'fails only the parents of a row whose non-null field fails, through %s',
    async (root) => {
      const { schema } = library({ Author: { code: failFor('a', 'code') } });
      const { query } = await join(schema, {
        'Book.author: Author': `${root}(ids: $authorId) { authorId: id }`,
      });
      const result = await query('{ books { author { name code } } }');
      expect(namesOf(result.data.books)).toEqual([null, 'Stoker', null, null]);
      expect(errorsOf(result)).toEqual([
        at('books.0.author', 'code'),
        at('books.2.author', 'code'),
      ]);
      expect(result.errors[0].extensions).toEqual({ code: 'FORBIDDEN' });
    },
  );

  it('nulls a list of non-null rows for one of them, and only the item in a list of nullable ones', async () => {
    const { schema } = library({ Author: { code: failFor('a', 'code') } });
    const { query } = await join(schema, {
      'Book.strict: [Author!]': 'getAuthors(ids: $authorIds) { authorIds: id }',
      'Book.loose: [Author]': 'getAuthors(ids: $authorIds) { authorIds: id }',
    });
    const result = await query('{ books(ids: ["1", "2"]) { strict { code } loose { code } } }');
    expect(result.data.books).toEqual([
      { strict: null, loose: [{ code: 'B' }, null] },
      { strict: [], loose: [] },
    ]);
    expect(errorsOf(result)).toEqual([
      at('books.0.loose.1', 'code'),
      at('books.0.strict', '1.code'),
    ]);
  });

  it('makes a failed call an error at each join field that needed it', async () => {
    const { schema } = library({ Query: { getAuthors: () => Promise.reject(failure()) } });
    const { query } = await join(schema, JOINS);
    const result = await query('{ books { title author { name } } }');
    expect(result.data.books.map(({ title }) => title)).toHaveLength(4);
    expect(errorsOf(result)).toEqual([0, 1, 2].map((index) => `books.${index}.author: No access`));
    expect(result.errors[2].extensions).toEqual({ code: 'FORBIDDEN' });
  });

  it('fails only the parents of the part of a split batch that failed', async () => {
    const { schema, authors } = library({
      Query: { getAuthors: (_, { ids }) => (ids[0] === 'a' ? failure() : authors) },
    });
    const { query } = await join(schema, {
      'Book.author: Author': 'getAuthors(ids: $authorId) @batch(maxSize: 1) { authorId: id }',
    });
    const result = await query('{ books { author { name } } }');
    expect(namesOf(result.data.books)).toEqual([null, 'Stoker', null, null]);
    expect(errorsOf(result)).toEqual(['books.0.author: No access', 'books.2.author: No access']);
  });

  it("fails the join of a parent whose key cannot be read, and no other's", async () => {
    const { query } = await join(
      library({ Book: { authorId: failFor('2', 'authorId') } }).schema,
      JOINS,
    );
    const result = await query('{ books { author { name } } }');
    expect(namesOf(result.data.books)).toEqual(['Austen', null, 'Austen', null]);
    expect(errorsOf(result)).toEqual(['books.1.author: No access']);
  });

  it('gives an error, not a quiet null, to parents whose row may be one that failed whole', async () => {
    const { schema, authors } = library({ Query: { someAuthors: () => [failure(), authors[1]] } });
    const { query } = await join(schema, {
      'Book.author: Author': 'someAuthors(ids: $authorId) { authorId: id }',
    });
    const result = await query('{ books { author { name } } }');
    expect(namesOf(result.data.books)).toEqual([null, 'Stoker', null, null]);
    expect(errorsOf(result)).toEqual(['books.0.author: No access', 'books.2.author: No access']);
  });

  it('nulls the parent when a non-null join has no match', async () => {
    const { query } = await join(library().schema, {
      'Author.first: Book!': 'books(after: 1850) { id: authorId }',
    });
    const result = await query('{ someAuthors(ids: ["a", "b"]) { first { title } } }');
    expect(result.data.someAuthors).toEqual([null, { first: { title: 'Dracula' } }]);
    expect(errorsOf(result)).toEqual([
      'someAuthors.0.first: Cannot return null for non-nullable field Author.first.',
    ]);
  });

  it('gives 49 look-ups their rows when one fails on a non-null root field', async () => {
    const { schema } = library({
      Query: {
        books: () => Array.from({ length: 50 }, (_, id) => ({ authorId: id })),
        mustGetAuthor: (_, { id }) => (id === '7' ? failure() : { id, name: id }),
      },
    });
    const { query } = await join(schema, {
      'Book.author: Author': 'mustGetAuthor(id: $authorId) @unbatched',
    });
    const result = await query('{ books { author { name } } }');
    expect(namesOf(result.data.books)).toEqual(
      Array.from({ length: 50 }, (_, id) => (id === 7 ? null : `${id}`)),
    );
    expect(errorsOf(result)).toEqual(['books.7.author: No access']);
  });

  it('leaves no rejection unhandled when a join fails under a parent that is nulled', async () => {
    const { schema } = library({
      Query: { books: () => Promise.reject(failure()) },
      Author: { code: failFor('a', 'code') },
    });
    const { query } = await join(schema, JOINS);
    const result = await query('{ getAuthor(id: "a") { books { id } code } }');
    expect(result.data).toEqual({ getAuthor: null });
    expect(result.errors[0].message).toBe('No access');
  });
});
