import { describe, expect, it } from '@jest/globals';
import { InsertTextFormat } from 'vscode-languageserver-protocol';
import { Editor } from './support/editor.js';
import { AUTHOR, joinModule, moduleWith } from './support/project.js';

const editor = new Editor({
  textDocument: { completion: { completionItem: { snippetSupport: true } } },
});

const BOOKS = 'Author.books: [Book!]!';
const ITEMS = 'Author.items: [Item!]!';
const FILTER = ['id', 'authorId', 'state', '_or'];

async function labelsIn(source: string): Promise<string[]> {
  return (await (await editor.openModule(source)).completions()).map(({ label }) => label);
}

const labels = (text: string, field?: string, options?: string) =>
  labelsIn(joinModule(text, { field, options }));

describe('what is offered', () => {
  it.each([
    ['get¦()', BOOKS, ['books', 'editions', 'items', 'getAuthors', 'getAuthor', 'allAuthors']],
    ['books(¦)', BOOKS, ['where', 'after', 'limit']],
    ['books(¦ limit: 1, where: {})', BOOKS, ['after']],
    ['books(where: { ¦ })', BOOKS, FILTER],
    ['books(where: {\n\n  ¦\n\n}) { id: authorId }', BOOKS, FILTER],
    ['books(where: { ¦', BOOKS, FILTER],
    ['books(where: { _or: [{ state: DRAFT }, { id: { ¦', BOOKS, ['_in', '_eq']],
    ['books(where: { id: { _in: $¦ } })', BOOKS, ['$id', '$name', '$born']],
    ['books(where: { state: ¦ })', BOOKS, ['DRAFT', 'PUBLISHED', '$id', '$name', '$born']],
    ['editions(keys: ¦)', BOOKS, ['[{ … }]', '$id', '$name', '$born']],
    ['editions(keys: [{ isbn: $name, year: $¦ }])', BOOKS, ['$born', '$id', '$name']],
    ['books(after: $¦) @unbatched', BOOKS, ['$born', '$id', '$name']],
    [
      'books @coerce @¦',
      BOOKS,
      [
        '@unbatched',
        '@let',
        '@format',
        '@pick',
        '@positional',
        '@optionalArgs',
        '@slice',
        '@batch',
      ],
    ],
    ['books @slice(¦)', BOOKS, ['limit', 'offset']],
    ['books @slice(limit: $¦)', 'Author.books(n: Int!): [Book!]!', ['$n', '$id', '$name', '$born']],
    ['books @batch(¦', BOOKS, ['maxSize', 'maxRows']],
    ['getAuthors @let(ref: "meta.¦")', undefined, ['author']],
    ['getAuthors @let(ref: "meta.author.¦', undefined, ['id']],
    ['getAuthors(ids: $authorId) { authorId: ¦ }', undefined, ['id']],
    ['getAuthors(ids: $legacyId) @coerce { legacyId: ¦ }', undefined, ['id', 'name', 'born']],
    ['books(where: { id: { _in: $id } }) { ¦: id }', BOOKS, ['id', 'name', 'born']],
    ['books { publisher { ¦ } }', BOOKS, ['id']],
    ['allAuthors { edges { ¦ } }', undefined, ['node { … }']],
    ['items { ¦ }', ITEMS, ['... on Book { … }', '... on Film { … }']],
    ['items { ... on ¦ }', ITEMS, ['Book', 'Film']],
    ['items(ids: $id) { ... on Film { ¦ } }', ITEMS, ['id', 'id: authorId']],
    ['# a comment ¦', undefined, []],
    ['books(where: { id: { _eq: "¦" } })', BOOKS, []],
  ])('at %j', async (text, field, expected) => {
    expect(await labels(text, field)).toEqual(expected);
  });

  it('has only the key pairs whose types fit, those of the variable first', async () => {
    expect(await labels('getAuthors(ids: $authorId) { ¦ }')).toEqual([
      'authorId: id',
      'id',
      'title: name',
      'year: born',
      'isbn: name',
      'authorIds: id',
      'legacyId: born',
    ]);
  });

  it('leads through wrappers to the rows, and pairs keys there', async () => {
    const ways = await labels('allAuthors(ids: $authorId) { ¦ }');
    expect(ways.slice(0, 2)).toEqual(['nodes { … }', 'edges { node { … } }']);
    expect((await labels('allAuthors(ids: $authorId) { edges { node { ¦'))[0]).toBe('authorId: id');
  });

  it('knows the names from @let and the variables option', async () => {
    const options = `variables: { tenants: { type: '[ID!]!', from: () => [] } },`;
    const variables = await labels(
      'getAuthors(ids: $¦) @let(ref: "meta.author.id")',
      undefined,
      options,
    );
    expect(variables.slice(0, 5)).toEqual(['$ref', '$id', '$authorId', '$authorIds', '$tenants']);
    expect((await labels('getAuthors(ids: $ref) @let(ref: "meta.author.id") { ¦ }'))[0]).toBe(
      'ref: id',
    );
  });

  it('has type names in typeDefs', async () => {
    expect(await labels(AUTHOR, 'Book.author: [Au¦')).toEqual(
      expect.arrayContaining(['Author', 'Float']),
    );
  });

  it.each(["'", '`'])('is the same in a string that lacks its closing %s', async (quote) => {
    const source = moduleWith(`${quote}books(where: { ¦`, { field: BOOKS }).replace('¦,', '¦');
    expect(await labelsIn(source)).toEqual(FILTER);
  });

  it('is the same in a decorator that is still open', async () => {
    const source = `import { Join } from 'nestjs-graphql-join';
GraphQLJoinModule.forRoot({ schemaFile: 'upstream.graphql' });
@ObjectType()
class Review {
  @Join('Book', \`books(where: { ¦
  book?: unknown;
}`;
    expect(await labelsIn(source)).toEqual(FILTER);
  });
});

describe('what is written', () => {
  it('fills an empty string with a whole join, which it offers first', async () => {
    const tab = await editor.openModule(joinModule('¦'));
    expect((await tab.completions())[0].label).toBe(AUTHOR);
    await tab.complete(AUTHOR);
    expect(tab.text).toBe(joinModule(AUTHOR));
    expect(await tab.problems()).toEqual([]);
  });

  it.each([
    ['getAuthors(ids: $aut¦hor) { authorId: id }', '$authorId', AUTHOR],
    ['getAuthors(ids: $authorId) { ¦ }', 'authorId: id', AUTHOR],
    ['getAuthors(i¦$authorId) { authorId: id }', 'ids', AUTHOR],
    ['getAuthors(i¦: $authorId) { authorId: id }', 'ids', AUTHOR],
    ['getAuthors(ids: $authorId) @co¦', '@coerce', 'getAuthors(ids: $authorId) @coerce'],
  ])('completes %s', async (text, label, expected) => {
    const tab = await editor.openModule(joinModule(text));
    await tab.complete(label);
    expect(tab.text).toBe(joinModule(expected));
  });

  it('puts the caret inside what it opens', async () => {
    const tab = await editor.openModule(joinModule('allAuthors { ¦ }'));
    expect((await tab.completions())[0]).toMatchObject({
      insertTextFormat: InsertTextFormat.Snippet,
      textEdit: { newText: 'nodes { $0 \\}' },
    });
  });

  it("shows the schema's description", async () => {
    const tab = await editor.openModule(joinModule('getAuthors(¦)'));
    expect(await tab.completions()).toMatchObject([
      { detail: 'ids: [ID!]!', documentation: { value: expect.stringContaining('At most 100.') } },
    ]);
  });
});
