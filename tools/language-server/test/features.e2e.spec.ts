import { describe, expect, it } from '@jest/globals';
import { buildSchema, introspectionFromSchema } from 'graphql';
import { Editor } from './support/editor.js';
import { AUTHOR, MISSPELT, SDL, joinModule, moduleWith } from './support/project.js';

const editor = new Editor();

const TENANT = `variables: { tenant: { type: 'ID!', from: () => 1 } },`;
const BOOKS = 'Author.books: [Book!]!';
const PAGE = 'Author.books("How many." first: Int! = 5): [Book!]!';

const open = (text: string, field?: string, options?: string) =>
  editor.openModule(joinModule(text, { field, options }));

const decorated = (decorator: string) => `import { Join } from 'nestjs-graphql-join';
GraphQLJoinModule.forRoot({ schemaFile: 'upstream.graphql' });
@ObjectType()
class Review {
  ${decorator}
  book?: unknown;
}`;

describe('hover', () => {
  it("gives a variable's real type and meaning", async () => {
    expect(await (await open('getAuthors(ids: $auth¦orId) { authorId: id }')).hover()).toBe(
      '```graphql\n$authorId: [ID!]!\n```\n\n' +
        'The distinct values of `Book.authorId` in the batch, without nulls.\n\nWho wrote it.',
    );
  });

  it.each([
    ['get¦Authors(', undefined, 'Query.getAuthors(ids: [ID!]!): [Author!]!', 'Finds authors'],
    [
      'all¦Authors { nodes { id } }',
      undefined,
      'Query.allAuthors(ids: [ID!], first: Int, after: String): AuthorConnection',
      'all pages',
    ],
    ['getAuthors(i¦ds:', undefined, 'ids: [ID!]!', 'At most 100.'],
    ['books(li¦mit: 1)', BOOKS, 'limit: Int = 10', ''],
    ['books(where: { id: { _i¦n', BOOKS, '_in: [ID!]', ''],
    ['books(where: { state: PUB¦LISHED })', BOOKS, 'State.PUBLISHED', 'Anyone can read it.'],
    ['getAuthors { auth¦orId: id }', undefined, 'Book.authorId: ID', 'Who wrote it.'],
    ['getAuthors { year: bo¦rn }', undefined, 'Author.born: Int', '**Deprecated:** Often wrong.'],
    ['allAuthors { edges { node { authorId: i¦d', undefined, 'Author.id: ID!', ''],
    ['books { publisher { i¦d } }', BOOKS, 'Ref.id: ID', ''],
    ['getAuthor(id: $authorId¦) @unbatched', undefined, '$authorId: ID', "The one parent's"],
    [
      'editions(keys: [{ isbn: $is¦bn, year: $year }]) { isbn }',
      undefined,
      '$isbn: String!',
      'tuple',
    ],
    ['books(where: { _or: [{ id: { _in: $i¦d } }] }) { id }', BOOKS, '$id: [ID!]!', 'distinct'],
    [
      'getAuthors(ids: $r¦ef) @let(ref: "meta.author.id")',
      undefined,
      '$ref: [ID!]!',
      '`Book.meta.author.id`',
    ],
    ['getAuthors @let(ref: "meta.aut¦hor.id")', undefined, 'Meta.author: Ref', ''],
    ['getAuthors @let(ref: "meta.author.id") { r¦ef: id }', undefined, 'ref: ID', 'A name for'],
    ['books @slice(limit: $fi¦rst)', PAGE, '$first: Int! = 5', 'How many.'],
    ['books @sl¦ice', BOOKS, '@slice(limit: Int, offset: Int)', 'one page'],
    ['books @batch(max¦Size: 1)', BOOKS, 'maxSize: Int', 'Keys in one upstream call'],
    ['books @co¦erce', BOOKS, '@coerce', 'by their text'],
    ['books @optional¦Args', BOOKS, '@optionalArgs', 'nullable parameters'],
    ['items { ... on Fi¦lm { id } }', 'Author.items: [Item!]!', 'type Film', ''],
    ['getAuthor(id: $ten¦ant)', undefined, '$tenant: ID!', 'the `variables` option'],
    ['', 'Book.author: Aut¦hor', 'type Author', 'Someone who writes.'],
  ])('explains %s', async (text, field, signature, note) => {
    const hover = await (await open(text, field, TENANT)).hover();
    expect(hover).toContain(`\n${signature}\n`);
    expect(hover).toContain(note);
  });

  it('says nothing on an unknown name, in a comment or outside the strings', async () => {
    expect(await (await open('no¦pe')).hover()).toBeUndefined();
    expect(await (await open(`# get¦Authors\n${AUTHOR}`)).hover()).toBeUndefined();
    const source = decorated(`@Join('Book', 'books')`).replace('class Rev', 'class Rev¦');
    expect(await (await editor.openModule(source)).hover()).toBeUndefined();
  });
});

