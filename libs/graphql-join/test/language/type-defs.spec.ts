import { describe, expect, it } from '@jest/globals';
import { JoinConfigError } from '../../src/language/join-config-error.js';
import { joinFieldSdl } from '../../src/language/join-field-sdl.js';
import { check, configOf, expectValid, fixed, problemsOf } from './harness.js';

const JOIN = 'getAuthors(ids: $authorId) { authorId: id }';
const join = (typeName: string, fieldName = 'author') => ({ typeName, fieldName, text: JOIN });
const withTypeDefs = (...typeDefs: string[]) => ({ typeDefs, joins: [join('Book')] });

describe('typeDefs', () => {
  it.each([
    ['extend type Book { author: Author', ['syntax-error: r']],
    ['extend type Book { author: BookKey }', ['invalid-type-defs: BookKey']],
    ['extend type Book { author(a: Book): Author }', ['invalid-type-defs: Book']],
    ['extend type Book { author(a: Int! = "x"): Author }', ['invalid-type-defs: "x"']],
    ['extend type Book { author: Author @nope }', ['invalid-type-defs: @nope']],
    ['extend type Book { author: Author @deprecated(reason: 1) }', ['invalid-type-defs: 1']],
    ['extend type Book { author: Author title: String }', ['invalid-type-defs: title']],
    ['extend type Book { author: Author author: Author }', ['invalid-type-defs: author']],
    ['extend type Book { author: Author other: Author }', ['missing-join: other']],
    [
      'extend type Book { author: Author } extend enum State { X }',
      ['invalid-type-defs: extend enum State { X }'],
    ],
    ['extend type Book { author: Author } { books }', ['invalid-type-defs: { books }']],
    [
      'extend type Book { author: Author } extend type Ref implements Node',
      ['invalid-type-defs: Node'],
    ],
  ])('underline the mistake in %s', (typeDefs, expected) => {
    expect(problemsOf(withTypeDefs(typeDefs))).toEqual(expected);
  });

  it.each([
    ['type Book { author: Author }', 'invalid-type-defs: Book'],
    ['extend type Bok { author: Author }', 'unknown-type: Bok'],
    ['extend type Book { author: Autor }', 'unknown-type: Autor'],
    ['', 'undeclared-field: author'],
  ])('have a fix for "%s"', (typeDefs, expected) => {
    expect(problemsOf(withTypeDefs(typeDefs))[0]).toBe(expected);
    expectValid(fixed(withTypeDefs(typeDefs)));
  });

  it('may define a directive for the join fields', () => {
    expectValid(
      withTypeDefs(
        'enum Scope { A } directive @tag(scope: Scope) on FIELD_DEFINITION',
        'extend type Book { author: Author @tag(scope: A) }',
      ),
    );
  });

  it('may say "type", leave out a join and repeat a field, for the transform', () => {
    const typeDefs = ['type Book { id: ID! author: Author other: Author } type Extra { a: Int }'];
    const { diagnostics } = check({ typeDefs, joins: [join('Book')], lenient: true });
    expect(diagnostics).toMatchObject([{ code: 'missing-join', severity: 'warning' }]);
  });

  it('keep a description as text', () => {
    const description = 'Say "hi" \\ """ }\n';
    const sdl = joinFieldSdl({
      typeName: 'Book',
      fieldName: 'author',
      type: 'Author',
      description,
    });
    const { declarations } = check(withTypeDefs(sdl));
    expect(declarations.get('Book.author')!.field!.description).toBe(description);
  });
});

describe('the keys of resolvers', () => {
  const typeDefs = ['extend type Book { author: Author }'];

  it.each([
    [join('Bok'), 'unknown-type: Bok'],
    [join('Book', 'autor'), 'undeclared-field: autor'],
  ])('have a fix when misspelt', (entry, expected) => {
    expect(problemsOf({ typeDefs, joins: [entry] })[0]).toBe(expected);
    expectValid(fixed({ typeDefs, joins: [entry] }));
  });

  it('name each field once, and no field of an upstream', () => {
    const joins = [join('Book'), join('Book'), join('Book', 'title')];
    expect(problemsOf({ typeDefs, joins })).toEqual([
      'duplicate-join: author',
      'undeclared-field: title',
    ]);
  });
});

describe('a field on an interface', () => {
  const typeDefs = ['extend interface Work { author: Author }'];
  const joinsOf = (...types: string[]) => {
    const { joins, diagnostics } = check({ typeDefs, joins: types.map((type) => join(type)) });
    expect(diagnostics).toEqual([]);
    return Object.fromEntries([...joins].map(([at, { coordinate }]) => [at, coordinate]));
  };

  it('is joined on each type that implements it, unless that has its own join', () => {
    expect(joinsOf('Work', 'Film')).toMatchObject({
      'Book.author': 'Work.author',
      'Film.author': 'Film.author',
    });
  });

  it('needs no join of its own when every type has one', () => {
    expect(Object.keys(joinsOf('Book', 'Film'))).toEqual(['Book.author', 'Film.author']);
    expect(problemsOf({ typeDefs, joins: [join('Book')] })).toEqual(['missing-join: author']);
  });

  it('cannot take the name of a field of such a type', () => {
    expect(problemsOf(configOf('Work.title: Author', JOIN))).toEqual(['invalid-type-defs: title']);
  });
});

describe('JoinConfigError', () => {
  it('shows each problem with a code frame and a near name', () => {
    const config = configOf(
      'Book.author: Author',
      'getAuthors(ids: $nope) {\r\n\tauthorId: idd\r\n}',
    );
    const { message } = new JoinConfigError(check(config).diagnostics, config);
    expect(message.split('\n').slice(2)).toEqual([
      '  1 | getAuthors(ids: $nope) {',
      '    |                  ^^^^',
      '',
      'graphql-join config error for resolver "Book.author": Cannot query field "idd" on type "Author". Did you mean "id"?',
      '',
      '  2 | \tauthorId: idd',
      '    | \t          ^^^',
    ]);
  });
});
