import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import { loadProject } from '../../cli/src/load-project.js';
import { messagesIn, problemsIn } from './support/problems.js';
import { AUTHOR, MISSPELT, SDL, moduleWith, writePackage } from './support/project.js';
import {
  IDD,
  OPTIONS,
  PACKAGE,
  RESOLVERS,
  ROOT,
  SCHEMA_FILE,
  TYPE_DEFS,
} from './support/sources.js';

const STRINGS = `export const A = '${MISSPELT}';`;
const importing = (specifier: string) =>
  moduleWith('A', { above: `import { A } from '${specifier}';` });
const tsconfig = (compilerOptions: object, rest = {}) =>
  JSON.stringify({ ...rest, compilerOptions });

describe('a constant that is imported', () => {
  const paths = { '@app/*': ['./libs/*'] };

  it.each([
    ['paths', '@app/a', { 'tsconfig.json': tsconfig({ paths }) }],
    ['baseUrl', 'libs/a', { 'tsconfig.json': tsconfig({ baseUrl: '.' }) }],
    ['jsconfig', '@app/a/index.js', { 'jsconfig.json': tsconfig({ paths }) }],
    ['imports', '#a', { 'package.json': '{ "imports": { "#a": "./libs/a/index.js" } }' }],
    [
      'extends, with comments',
      '@app/a',
      {
        'src/tsconfig.json': '{ /* app */ "extends": ["../config/base"], }',
        'config/base.json': tsconfig({ baseUrl: '..', paths }),
      },
    ],
    [
      'a tsconfig.app.json',
      '~a',
      {
        'src/tsconfig.json': '{}',
        'src/tsconfig.app.json': tsconfig({ paths: { '~a': ['../libs/a'] } }),
      },
    ],
    [
      'a barrel of aliases',
      '@app/all',
      {
        'tsconfig.json': tsconfig({ paths }),
        'libs/all.ts': `export * from 'rxjs'; export * from './none'; export * from '@app/a';`,
      },
    ],
  ])('is followed through %s', async (_, specifier, files) => {
    const sources = { 'src/app.ts': importing(specifier), 'libs/a/index.ts': STRINGS };
    expect(await problemsIn({ ...sources, ...files })).toEqual([IDD]);
  });

  const built = { 'a/dist/index.d.ts': `export declare const A = "";`, 'a/dist/index.js': '' };
  describe.each([true, false])('from a workspace package (linked: %s)', (isLinked) => {
    it.each([
      ['names its source', '@acme/a', { main: 'src/index.ts' }, {}],
      ['is built', '@acme/a', { main: 'dist/index.js', types: 'dist/index.d.ts' }, built],
      ['is not built yet', '@acme/a', { main: 'build/cjs/index.js' }, {}],
      [
        'has exports',
        '@acme/a/joins',
        { exports: { './joins': { require: './dist/index.js' } } },
        built,
      ],
    ])('is found in the source when that %s', async (_, specifier, manifest, files) => {
      const folder = writePackage({
        'app/package.json': '{}',
        'app/app.ts': importing(specifier),
        'a/package.json': JSON.stringify({ name: '@acme/a', ...manifest }),
        'a/src/index.ts': STRINGS,
        ...files,
      });
      mkdirSync(join(folder, 'node_modules/@acme'), { recursive: true });
      if (isLinked)
        symlinkSync(join(folder, 'a'), join(folder, 'node_modules/@acme/a'), 'junction');
      const { problems } = await loadProject([join(folder, 'app')]);
      expect(problems.map(({ code, at }) => [code, at.file.path])).toEqual([
        ['unknown-child-key', join(folder, 'a/src/index.ts')],
      ]);
    });
  });
});

