import { describe, expect, it } from '@jest/globals';
import { buildSchema } from 'graphql';
import { checkConfig } from '../../src/language/check-config.js';
import { check, errorsOf, fixed, problemsOf, type Config } from './harness.js';

const BY = '@filter(by: { authorId: { _in: $ids } })';
const FILTER = `getAuthors(ids: $author) ${BY} { ids: id }`;
const DECLARED = 'extend input BookFilter { author: [ID!] }';

const filter = (text: string, typeDefs = DECLARED, rest: Partial<Config> = {}): Config => ({
  typeDefs: [typeDefs],
  joins: [{ typeName: 'BookFilter', fieldName: 'author', text }],
  ...rest,
});
const search = (directives: string, selection = '{ ids: id }') =>
  filter(`getAuthors(ids: $author) ${directives} ${selection}`);

describe('a filter', () => {
  it.each([
    FILTER,
    `allAuthors(ids: $author) ${BY} { nodes { ids: id } }`,
    `allAuthors(ids: $author, first: 50) ${BY} @batch(maxRows: 50) { edges { node { ids: id } } }`,
    'getAuthors(ids: $author) @filter(by: { authorId: { _in: $id } }) { id }',
    'getAuthors(ids: $author) @filter(by: { id: { _in: $ids } }) { ids: bookIds }',
    `getAuthors(ids: $author) ${BY} @coerce { ids: uuid }`,
    `items(ids: $author) ${BY} { ... on Book { ids: authorId } ... on Film { ids: authorId } }`,
    'getAuthors(ids: $author) @filter(by: { _or: [{ authorId: { _in: $a } }, { id: { _in: $b } }] }) { a: id b: bookIds }',
    'items(ids: $author) @filter(by: { _or: [{ id: { _eq: $id }, authorId: { _eq: $a } }] }, none: { id: { _in: [] } }) { ... on Book { id a: authorId } }',
  ])('may be %s', (text) => {
    expect(problemsOf(filter(text))).toEqual([]);
    expect([...check(filter(text)).filters.keys()]).toEqual(['BookFilter.author']);
  });

  it('may use the variables of the request in the search and in both conditions', () => {
    const text =
      'allAuthors(ids: $author, first: $size) @filter(by: { authorId: { _in: $ids }, state: $state }, none: { id: { _eq: $nobody } }) { nodes { ids: id } }';
    const variables = { size: 'Int', state: 'State', nobody: 'ID' };
    const { filters, diagnostics } = check(filter(text, DECLARED, { variables }));
    expect(diagnostics).toEqual([]);
    const used = filters.get('BookFilter.author')!.search.requestVariables;
    expect([...used.keys()]).toEqual(['size', 'state', 'nobody']);
  });

  it.each([
    ['', 'invalid-filter: getAuthors'],
    ['@filter', 'invalid-filter: @filter'],
    ['@filter(by: {})', 'invalid-filter: {}'],
    ['@filter(by: $ids)', 'invalid-filter: $ids'],
    ['@filter(by: { state: DRAFT })', 'invalid-filter: ids: id'],
    ['@filter(by: { autorId: { _in: $ids } })', 'invalid-argument: autorId'],
    ['@filter(by: { authorId: { _eq: $ids } })', 'variable-type-mismatch: $ids'],
    ['@filter(by: { authorId: { _in: $ids }, id: { _in: $author } })', 'unknown-variable: author'],
    [
      '@filter(by: { authorId: { _in: $ids } }, none: { id: { _in: $ids } })',
      'unknown-variable: ids',
    ],
    ['@filter(by: { authorId: { _in: $ids } }, none: { state: 1 })', 'invalid-argument: 1'],
    ['@filter(by: { authorId: { _in: $ids } }, non: {})', 'invalid-directive: non'],
    ['@filter(by: { authorId: { _in: $ids }, _or: { author: "1" } })', 'invalid-filter: author'],
    [`${BY} ${BY}`, `invalid-directive: ${BY}`],
    [`${BY} @unbatched`, 'invalid-directive: @unbatched'],
    [`${BY} @slice(limit: 1)`, 'invalid-directive: @slice(limit: 1)'],
    [`${BY} @batch(maxSize: 5)`, 'invalid-directive: maxSize'],
    [`${BY} @coerse`, 'unknown-directive: coerse'],
  ])('with "%s" has the mistake underlined', (directives, expected) => {
    expect(problemsOf(search(directives))).toEqual([expected]);
    expect(check(search(directives)).filters.size).toBe(0);
  });

  it.each([
    [`getAuthor(id: "1") ${BY} { ids: id }`, 'unused-parameter: getAuthor'],
    [`getAuthor(id: $author) ${BY} { ids: id }`, 'variable-type-mismatch: $author'],
    [`getAuthors(ids: $author) ${BY}`, 'missing-keys: getAuthors'],
    [`getAuthors(ids: $author) ${BY} { ids: id ids: name }`, 'invalid-key: ids: name'],
    [`getAuthors(ids: $author) ${BY} { ids: id name }`, 'invalid-filter: name'],
  ])('%s has the mistake underlined', (text, expected) => {
    expect(problemsOf(filter(text))).toEqual([expected]);
  });

  it.each([
    filter(FILTER.replace('$author', '$autor')),
    filter(FILTER.replace('$ids', '$idz')),
    filter(FILTER.replace('getAuthors', 'getAutors')),
    filter(FILTER.replace('ids: id', 'ids: idd')),
    filter(FILTER.replace('ids: id', 'ids: uuid')),
    filter(FILTER, 'extend input BookFiltr { author: [ID!] }'),
    filter(FILTER, 'extend input BookFilter { author: [ID!]! }'),
    filter(FILTER, 'extend input BookFilter { author: [ID!] = ["1"] }'),
    filter(FILTER, DECLARED, {
      joins: [{ typeName: 'BookFiltr', fieldName: 'author', text: FILTER }],
    }),
    filter(FILTER, DECLARED, {
      joins: [{ typeName: 'BookFilter', fieldName: 'autor', text: FILTER }],
    }),
  ])('has a fix for slip %#', (config) => {
    expect(check(fixed(config)).diagnostics).toEqual([]);
  });

  it.each([
    ['extend input BookFilter { author: [ID!] other: ID }', ['missing-join: other']],
    ['extend input BookFilter { author: Author }', ['invalid-type-defs: Author']],
    ['extend input BookFilter { author: Nope }', ['unknown-type: Nope']],
    ['extend input BookFilter { author: [ID!] @deprecated(reason: 1) }', ['invalid-type-defs: 1']],
    ['', ['undeclared-field: author']],
  ])('declared as "%s" has the mistake underlined', (typeDefs, expected) => {
    expect(problemsOf(filter(FILTER, typeDefs))).toEqual(expected);
  });

  it('cannot take the name of a field that the input has', () => {
    const typeDefs = 'extend input BookFilter { author: [ID!] state: ID }';
    expect(problemsOf(filter(FILTER, typeDefs))).toContain('invalid-type-defs: state');
  });

  it('needs its line in the transform too, or the field would go upstream', () => {
    const config = { typeDefs: [DECLARED], joins: [], lenient: true };
    expect(errorsOf(config)).toMatchObject([{ code: 'missing-join' }]);
  });

  it('cannot match the keys of different rows with each other', () => {
    const config = search(
      '@filter(by: { authorId: { _in: $a }, id: { _in: $b } })',
      '{ a: id b: bookIds }',
    );
    expect(errorsOf(config)).toMatchObject([
      { message: expect.stringContaining('separate lists') },
    ]);
  });

  it('needs "none" where no rows would leave an empty list of conditions', () => {
    const config = search('@filter(by: { _or: [{ authorId: { _eq: $id } }] })', '{ id }');
    expect(errorsOf(config)).toMatchObject([{ message: expect.stringContaining('Add "none"') }]);
  });
});

