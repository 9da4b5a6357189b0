import { describe, expect, it } from '@jest/globals';
import { Editor } from './support/editor.js';
import { problemsIn } from './support/problems.js';
import { SDL } from './support/project.js';

const editor = new Editor();

const schema = `${SDL}
input AuthorFilter { name: String }
extend type Query { authors(where: AuthorFilter): [Author!]!  page(where: AuthorFilter): AuthorConnection }`;
const BY = '@filter(by: { authorId: { _in: $ids } })';
const FILTER = `authors(where: $author) ${BY} { ids: id }`;

const source = (text: string) => `GraphQLJoinModule.forRoot({
  schemaFile: 'upstream.graphql',
  variables: { tenant: { type: 'ID!', from } },
  typeDefs: 'extend input BookFilter { author: AuthorFilter }',
  resolvers: { BookFilter: { author: \`${text}\` } },
});`;
const openSource = (marked: string) => editor.openModule(marked, { 'upstream.graphql': schema });
const open = (text: string) => openSource(source(text));

describe('a filter', () => {
  it('is checked as it is typed', async () => {
    const tab = await open(FILTER);
    expect(await tab.problems()).toEqual([]);
    expect(await tab.inlayHints()).toMatchObject([{ label: '$ids from Author.id' }]);
    await tab.replace('authorId', 'authorID');
    expect(await tab.problems()).toEqual(['invalid-argument: authorID']);
  });

  it.each([
    ['¦', ['authors', 'page']],
    ['authors(where: $¦)', ['$author', '$tenant']],
    ['authors @¦', ['@filter', '@coerce', '@batch']],
    ['authors @filter(¦)', ['by', 'none']],
    ['authors @filter(by: { ¦', ['id', 'authorId', 'state']],
    ['authors @filter(by: { authorId: { _in: $¦ } }) { ids: id }', ['$ids', '$tenant']],
    ['authors @filter(by: {}, none: { id: { _eq: $¦ } }) { ids: id }', ['$tenant']],
    [`authors ${BY} { ¦ }`, ['ids: id', 'id', 'name']],
    [`authors ${BY} { ids: ¦ }`, ['id', 'name', 'born']],
    [`page ${BY} { ¦ }`, ['nodes { … }']],
  ])('is completed at %s', async (text, first) => {
    const labels = (await (await open(text)).completions()).map(({ label }) => label);
    expect(labels.slice(0, first.length)).toEqual(first);
  });

  it.each([
    ['$author', /\$author: AuthorFilter![^]*client's value for `author`/],
    ['$ids', /\$ids: \[ID!\]![^]*`Author\.id` in the rows that the search finds/],
    ['@filter', /by: BookFilter!, none: BookFilter/],
    ['authorId', /authorId: IdFilter/],
  ])('has a hover on %s', async (word, expected) => {
    expect(await (await open(FILTER.replace(word, () => `${word}¦`))).hover()).toMatch(expected);
  });

  it('has colours', async () => {
    expect((await (await open(FILTER)).tokens()).join(' ')).toContain(
      '@filter:decorator by:parameter authorId:parameter _in:parameter $ids:variable ids:variable id:property',
    );
  });

  it('is renamed with its variable', async () => {
    const tab = await openSource(source(FILTER).replace('{ author: `', '{ ¦author: `'));
    expect(await tab.rename('writer')).toEqual({
      'src/app.module.ts': source(FILTER).replace(/\bauthor\b/g, 'writer'),
    });
  });

  it('is no false error against the served schema', async () => {
    const files = {
      '.graphqlrc': 'schema: served.graphql',
      'served.graphql': `${schema} extend input BookFilter { author: AuthorFilter }`,
      'app.ts': source(FILTER).replace(/schemaFile.*/, ''),
    };
    expect(await problemsIn(files)).toEqual([]);
  });
});