describe('go to definition', () => {
  it.each([
    ['get¦Authors', 'upstream.graphql: «getAuthors»("At most 100." ids: [ID!]!): [Author!]!'],
    ['getAuthor(i¦d: 1)', 'upstream.graphql: getAuthor(«id»: ID!): Author'],
    ['books(where: { state: DRA¦FT })', 'upstream.graphql: «DRAFT»'],
    ['getAuthors(ids: $i¦d)', 'upstream.graphql: type Author { «id»: ID!'],
    ['books { publisher { i¦d } }', 'upstream.graphql: type Ref { «id»: ID }'],
    [
      'books(limit: $fir¦st)',
      'src/app.module.ts: typeDefs: `extend type Author { books("How many." «first»',
    ],
    [
      'books(after: $r¦ef) @let(ref: "born")',
      'src/app.module.ts: books: `books(after: $ref) @let(«ref»',
    ],
  ])('leads from %s', async (text, target) => {
    expect(await (await open(text, PAGE)).definition()).toContain(target);
  });

  it('leads from a key of resolvers to the declaration', async () => {
    const tab = await editor.openModule(joinModule(AUTHOR).replace('author: `', 'aut¦hor: `'));
    expect(await tab.definition()).toContain('extend type Book { «author»: Author }');
  });

  it('leads into introspection JSON', async () => {
    const { types, ...rest } = introspectionFromSchema(buildSchema(SDL)).__schema;
    const lines = types.map((type) => JSON.stringify(type)).join(',\n');
    const json = `{ "__schema": ${JSON.stringify(rest).slice(0, -1)}, "types": [\n${lines}\n] } }`;
    const source = joinModule('allAuthors(i¦ds: $authorId)');
    const tab = await editor.openModule(source, { 'upstream.graphql': json });
    expect(await tab.definition()).toMatch(
      /"allAuthors","description":null,"args":\[\{"name":"«ids»"/,
    );
  });
});

describe('quick fixes', () => {
  it.each([
    [MISSPELT, undefined, 'Change to "id"'],
    ['getAuthers(ids: $authorId) { authorId: id }', undefined, 'Change to "getAuthors"'],
    ['getAuthors(idz: $authorId) { authorId: id }', undefined, 'Change to "ids"'],
    ['getAuthors(ids: $authorID) { authorId: id }', undefined, 'Change to "authorId"'],
    [`{ ${AUTHOR} }`, undefined, 'Remove the operation around the field'],
    [AUTHOR, 'Book.author: Autor', 'Change to "Author"'],
    [AUTHOR, 'Book.author(x: Int!): Author', 'Remove "x"'],
    ['books(where: { state: DRAFTS }) { id: authorId }', BOOKS, 'Change to "DRAFT"'],
    ['allAuthors(ids: $authorId) { authorId: id }', undefined, 'Select the keys inside "nodes"'],
    ['books { publisher { idd } }', BOOKS, 'Change to "id"'],
    ['getAuthors(ids: $r) @let(r: "meta.autor.id") { r: id }', undefined, 'Change to "author"'],
    [
      'editions(keys: [{ isbn: $isbn, yaer: $year }]) { isbn year }',
      'Book.e: Book',
      'Change to "year"',
    ],
    ['getAuthors(ids: $legacyId) { legacyId: id }', undefined, 'Add @coerce'],
    ['books(after: $y) { id: authorId }', 'Author.books(y: Int): [Book!]!', 'Add @optionalArgs'],
    ['books(after: $y) { id: authorId }', 'Author.books(y: Int): [Book!]!', 'Make "y" non-null'],
    ['books @slice(limt: $first) { id: authorId }', PAGE, 'Change to "limit"'],
    ['books(limit: $first) { id: authorId }', PAGE, 'Page each parent with @slice'],
    ['books @bach(maxSize: 5) { id: authorId }', BOOKS, 'Change to "batch"'],
    ['items(ids: $id) { ... on Flim { id } }', 'Author.items: [Item!]!', 'Change to "Film"'],
    ['getAuthors(ids: [$tenent]) { authorId: id }', undefined, 'Change to "tenant"'],
  ])('mends %s (%s) with: %s', async (text, field, title) => {
    const tab = await open(text, field, TENANT);
    expect(await tab.problems()).not.toEqual([]);
    await tab.fix(title);
    expect(await tab.problems()).toEqual([]);
  });

  it.each([
    ['', `resolvers: { Book: { author: \`${AUTHOR}\` } },`],
    ['resolvers: {}', `resolvers: { Book: { author: \`${AUTHOR}\` } }`],
    ['resolvers: { Book: {\n    ...{},\n} }', `Book: {\n    author: \`${AUTHOR}\`,\n    ...{},`],
  ])('writes the join of a declared field into %j', async (resolvers, expected) => {
    const tab = await editor.openModule(`createJoinedSchema({
      schemaFile: 'upstream.graphql', typeDefs: 'extend type Book { author: Author }', ${resolvers}
    })`);
    await tab.fix(`Join with ${AUTHOR}`);
    expect(tab.text).toContain(expected);
    expect(await tab.problems()).toEqual([]);
  });

  it('adds an empty join where none can be inferred', async () => {
    const tab = await editor.openModule(joinModule(AUTHOR).replace('Author }', 'Author n: Int }'));
    await tab.fix('Add an empty join');
    expect(tab.text).toContain('    Book: {\n      n: ``,\n      author:');
  });

  it('turns a call to a by-id field into an unbatched join', async () => {
    const tab = await open('getAuthor(id: $authorId) { authorId: id }');
    await tab.fix('Make the join @unbatched');
    expect(await tab.problems()).toEqual(['unbatched: @unbatched']);
  });

  it('escapes what it writes for the string that it is in', async () => {
    const join = String.raw`"{ getAuthors(ids: $r)\n@let(r: \"authorId\") { r: id } }"`;
    const tab = await editor.openModule(moduleWith(join));
    await tab.fix('Remove the operation around the field');
    expect(tab.text).toContain(String.raw`"getAuthors(ids: $r)\n@let(r: \"authorId\") { r: id }",`);
  });

  it('mends the arguments of a decorator', async () => {
    const tab = await editor.openModule(
      decorated(`@Join('Bok', 'books { bookId: id }', { args: 'year: Int!' })`),
    );
    await tab.fix('Change to "Book"');
    await tab.fix('Remove "year"');
    expect(tab.text).toContain(`@Join('Book', 'books { bookId: id }', { args: '' })`);
    expect(await tab.problems()).toEqual([]);
  });

  it('edits a constant in the file that defines it', async () => {
    const tab = await editor.openModule(
      moduleWith('BOOKS', {
        field: 'Author.books(y: Int): [Book!]!',
        above: `import { BOOKS } from './b';`,
      }),
      { 'src/b.ts': `export const BOOKS = 'books(after: $y) { id: authorId }';` },
    );
    const [{ edit }] = await tab.quickFixes();
    expect(edit?.changes).toEqual({
      [tab.uri.replace('app.module', 'b')]: [
        expect.objectContaining({ newText: ' @optionalArgs' }),
      ],
    });
  });
});

describe('inlay hints', () => {
  it.each([
    [AUTHOR, undefined, 'Book.authorId = Author.id'],
    [
      'getAuthors(ids: $authorIds) { authorIds: id }',
      undefined,
      'Book.authorIds contains Author.id',
    ],
    ['books { id: authorIds }', BOOKS, 'Author.id in Book.authorIds'],
    ['books { isbn year }', 'Book.e: Book', 'Book.isbn = Book.isbn, Book.year = Book.year'],
    [
      'books @let(r: "meta.author.id") { publisher { r: id } }',
      'Book.e: Book',
      'Book.meta.author.id = Book.publisher.id',
    ],
    [AUTHOR, 'Work.author: Author', 'Work.authorId = Author.id'],
  ])('shows the match of %s after the string', async (text, field, label) => {
    const position = { line: 7, character: joinModule(text, { field }).split('\n')[7].length - 1 };
    expect(await (await open(text, field)).inlayHints()).toMatchObject([{ label, position }]);
  });

  it('shows none for a join with an error', async () => {
    expect(await (await open(MISSPELT)).inlayHints()).toEqual([]);
  });
});

describe('semantic tokens', () => {
  it('colours the inside of the strings and nothing else', async () => {
    const text =
      '# Why\nbooks(where: { state: DRAFT }, after: $first) @slice(limit: 2) { id: authorId }';
    expect(
      (await (await open(text, 'Author.books(first: Int!): [Book!]!')).tokens()).join(' '),
    ).toBe(
      'extend:keyword type:keyword Author:type books:property first:property Int:type Book:type ' +
        '# Why:comment books:function where:parameter state:parameter DRAFT:enumMember ' +
        'after:parameter $first:variable @slice:decorator limit:parameter 2:number ' +
        'id:variable authorId:property',
    );
  });

  it('leaves the class and the property of a decorator to TypeScript', async () => {
    const tab = await editor.openModule(decorated(`@Join('[Book]', 'books { bookId: id }')`));
    expect(await tab.tokens()).toEqual([
      'Book:type',
      'books:function',
      'bookId:variable',
      'id:property',
    ]);
  });
});
