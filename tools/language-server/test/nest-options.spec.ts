import { describe, expect, it } from '@jest/globals';
import { loadProject } from '../../cli/src/load-project.js';
import { messagesIn, problemsIn } from './support/problems.js';
import { AUTHOR, MISSPELT, SDL, writePackage } from './support/project.js';
import { IDD, PACKAGE, ROOT, SCHEMA_FILE, SHOP_SDL, TYPE_DEFS } from './support/sources.js';

const JOIN = `${TYPE_DEFS}, resolvers: { Book: { author: '${AUTHOR}' } }`;
const root = (options: string) => `GraphQLJoinModule.forRoot({ ${SCHEMA_FILE}, ${options} });`;
const RECORDED = `${SDL}
# From upstream "books" (remote):
#   Query.books
#   Book

# From upstream "people" (remote):
#   Query.getAuthors
#   Author
`;

describe('@Join with a class', () => {
  const source = (type: string, options = '{}') => ({
    'app.ts': ROOT,
    'author.ts': `@ObjectType('Author') export class Writer {}
      @ObjectType() export class Autor {}
      export class Plain {}
      export const Key = new GraphQLScalarType({ name: 'uuid' });
      export enum Stage { DRAFT } registerEnumType(Stage, { name: 'State' });
      export const Thing = createUnionType({ name: 'Item', types: () => [] });`,
    'book.ts': `import { Join } from ${PACKAGE}; import { ID } from '@nestjs/graphql';
      import { Autor, Key, Plain, Stage, Thing, Writer } from './author';
      @ObjectType() class Book { @Join(${type}, '${MISSPELT}', ${options}) author }`,
  });

  it.each([
    ['() => Writer', '{}', 'Author!'],
    ['() => Writer', '{ nullable: true }', 'Author'],
    ['(type) => [Writer]', '{ nullable: false }', '[Author!]!'],
    ['() => [Writer]', `{ nullable: 'items' }`, '[Author]!'],
    ['() => [[Writer]]', `{ nullable: 'itemsAndList' }`, '[[Author]]'],
    ['() => [ID]', '{}', '[ID!]!'],
    ['() => Number', '{}', 'Float!'],
    ['() => Stage', '{}', 'State!'],
    ['() => Thing', '{}', 'Item!'],
    ['() => Key', '{}', 'uuid!'],
  ])('reads %s with %s as %s', async (type, options, sdl) => {
    const { configs } = await loadProject([writePackage(source(type, options))]);
    expect(String(configs[0].checked.declarations.get('Book.author')?.field?.type)).toBe(sdl);
  });

  it.each([
    ['() => Writer', IDD],
    ['() => [Autor]', 'unknown-type: Autor'],
    ['() => Plain', 'unknown-type: Plain'],
    ['() => make()', 'not-checked: make()'],
  ])('reports for %s: %s', async (type, problem) => {
    expect(await problemsIn(source(type))).toEqual([problem]);
  });
});

describe('a computed field', () => {
  const inResolvers = (key: string, selectionSet: string) =>
    root(`typeDefs: 'extend type Book { author: Author  label: String }', resolvers: { Book: {
      ${key}: { selectionSet: ${selectionSet}, resolve() {} }, author: '${AUTHOR}' } }`);
  const asMethod = (args: string) => `import { Computed } from ${PACKAGE}; ${ROOT}
    @ObjectType('Book') class Model {}
    @Injectable() class Labels { @Computed(${args}) label(@Parent() book) {} }`;

  it.each([
    [inResolvers('label', `'{ title meta { author { id } } }'`), []],
    [inResolvers('label', 'undefined'), []],
    [inResolvers('label', `'{ titel }'`), ['invalid-selection: titel']],
    [inResolvers('label', 'build()'), ['not-checked: build()']],
    [inResolvers('lable', `'{ id }'`), ['missing-join: label', 'undeclared-field: lable']],
    [asMethod(`'Book', 'String!', { selectionSet: '{ title }', args: 'n: Int' }`), []],
    [
      asMethod(`() => Model, () => String, { selectionSet: '{ titel }' }`),
      ['invalid-selection: titel'],
    ],
    [asMethod(`'Book', 'Strng', { selectionSet: '{ id }' }`), ['unknown-type: Strng']],
    [
      asMethod(`'Bok', 'String', { selectionSet: '{ id }' }`),
      ['unknown-type: Bok', 'unknown-type: Bok'],
    ],
    [
      asMethod(`'Book', 'String', { selectionSet: '{ id }', name: 'title' }`),
      ['invalid-type-defs: title'],
    ],
    [asMethod(`'Work', 'String', { selectionSet: '{ id }' }`), []],
  ])('in %s has the problems %j', async (source, problems) => {
    expect(await problemsIn(source)).toEqual(problems);
  });
});

