import { join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import { loadProject } from '../../cli/src/load-project.js';
import { Workspace } from '../src/project/workspace.js';
import { problemsIn } from './support/problems.js';
import { AUTHOR, MISSPELT, SDL, moduleWith, writePackage } from './support/project.js';
import {
  FEATURE,
  IDD,
  OPTIONS,
  PACKAGE,
  RESOLVERS,
  ROOT,
  SCHEMA_FILE,
  TYPE_DEFS,
} from './support/sources.js';

const CORE = `'nestjs-graphql-join/core'`;

describe('entry points', () => {
  it.each([
    `import { GraphQLJoinModule as Joins } from ${PACKAGE}; Joins.forRoot(${OPTIONS});`,
    `import * as joins from ${PACKAGE}; joins.GraphQLJoinModule.forRoot(${OPTIONS});`,
    `import { GraphQLJoinModule } from '@app/joins'; GraphQLJoinModule.forRoot(${OPTIONS});`,
    `const { GraphQLJoinModule: M } = require(${PACKAGE}); M.forRoot(${OPTIONS});`,
    `var joins = require(${CORE}); joins.createJoinedSchema(${OPTIONS});`,
    `import joins = require(${CORE}); joins.createJoinedSchema(${OPTIONS});`,
    `const { createJoinedSchema: create } = await import(${CORE}); create(${OPTIONS});`,
    `import Transform from ${CORE}; ${ROOT} new Transform({ ${TYPE_DEFS}, ${RESOLVERS} });`,
    `${ROOT} new GraphQLJoinTransform({ config: { typeDefs: 'type Book { author: Author }', ${RESOLVERS} } });`,
    `GraphQLJoinModule.forRootAsync({ useFactory: (config) => (${OPTIONS}) });`,
    `GraphQLJoinModule.forRootAsync({ async useFactory() { const a = () => { return 1 }; return ${OPTIONS}; } });`,
    `function useFactory() { return Promise.resolve(${OPTIONS}); } GraphQLJoinModule.forRootAsync({ useFactory });`,
    `const options = (url) => (${OPTIONS}); GraphQLJoinModule.forRoot(options('x'));`,
    `${ROOT} ${FEATURE}`,
  ])('finds the join in %s', async (source) => {
    expect(await problemsIn(source)).toEqual([IDD]);
  });

  it.each(['js', 'mjs', 'cjs', 'jsx', 'mts', 'cts', 'tsx'])(
    'reads .%s files',
    async (extension) => {
      expect(await problemsIn({ [`app.${extension}`]: ROOT + FEATURE })).toEqual([IDD]);
    },
  );

  it('reads on after a byte that is not UTF-8', async () => {
    const source = Buffer.from(`const café = 1; ${ROOT} ${FEATURE}`, 'latin1');
    expect(await problemsIn({ 'app.ts': source })).toEqual([IDD]);
  });

  it('is not fooled by a local name', async () => {
    const source = `import { createJoinedSchema } from ${CORE};
      function test(createJoinedSchema) { createJoinedSchema(${OPTIONS}); }`;
    expect(await problemsIn(source)).toEqual([]);
  });
});

describe('@Join', () => {
  const model = (header: string, args = '') => `import { Join as Link } from './barrel';
    ${header} { @Link('Author', '${MISSPELT}'${args}) author?: unknown }`;
  const problemsOf = (source: string) =>
    problemsIn({ 'app.ts': ROOT, 'barrel.ts': `export * from ${PACKAGE};`, 'book.ts': source });

  it.each([
    '@ObjectType() class Book',
    `@ObjectType({ description: 'A book' }) export class Book`,
    `@ObjectType('Book') class BookModel`,
    `import { InterfaceType as I } from '@nestjs/graphql'; @I() abstract class Work`,
  ])('takes the parent type from %s', async (header) => {
    expect(await problemsOf(model(header))).toEqual([IDD]);
  });

  it('points at the class, the name and the arguments', async () => {
    expect(await problemsOf(model('@ObjectType() class Bok'))).toContain('unknown-type: Bok');
    const book = (args: string) => problemsOf(model('@ObjectType() class Book', args));
    expect(await book(`, { name: 'title' }`)).toEqual(['invalid-type-defs: title']);
    expect(await book(`, { args: 'n: Int!', description: 'a"b' }`)).toEqual([
      IDD,
      'unused-parameter: n',
    ]);
  });

  it.each(['class Base', '@ObjectType({ isAbstract: true }) class Base'])(
    'gives a hint and no false error in %s',
    async (header) => {
      expect(await problemsOf(model(header))).toEqual(['not-checked: Link']);
    },
  );
});

describe('constants', () => {
  const text = `'${MISSPELT}'`;

  it.each([
    ['A', `const A = ${text} as const;`],
    ['A.b.c', `const A = Object.freeze({ b: { c: ${text} } } satisfies X);`],
    [`A['b']!`, `const B = { b: ${text} }, A = { ...B };`],
    ['b', `const { a: b } = { a: ${text} };`],
    ['A.B', `enum A { B = ${text} }`],
    ['`getAuthors(ids: [${N}]) { authorId: idd }`', 'const N = 10;'],
  ])('follows %s', async (expression, above) => {
    expect(await problemsIn(moduleWith(expression, { above }))).toEqual([IDD]);
  });

  it.each([
    [`import { B as A } from './b.js';`, { 'b.ts': `export const B = ${text};` }],
    [`import A from './b';`, { 'b/index.ts': `export default ${text};` }],
    [
      `import { A } from './b';`,
      {
        'b.ts': `export * from './b'; export * from './c';`,
        'c.js': `const C = ${text}; export { C as A };`,
      },
    ],
    [
      `import * as b from './b'; const A = b.B;`,
      { 'b.ts': `export { C as B } from './c';`, 'c.ts': `export const C = ${text};` },
    ],
    [`const { A } = require('./b');`, { 'b.js': `module.exports = { A: ${text} };` }],
    [`const A = require('./b.cjs').B;`, { 'b.cjs': `exports.B = ${text};` }],
    [`import b from './b.json'; const { A } = b;`, { 'b.json': `{ "A": "${MISSPELT}" }` }],
  ])('follows %s into another file', async (above, files) => {
    expect(await problemsIn({ 'app.ts': moduleWith('A', { above }), ...files })).toEqual([IDD]);
  });

  it('reads typeDefs from arrays, gql and parse', async () => {
    const source = `import gql from 'graphql-tag'; import { parse } from 'graphql';
      const more = [parse('extend type Book { b: Author }')];
      createJoinedSchema({ ${SCHEMA_FILE}, typeDefs: [gql\`extend type Book { a: Author }\`, ...more] });`;
    expect(await problemsIn(source)).toEqual(['missing-join: b', 'missing-join: a']);
  });

  it.each([
    `let A = ${text};`,
    `const A = flag ? ${text} : '';`,
    `const A = B, B = A;`,
    `import { A } from '@app/strings';`,
    `import { A } from './missing';`,
  ])('gives one hint for %s', async (above) => {
    expect(await problemsIn(moduleWith('A', { above }))).toEqual(['not-checked: A']);
  });

  it.each([
    ['load()', 'load()'],
    [`{ ${SCHEMA_FILE}, ...rest }`, '...rest'],
    [`{ ${SCHEMA_FILE}, typeDefs: read(), ${RESOLVERS} }`, 'read()'],
    [`{ ${SCHEMA_FILE}, ${TYPE_DEFS}, resolvers: { Book: { [name]: 'x' } } }`, '[name]'],
    [`{ ${SCHEMA_FILE}, ${TYPE_DEFS}, resolvers: { Book: build() } }`, 'build()'],
    [
      `{ ...base(), ${SCHEMA_FILE}, ${TYPE_DEFS}, resolvers: { Book: { author: 'getAuthors(ids: $t) { id }' } } }`,
      't',
    ],
  ])('gives one hint and no false error for the options %s', async (options, unknown) => {
    expect(await problemsIn(`createJoinedSchema(${options})`)).toEqual([`not-checked: ${unknown}`]);
  });
});

describe('which schema', () => {
  const OTHER = SDL.replace('type Author { id', 'type Author { idd: ID id');
  const root = (file: string, more = '') =>
    `GraphQLJoinModule.forRoot({ schemaFile: '${file}', ${more} });`;

  it('takes that of the nearest forRoot', async () => {
    const apps = { 'other.graphql': OTHER, 'a/app.ts': ROOT, 'b/app.ts': root('other.graphql') };
    expect(await problemsIn({ ...apps, 'a/books/books.ts': FEATURE })).toEqual([IDD]);
    expect(await problemsIn({ ...apps, 'b/books/books.ts': FEATURE })).toEqual([]);
  });

  it("prefers the app's forRoot to a test's", async () => {
    const files = {
      'app.ts': ROOT,
      'books/books.spec.ts': root('nope'),
      'books/books.ts': FEATURE,
    };
    expect(await problemsIn(files)).toEqual([IDD]);
  });

  it('takes that of the endpoint that a feature names', async () => {
    const app = root('upstream.graphql', `path: '/a'`) + root('other.graphql', `path: '/b'`);
    const at = (path: string) =>
      problemsIn({
        'other.graphql': OTHER,
        'app.ts': app + FEATURE.replace('({', `({ path: '${path}',`),
      });
    expect([await at('a'), await at('/b')]).toEqual([[IDD], []]);
  });

  it('understands a path that starts at the working directory', async () => {
    const source = `import { join } from 'node:path';
      createJoinedSchema(${OPTIONS.replace(`'upstream.graphql'`, `join(process.cwd(), 'a', 'b.gql')`)});`;
    expect(await problemsIn({ 'app.ts': source, 'a/b.gql': SDL })).toEqual([IDD]);
  });

  it.each([
    ['.graphqlrc.yml', 'schema: upstream.graphql'],
    ['.graphqlrc', '{ "schema": ["https://example.com/graphql", "./*.graphql"] }'],
    ['src/graphql.config.json', '\ufeff{\r\n\t"schema": "../upstream.graphql"\r\n}'],
    ['package.json', '{ "graphql": { "schema": { "upstream.graphql": {} } } }'],
    [
      'graphql.config.yaml',
      'projects:\n  a: { schema: a, include: lib/** }\n  b: { schema: upstream.graphql, include: src/** }',
    ],
  ])('falls back on %s', async (name, content) => {
    expect(await problemsIn({ 'src/app.ts': FEATURE, [name]: content })).toEqual([IDD]);
  });

  it.each([
    [{}, /Set the schemaFile option/],
    [{ 'graphql.config.js': 'throw new Error()' }, /YAML or JSON/],
    [{ '.graphqlrc.yml': 'schema: https://example.com/graphql' }, /names no local schema file/],
    [{ '.graphqlrc.yml': 'schema: [' }, /Cannot read .*graphqlrc\.yml/],
    [{ '.graphqlrc.yml': 'schema: nope.graphql' }, /no schema file at .*nope\.graphql/],
  ])('says why there is none with %j', async (files, message) => {
    const { problems } = await loadProject([writePackage({ 'app.ts': FEATURE, ...files })]);
    expect(problems).toMatchObject([
      { code: 'no-schema', message: expect.stringMatching(message) },
    ]);
  });

  it('does not rebuild it on a keystroke', () => {
    const path = join(writePackage(), 'app.ts');
    const workspace = new Workspace({ folders: [] });
    const [before, after] = [AUTHOR, MISSPELT].map((text) => {
      workspace.files.open(path, moduleWith(`'${text}'`));
      return workspace.analysesOf([path])[0].configs[0].checked;
    });
    expect([before.diagnostics.length, after.diagnostics.length]).toEqual([0, 1]);
    expect(after.schema).toBe(before.schema);
  });
});

describe('joins spread over files', () => {
  const declares = `GraphQLJoinModule.forRoot({ ${SCHEMA_FILE}, ${TYPE_DEFS} });`;
  const joins = `GraphQLJoinModule.forFeature({ resolvers: { Book: { author: '${AUTHOR}' } } });`;

  it('matches a declaration in one with its join in another', async () => {
    expect(await problemsIn({ 'app.ts': declares, 'books/books.ts': joins })).toEqual([]);
  });

  it('reports a join that two files give', async () => {
    const files = { 'app.ts': declares, 'a.ts': joins, 'b.ts': joins };
    expect(await problemsIn(files)).toEqual(['duplicate-join: author']);
  });

  it('leaves out what git ignores, and node_modules', async () => {
    const copies = { 'dist/a.js': joins, 'src/a.gen.ts': joins, 'node_modules/a/a.js': joins };
    const ignores = { '.gitignore': 'dist/\r\n*.gen.ts', 'src/.gitignore': '!b.gen.ts' };
    expect(
      await problemsIn({ 'app.ts': declares, 'src/b.gen.ts': joins, ...copies, ...ignores }),
    ).toEqual([]);
  });
});
