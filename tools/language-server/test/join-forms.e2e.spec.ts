import { describe, expect, it } from '@jest/globals';
import { Editor } from './support/editor.js';
import { SDL, joinModule, moduleWith } from './support/project.js';

const editor = new Editor();

const schema = `${SDL}
type Shop { owner: Ref  authors(ids: [ID!]!): [Author!]!  author(id: ID!): Found }
type Found { data: Meta }
input Ask { id: ID!  tags: [ID!]! }
extend type Query { shop: Shop!  find(id: ID!): Found  quotes(asks: [Ask!]!): [Author!]! }`;

const open = (text: string, field?: string) =>
  editor.openModule(joinModule(text, { field }), { 'upstream.graphql': schema });
const labels = async (text: string, field?: string) =>
  (await (await open(text, field)).completions()).map(({ label }) => label);

const NAME = 'Book.authorName: String';
const GID = '@format(gid: "gid://a/{{x}}/{authorId}")';

describe('completion', () => {
  it.each([
    ['find(id: $id) @unbatched @pick(path: "¦")', ['data']],
    ['find(id: $id) @unbatched @pick(path: "data.¦', ['author']],
    ['getAuthors(ids: $authorId) @pick(path: "¦") { authorId: id }', ['id', 'name', 'born']],
    ['allAuthors(ids: $id) @pick(path: "¦") { nodes { id } }', ['id', 'name', 'born']],
    ['allAuthors(ids: $id) @pick(path: "node.¦") { edges { node { id', ['id', 'name', 'born']],
    ['shop @unbatched @pick(path: "¦") { author(id: $id) }', ['data']],
    [
      'allAuthors(ids: $id) @pick(path: "name") { ¦ }',
      ['nodes { … }', 'edges { … }', 'pageInfo { … }'],
    ],
    ['shop { authors(¦) }', ['ids']],
    ['getAuthors @format(a: "x/{meta.¦}")', ['author']],
    ['getAuthors @format(a: "x/{{¦")', []],
  ])('at %s', async (text, expected) => {
    expect(await labels(text, NAME)).toEqual(expected);
  });

  it.each([
    ['getAuthors(ids: $authorId) @pick(path: "name") { ¦ }', 'authorId: id', NAME],
    [`getAuthors(ids: $¦) ${GID}`, '$gid', undefined],
    [`getAuthors(ids: $gid) ${GID} { ¦ }`, 'gid: id', undefined],
    ['getAuthors @let(ref: "meta.author.id") @format(a: "x/{¦")', 'ref', undefined],
    ['shop { ¦ }', 'authors(…)', undefined],
    ['shop @positional { ¦ }', 'authors(…)', undefined],
    ['shop { authors(ids: $¦) }', '$id', undefined],
    ['shop { authors(ids: $authorId) { ¦ } }', 'authorId: id', undefined],
    ['quotes(asks: [{ id: $id, tags: $¦ }]) { id }', '$id', undefined],
  ])('at %s starts with %s', async (text, first, field) => {
    expect((await labels(text, field))[0]).toBe(first);
  });

  it('offers no keys where rows are not matched by them', async () => {
    expect(await labels('getAuthors(ids: $authorId) @positional { ¦ }')).toEqual([]);
  });

  it('opens the parentheses of @format', async () => {
    const tab = await open('getAuthors @fo¦');
    await tab.complete('@format');
    expect(tab.text).toContain('getAuthors @format()');
  });
});

describe('hover', () => {
  it.each([
    [
      `getAuthors(ids: $g¦id) ${GID} { gid: id }`,
      /\$gid: \[String!\]![^]*"gid:\/\/a\/\{\{x\}\}\/\{Book\.authorId\}"/,
    ],
    ['getAuthors @format(a: "{author¦Id}")', /Book\.authorId: ID[^]*Who wrote it/],
    ['getAuthors(ids: $authorId) @pick(path: "bo¦rn") { authorId: id }', /Author\.born: Int/],
    ['getAuthors(ids: $authorId) @posi¦tional', /nth item/],
    ['getAuthors @batch(max¦Rows: 5)', /most rows/],
    ['shop { authors(ids: $author¦Id) { authorId: id } }', /\$authorId: \[ID!\]!/],
    ['quotes(asks: [{ id: $id, tags: $author¦Ids }]) { id }', /repeats for each distinct tuple/],
  ])('at %s', async (text, expected) => {
    expect(await (await open(text)).hover()).toMatch(expected);
  });
});

it('colours the names inside @format and @pick', async () => {
  const tab = await open(
    'shop @format(a: "x/{meta.author.id}") @pick(path: "name") { authors(ids: $a) { a: id } }',
    NAME,
  );
  expect(await tab.problems()).toEqual([]);
  expect((await tab.tokens()).join(' ')).toContain(
    'shop:function @format:decorator a:variable meta:variable author:property id:property ' +
      '@pick:decorator path:parameter name:property authors:property ids:parameter $a:variable',
  );
});

it.each([
  [`getAuthors(ids: $gid) ${GID} { gid: id }`, '"gid://a/{{x}}/{Book.authorId}" = Author.id'],
  ['getAuthors(ids: $authorId) @positional', 'nth key = nth item'],
])('shows what %s matches', async (text, label) => {
  expect(await (await open(text)).inlayHints()).toMatchObject([{ label }]);
});

describe("a computed field's selectionSet", () => {
  const openComputed = (text: string) =>
    editor.openModule(
      moduleWith(`{ selectionSet: '${text}', resolve: () => '' }`, { field: 'Book.label: String' }),
    );

  it('has completion, hover and colours', async () => {
    const inner = await openComputed('{ title meta { ¦ } }');
    expect((await inner.completions()).map(({ label }) => label)).toEqual(['author { … }']);
    const tab = await openComputed('{ title author¦Id }');
    expect(await tab.problems()).toEqual([]);
    expect(await tab.hover()).toContain('Who wrote it.');
    expect((await tab.tokens()).slice(-2)).toEqual(['title:property', 'authorId:property']);
  });
});