describe('a filter field', () => {
  const sdl = `
    input Where { id: [ID!] }
    type Row { id: ID  rows(where: Where): [Row!]! }
    type Query { rows(where: Where): [Row!]! }`;
  const own = 'rows(where: $near) @filter(by: { id: $ids }) { ids: id }';
  const messagesOf = (more: string, ...joins: any[]) =>
    checkConfig({
      schema: buildSchema(sdl + more),
      typeDefs: [
        'extend input Where { near: Where }',
        ...joins.map(() => 'extend type Row { next: [Row!] }'),
      ],
      joins: [{ typeName: 'Where', fieldName: 'near', text: own }, ...joins],
    }).diagnostics.map(({ message }) => message);
  const next = { typeName: 'Row', fieldName: 'next' };

  it("may be written in a join's arguments", () => {
    expect(messagesOf('', { ...next, text: 'rows(where: { id: $id, near: {} }) { id }' })).toEqual(
      [],
    );
  });

  it('is refused where nothing would replace it', () => {
    const refused = [expect.stringContaining('cannot be written here')];
    const inner = '{ rows(where: { near: {} }) { id } }';
    expect(messagesOf('', { ...next, text: inner, computed: {} })).toEqual(refused);
    expect(messagesOf('', { ...next, text: `rows(where: { id: $id }) ${inner}` })).toEqual(refused);
    expect(messagesOf(' directive @only(where: Where) on FIELD')).toEqual([
      expect.stringContaining('a filter cannot run in a directive'),
    ]);
  });
});