describe("the library's exports", () => {
  const problemsWith = (barrel: string, imported: string, name: string) =>
    problemsIn({
      'tsconfig.json': tsconfig({ paths: { '@app/common': ['./common/index.ts'] } }),
      'common/index.ts': `export * from '@nestjs/graphql'; export * from './inner';`,
      'common/inner.ts': barrel,
      'app.ts': ROOT,
      'book.ts': `import ${imported} from '@app/common';
        @ObjectType() class Book { @${name}('Author', '${MISSPELT}') author }`,
    });

  it.each([
    [`export * from ${PACKAGE};`, '{ Join }', 'Join'],
    [`export { Join } from ${PACKAGE};`, '* as common', 'common.Join'],
    [`export { Join as Link } from ${PACKAGE};`, '{ Link }', 'Link'],
    [`import { Join } from ${PACKAGE}; export const Link = Join;`, '{ Link as To }', 'To'],
  ])('are known through a barrel with %s', async (...source) => {
    expect(await problemsWith(...source)).toEqual([IDD]);
  });

  it('are known in a class that extends the module', async () => {
    const source = `class Joins extends GraphQLJoinModule {} Joins.forRoot(${OPTIONS});`;
    expect(await problemsIn(source)).toEqual([IDD]);
  });

  it('are known in a copy of its source under an alias', async () => {
    const files = {
      'tsconfig.json': tsconfig({ paths: { '@app/joins': ['./joins.ts'] } }),
      'joins.ts': 'export class GraphQLJoinModule { static forRoot(options) {} }',
      'app.ts': `import { GraphQLJoinModule } from '@app/joins'; GraphQLJoinModule.forRoot(${OPTIONS});`,
    };
    expect(await problemsIn(files)).toEqual([IDD]);
  });
});

describe('forRootAsync', () => {
  const method = `createGraphQLJoinOptions() { return ${OPTIONS}; }`;
  const config = `export const Options = registerAs('joins', () => (${OPTIONS}));`;

  it.each([
    ['{ useClass: Options }', `export class Options { ${method} }`],
    [
      '{ useExisting: Options }',
      `class Base { async ${method} } export class Options extends Base {}`,
    ],
    [
      '{ useClass: Options }',
      `export class Options {
        private readonly all = { ${TYPE_DEFS}, ${SCHEMA_FILE} };
        static get joins() { return { ${RESOLVERS} }; }
        createGraphQLJoinOptions = () => ({ ...this.all, ...Options.joins });
      }`,
    ],
    [
      '{ useClass: Options }',
      `const config = registerAs('joins', () => (${OPTIONS}));
      export class Options {
        constructor(@Inject(config.KEY) private config) {}
        createGraphQLJoinOptions() { return this.config; }
      }`,
    ],
    ['Options.asProvider()', config],
    ['{ ...Options.asProvider() }', config],
    ['{ inject: [Other, Options.KEY], useFactory: (_, options) => ({ ...options }) }', config],
    [
      '{ inject: [Options], useFactory: (service) => service.joins() }',
      `export class Options { joins() { return ${OPTIONS}; } }`,
    ],
  ])('is followed through %s', async (options, source) => {
    const app = `import { Options } from './options'; GraphQLJoinModule.forRootAsync(${options});`;
    expect(await problemsIn({ 'app.ts': app, 'options.ts': source })).toEqual([IDD]);
  });
});