describe('the names in hide, expose and decorators', () => {
  const problemsOf = (options: string, schema = RECORDED) =>
    problemsIn({ 'app.ts': root(options), 'upstream.graphql': schema });

  it('may be upstream fields, join fields and wildcards', async () => {
    const options = `${JOIN}, hide: ['Book.authorId', 'Book.author', 'Mutation.*'],
      decorators: { 'Query.*': [Public()], 'Book.author': [] },
      upstreams: { books: { url, expose: ['Query.books'] }, people: { expose: [] } }`;
    expect(await problemsOf(options)).toEqual([]);
  });

  it.each([
    [`hide: ['Query.books', 'Book.authorID']`, 'Book.authorID'],
    [`decorators: { 'Autor.name': [UseGuards(Owner)] }`, 'Autor.name'],
    [`upstreams: { books: { expose: ['Query.book'] } }`, 'Query.book'],
    [`upstreams: { books: { expose: ['Book.title'] } }`, 'Book.title'],
    [`upstreams: { books: { expose: ['Query.getAuthors'] } }`, 'Query.getAuthors'],
    [`hide: ['Review.bookId']`, 'GraphQLJoinModule.forRoot'],
  ])('are an error in %s', async (options, underlined) => {
    expect(await problemsOf(options)).toEqual([`invalid-option: ${underlined}`]);
  });

  it('are checked in a feature, and with a schema file that records no upstreams', async () => {
    const feature = `GraphQLJoinModule.forFeature({ decorators: { 'Book.titel': [] } });`;
    const app = root(`upstreams: { a: { expose: ['Query.books', 'Query.boks'] } }`);
    expect(await problemsIn(app + feature)).toEqual([
      'invalid-option: Query.boks',
      'invalid-option: Book.titel',
    ]);
  });

  it('get a hint where they, or the fields that they may mean, cannot be read', async () => {
    expect(await problemsOf(`hide: hidden()`)).toEqual(['not-checked: hidden()']);
    expect(await problemsOf(`typeDefs: load(), resolvers: all(), hide: ['Book.shelf']`)).toEqual([
      'not-checked: load()',
      'not-checked: all()',
      'not-checked: Book.shelf',
    ]);
  });

  it('stay an error where unread text cannot have that name', async () => {
    const app = `import { Join } from ${PACKAGE}; class Base { @Join('Author', '') shelf }
      ${root(`typeDefs: load(), hide: ['Book.shelf', 'Book.titel']`)}`;
    expect(await problemsIn(app)).toEqual([
      'not-checked: Join',
      'not-checked: load()',
      'not-checked: Book.shelf',
      'invalid-option: Book.titel',
    ]);
  });
});

describe('prefix', () => {
  const withPrefix = (prefix: string) => ({
    'app.ts': root(`upstreams: { people: { prefix: ${prefix} } }`),
    'upstream.graphql': RECORDED,
  });

  it.each([
    [`{ type: 'A' }`, /no option "type"/],
    [`{ types: 'a-b' }`, /start of a GraphQL name/],
    [`{ rootFields: 'people_' }`, /has "getAuthors" from "people", without this prefix/],
  ])('is an error as %s', async (prefix, message) => {
    expect(await messagesIn(withPrefix(prefix))).toEqual([expect.stringMatching(message)]);
  });

  it("is put on the only upstream's own schema", async () => {
    const app = (join: string) => `GraphQLJoinModule.forRoot({
      upstreams: { shop: { url, prefix: { types: 'Shop', rootFields: 'shop_' } } },
      typeDefs: 'extend type ShopProduct { seller: ShopSeller }',
      resolvers: { ShopProduct: { seller: '${join}(ids: $sellerId) { sellerId: id }' } } });`;
    const files = { '.graphqlrc': 'schema: shop.graphql', 'shop.graphql': SHOP_SDL };
    expect(await problemsIn({ ...files, 'app.ts': app('shop_sellers') })).toEqual([]);
    expect(await problemsIn({ ...files, 'app.ts': app('sellers') })).toEqual([
      'unknown-root-field: sellers',
    ]);
  });
});
