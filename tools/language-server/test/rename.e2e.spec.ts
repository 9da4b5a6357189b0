import { describe, expect, it } from '@jest/globals';
import { Editor } from './support/editor.js';
import { AUTHOR, joinModule, moduleWith } from './support/project.js';
import { PACKAGE, ROOT, SCHEMA_FILE } from './support/sources.js';

const editor = new Editor();

describe('a field that is spread over files', () => {
  const app = `GraphQLJoinModule.forRoot({
    ${SCHEMA_FILE},
    typeDefs: readFileSync('joins.graphql', 'utf8'),
    hide: ['Book.author', 'Film.author'],
    resolvers: { Film: { author: '${AUTHOR}' } },
  });`;
  const files = {
    'joins.graphql': 'extend type Book { author: Author }\nextend type Film { author: Author }',
    'src/books.ts': `const author = '${AUTHOR}';
      GraphQLJoinModule.forFeature({ resolvers: { Book: { author } } });`,
  };
  const open = () => editor.openModule(app.replace('Book.author', 'Book.au¦thor'), files);

  it('has its references found, and not those of a namesake', async () => {
    const tab = await open();
    const uses = [
      `src/app.module.ts: hide: ['Book.«author»', 'Film.author'],`,
      'src/books.ts: GraphQLJoinModule.forFeature({ resolvers: { Book: { «author» } } });',
    ];
    expect(await tab.references(false)).toEqual(uses);
    expect(await tab.references()).toEqual([
      'joins.graphql: extend type Book { «author»: Author }',
      ...uses,
    ]);
  });

  it('is renamed in each, also from the .graphql file', async () => {
    const renamed = {
      'joins.graphql': files['joins.graphql'].replace('author', 'writer'),
      'src/app.module.ts': app.replace('Book.author', 'Book.writer'),
      'src/books.ts': files['src/books.ts'].replace('{ author }', '{ writer: author }'),
    };
    const tab = await open();
    expect(await tab.rename('writer')).toEqual(renamed);
    const marked = files['joins.graphql'].replace('author', '¦author');
    const sdl = await editor.open(tab.folder, 'joins.graphql', marked);
    expect(await sdl.rename('writer')).toEqual(renamed);
  });

  it('has its diagnostics in the .graphql file, open or not', async () => {
    const faulty = files['joins.graphql'].replace('Author', 'Autor');
    const tab = await editor.openModule(app, { ...files, 'joins.graphql': faulty });
    await tab.problems();
    await tab.hover();
    const uri = tab.uri.replace('src/app.module.ts', 'joins.graphql');
    expect(editor.published.get(uri)?.diagnostics).toMatchObject([{ code: 'unknown-type' }]);
    const sdl = await editor.open(tab.folder, 'joins.graphql');
    await sdl.fix('Change to "Author"');
    expect(await sdl.problems(0)).toEqual([]);
  });
});

describe('rename', () => {
  const renamed = async (marked: string, files = {}) =>
    (await (await editor.openModule(marked, files)).rename('writer'))['src/app.module.ts'];

  it("takes an interface's heirs along", async () => {
    const source = joinModule(AUTHOR, { field: 'Work.author: Author' }).replace(
      'Work: {',
      `Film: { 'author': load() }, Work: {`,
    );
    expect(await renamed(source.replace('{ author', '{ ¦author'))).toBe(
      source.replace(/\bauthor\b/g, 'writer'),
    );
  });

  it.each([
    [`@Join('Author', '${AUTHOR}') ¦author`],
    [`@Join('Author', '${AUTHOR}', { name: '¦author' }) other`],
  ])('works on %s', async (member) => {
    const source = `import { Join } from ${PACKAGE}; ${ROOT} @ObjectType() class Book { ${member} }`;
    expect(await renamed(source)).toBe(source.replace('¦author', 'writer'));
  });

  const atKey = (source: string) => source.replace('  author:', '  ¦author:');

  it.each([
    ['a b', atKey(joinModule(AUTHOR)), /no GraphQL name/],
    ['title', atKey(joinModule(AUTHOR)), /"Book" already has a field "title"/],
    [
      'writer',
      atKey(joinModule(AUTHOR)).replace('{ author', '{ au${"t"}hor'),
      /from pieces at .*:5/,
    ],
    [
      'writer',
      atKey(joinModule(AUTHOR)).replace(/typeDefs: .*/, 'typeDefs: load(),'),
      /may also be in/,
    ],
  ])('to %s is refused with the reason', async (name, source, reason) => {
    await expect((await editor.openModule(source)).rename(name)).rejects.toThrow(reason);
  });

  it('leaves other names to TypeScript', async () => {
    const tab = await editor.openModule(moduleWith('¦A', { above: `const A = '${AUTHOR}';` }));
    expect(await tab.prepareRename()).toBeNull();
    expect(await tab.references()).toEqual([]);
  });
});

describe('a name in hide, expose or decorators', () => {
  const open = (options: string) => editor.openModule(joinModule(AUTHOR, { options }));

  it('is completed', async () => {
    const tab = await open(`hide: ['Book.¦'],`);
    const labels = (await tab.completions()).map(({ label }) => label);
    expect(labels).toEqual(expect.arrayContaining(['Book.isbn', 'Book.author', 'Book.*']));
    expect(labels).not.toContain('Query.books');
    await tab.complete('Book.isbn');
    expect(await tab.problems()).toEqual([]);
  });

  it('has a hover, a definition and a fix', async () => {
    const tab = await open(`decorators: { 'Book.author¦Id': [], 'Query.bokks': [] },`);
    expect(await tab.hover()).toContain('Who wrote it.');
    expect(await tab.definition()).toBe('upstream.graphql: «authorId»: ID');
    await tab.fix('Change to "Query.books"');
    expect(await tab.problems()).toEqual([]);
  });
});