describe('paths', () => {
  const above = `import path, { dirname, join, resolve } from 'node:path';
    import fs, { readFileSync } from 'node:fs';
    import { fileURLToPath } from 'node:url';
    const name = 'upstream';
    const fromRoot = (file) => join(__dirname, '..', file);
    const read = (file, folder = 'src/') => readFileSync(fromRoot(folder + file), 'utf8');`;

  it.each([
    `resolve('upstream.graphql')`,
    `path.resolve('a', __dirname, '..', 'upstream.graphql')`,
    `join(__dirname, '/../upstream.graphql')`,
    '`${__dirname}/../${name}.graphql`',
    '`${process.cwd()}/upstream.graphql`',
    `join(import.meta.dirname, '../upstream.graphql')`,
    `join(dirname(fileURLToPath(import.meta.url)), '../upstream.graphql')`,
    `fileURLToPath(new URL('../upstream.graphql', import.meta.url))`,
    `new URL('../upstream.graphql', import.meta.url).pathname`,
    `require('path').join(__filename, '../../upstream.graphql')`,
    `isProduction ? undefined : 'upstream.graphql'`,
    `fromRoot('upstream.graphql')`,
    `config.get('SCHEMA', 'upstream.graphql')`,
    `process.env.SCHEMA ?? 'upstream.graphql'`,
    `undefined, ...(isLocal && { ${SCHEMA_FILE} })`,
  ])('finds the schemaFile %s', async (path) => {
    const source = `${above} createJoinedSchema({ schemaFile: ${path}, ${TYPE_DEFS}, ${RESOLVERS} });`;
    expect(await problemsIn({ 'src/app.ts': source })).toEqual([IDD]);
  });

  it('takes __dirname for the folder that the compiler writes to, too', async () => {
    const source = `${above} createJoinedSchema({ schemaFile: join(__dirname, '../../upstream.graphql'), ${TYPE_DEFS}, ${RESOLVERS} });`;
    const files = { 'tsconfig.json': tsconfig({ outDir: 'dist' }), 'src/app.ts': source };
    expect(await problemsIn(files)).toEqual([IDD]);
  });

  it("takes a path from the workspace's root when the app's package has no such file", async () => {
    const app = `createJoinedSchema(${OPTIONS.replace('upstream', 'apps/a/own')});`;
    const files = { 'apps/a/package.json': '{}', 'apps/a/own.graphql': SDL, 'apps/a/app.ts': app };
    expect(await problemsIn(files)).toEqual([IDD]);
  });

  it.each([
    `readFileSync(join(__dirname, 'joins.graphql'), 'utf8')`,
    `[fs.readFileSync('src/joins.graphql').toString()]`,
    `gql(await fs.promises.readFile(new URL('joins.graphql', import.meta.url), 'utf8'))`,
    `load()`,
    `read('joins.graphql')`,
    `imported`,
  ])('reads typeDefs from %s, and reports in that file', async (typeDefs) => {
    const folder = writePackage({
      'src/joins.graphql': '# "a\\b"\r\nextend type Book {\r\n  author: Autor\r\n}',
      'src/app.ts': `${above} import imported from './joins.graphql';
        const load = () => readFileSync('src/joins.graphql', 'utf8');
        createJoinedSchema({ ${SCHEMA_FILE}, typeDefs: ${typeDefs}, resolvers: { Book: { author: '${AUTHOR}' } } });`,
    });
    const [{ code, at }, ...rest] = (await loadProject([folder])).problems;
    expect([code, at.file.path, at.file.text.slice(at.start, at.end), rest]).toEqual([
      'unknown-type',
      join(folder, 'src/joins.graphql'),
      'Autor',
      [],
    ]);
  });
});

describe('a hint', () => {
  it.each([
    [
      moduleWith('A', { above: `let A = '';` }),
      /"A" may be assigned again\. Declare it with const/,
    ],
    [moduleWith(`a ? '' : ''`), /depends on a condition/],
    [moduleWith('load()'), /result of a call/],
    [moduleWith('process.env.A'), /computed when the app runs/],
    [moduleWith('f(1)', { above: 'const f = (n) => [f(n), f(n)][0];' }), /result of a call/],
    [
      'const typeDefs = []; typeDefs.push(a); createJoinedSchema({ typeDefs });',
      /changes "typeDefs"/,
    ],
    [
      'const all = { B: {} }; all.B.a = b; createJoinedSchema({ resolvers: all });',
      /changes "all"/,
    ],
    [moduleWith('7'), /is not a string/],
    [importing('@app/nope'), /"@app\/nope" cannot be found\. .*"paths"/],
    [importing('./empty'), /"\.\/empty" does not export "A"/],
    [importing('installed'), /package "installed", whose source is not in the workspace/],
    [
      `export const wrap = (options) => GraphQLJoinModule.forFeature(options);`,
      /"options" is a parameter/,
    ],
    [
      `GraphQLJoinModule.forRootAsync({ useExisting: 'TOKEN' });`,
      /createGraphQLJoinOptions method/,
    ],
    [`GraphQLJoinModule.forRootAsync({ useFactory() {} });`, /no function that gives the options/],
    [`createJoinedSchema({ typeDefs: readFileSync('nope.gql') });`, /no file at .*nope\.gql/],
    [
      `import { Join } from ${PACKAGE}; const Link = (a) => Join(a, 'b');`,
      /Join is called in code/,
    ],
    [
      `import { Join } from 'installed'; @ObjectType() class Book { @Join('A', 'b') c }`,
      /may be the library's @Join, but .*"installed"/,
    ],
  ])('gives the reason for %s', async (source, reason) => {
    const others = { 'empty.ts': 'export {};', 'node_modules/installed/index.js': STRINGS };
    expect(await messagesIn({ 'app.ts': source, ...others })).toEqual([
      expect.stringMatching(reason),
    ]);
  });

  it('says why a schemaFile cannot be read', async () => {
    const source = `createJoinedSchema({ schemaFile: config.get('file'), ${TYPE_DEFS} });`;
    expect(await problemsIn(source)).toEqual([`no-schema: config.get('file')`]);
    expect((await messagesIn(source))[0]).toMatch(/schemaFile cannot be read: .* call/);
  });
});
