import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import { buildSchema, introspectionFromSchema } from 'graphql';
import { DiagnosticSeverity } from 'vscode-languageserver-protocol';
import { MAX_SCHEMA_BYTES, MAX_SOURCE_BYTES } from '../src/limits.js';
import { Editor } from './support/editor.js';
import { AUTHOR, MISSPELT, SDL, joinModule, moduleWith, writeProject } from './support/project.js';

const editor = new Editor();
const IDD = 'unknown-child-key: idd';

describe('ranges', () => {
  it('underlines exactly the misspelt name, as it is typed', async () => {
    const tab = await editor.openModule(joinModule(AUTHOR));
    expect(await tab.problems()).toEqual([]);
    await tab.replace('id }', 'idd }');
    expect(await tab.diagnostics()).toEqual([
      {
        range: { start: { line: 7, character: 54 }, end: { line: 7, character: 57 } },
        severity: DiagnosticSeverity.Error,
        source: 'graphql-join',
        code: 'unknown-child-key',
        message: 'Cannot query field "idd" on type "Author". Did you mean "id"?',
      },
    ]);
  });

  it.each([
    ['an escaped quote', String.raw`"getAuthors(ids: $ref) @let(ref: \"authorId\") { ref: idd }"`],
    ['an escaped line end', String.raw`'getAuthors(ids: $authorId)\n{ authorId: idd }'`],
    ['Unicode escapes', String.raw`'get\u0041uthors(ids: \x24authorId) { \u{61}uthorId: idd }'`],
    ['an escaped backtick', `\`# \\\`a\\\` \\\${b}\n${MISSPELT}\``],
    ['a line continuation', `'getAuthors(ids: $authorId) { authorId: \\\nidd }'`],
    ['characters outside the basic plane', `'# 📚 \\u{1F4DA}\\n${MISSPELT}'`],
    ['a concatenation', `'getAuthors(ids: $authorId) ' + ("{ authorId: " + 'idd }')`],
    ['a raw template', `String.raw\`# \\n is no line end here\n${MISSPELT}\``],
  ])('is exact after %s', async (_, expression) => {
    expect(await (await editor.openModule(moduleWith(expression))).problems()).toEqual([IDD]);
  });

  it.each(['\r\n', '\r'])('is exact with %j line ends', async (lineEnd) => {
    const source = joinModule('\ngetAuthors(ids: $authorId) {\n\n  authorId: idd\n}');
    const tab = await editor.openModule(source.replaceAll('\n', lineEnd));
    expect(await tab.problems()).toEqual([IDD]);
  });

  it('covers a name that is itself escaped or split', async () => {
    const tab = await editor.openModule(
      moduleWith(String.raw`'getAuthors(ids: $authorId) { authorId: \u0069' + 'd\x64 }'`),
    );
    expect(await tab.problems()).toEqual([String.raw`unknown-child-key: \u0069' + 'd\x64`]);
  });

  it('points into typeDefs and at the keys of resolvers', async () => {
    const tab = await editor.openModule(`GraphQLJoinModule.forRoot({
      schemaFile: 'upstream.graphql',
      typeDefs: 'extend type Book { author: Autor, editor: Author }',
      resolvers: { Bok: { a: 'x' }, Book: { author: '${AUTHOR}', 'editr': '${AUTHOR}' } },
      variables: { tenant: { type: 'Id!', from: () => 1 } },
    })`);
    expect(await tab.problems()).toEqual([
      'unknown-type: Autor',
      'missing-join: editor',
      'unknown-type: Bok',
      'undeclared-field: editr',
      'invalid-option: Id!',
    ]);
  });
});

describe('an unchanged join', () => {
  it('is checked again when its declaration or a variable changes', async () => {
    const options = `variables: { n: { type: 'Int!', from: () => 1 } },`;
    const join = 'books(after: $y, limit: $n) { id: authorId }';
    const field = 'Author.books(y: Int!): [Book!]!';
    const tab = await editor.openModule(joinModule(join, { field, options }));
    expect(await tab.problems()).toEqual([]);
    await tab.replace(`'Int!'`, `'ID!'`);
    expect(await tab.problems()).toEqual(['variable-type-mismatch: $n']);
    await tab.replace('y: Int!', 'y: Int');
    expect(await tab.problems()).toContain('nullable-parameter: Int');
    await tab.replace('extend type', '   extend type');
    expect(await tab.problems()).toContain('nullable-parameter: Int');
    await tab.replace('[Book!]!', '[Film!]!');
    expect(await tab.problems()).toContain('result-type-mismatch: books');
  });
});

describe('templates', () => {
  it('checks a constant, and points into its definition', async () => {
    const tab = await editor.openModule(
      joinModule('getAuthors(ids: $authorId) { ${KEYS} }', {
        above: `const KEYS = 'authorId: idd';`,
      }),
    );
    expect(await tab.diagnostics()).toMatchObject([{ range: { start: { line: 1 } } }]);
    expect(await tab.problems()).toEqual([IDD]);
  });

  it('gives a call one hint and no false error', async () => {
    const tab = await editor.openModule(
      joinModule('getAuthors(ids: ${a()}) { ${b()} }', { above: `const a = () => '$authorId';` }),
    );
    expect(await tab.problems()).toEqual(['not-checked: a()']);
    expect(await tab.diagnostics()).toMatchObject([{ severity: DiagnosticSeverity.Hint }]);
  });
});

describe('half-typed files', () => {
  const twoJoins = (first: string) => `import { GraphQLJoinModule } from 'nestjs-graphql-join';
GraphQLJoinModule.forRoot({
  schemaFile: 'upstream.graphql',
  resolvers: {
    Book: {
      editor: ${first}
      author: \`${MISSPELT}\`,
    },
  },
  typeDefs: \`
    extend type Book { author: Author, editor: Author }
  \`,
});`;

  it.each([
    ['malformed', `'getAuthors(ids: ',`, 'syntax-error: :'],
    ['an open string', `'getAuthors(`, 'syntax-error: ('],
    ['an open template', '`getAuthors(', 'syntax-error: ('],
    ['an open template of several lines', '`\n        getAuthors(', 'syntax-error: ('],
  ])('checks the other join when one is %s', async (_, first, problem) => {
    expect(await (await editor.openModule(twoJoins(first))).problems()).toEqual([problem, IDD]);
  });

  it('checks the joins of a file that does not parse', async () => {
    const source = joinModule(MISSPELT, { above: 'const broken = ;\nclass {' + '}' });
    const tab = await editor.openModule(source.replace(/},\s*},\s*}\);/, '') + 'function (');
    expect(await tab.problems()).toContain(IDD);
  });
});

describe('schema files', () => {
  const introspection = introspectionFromSchema(buildSchema(SDL));
  const utf16 = (text: string) => Buffer.from(text.replaceAll('\n', '\r\n'), 'utf16le');

  it.each([
    ['has a byte-order mark', `\ufeff${SDL}`],
    ['is UTF-16', utf16(`\ufeff${SDL}`)],
    ['is big-endian UTF-16', utf16(`\ufeff${SDL}`).swap16()],
    ['is UTF-16 with no mark', utf16(SDL)],
    ['is introspection JSON', JSON.stringify(introspection)],
    ['is JSON with "data", in UTF-16', utf16(`\ufeff${JSON.stringify({ data: introspection })}`)],
  ])('reads one that %s', async (_, content) => {
    const source = joinModule(`¦${MISSPELT}`);
    const tab = await editor.openModule(source, { 'upstream.graphql': content });
    expect(await tab.problems()).toEqual([IDD]);
    expect(await tab.hover()).toContain('Finds authors – by their ids.');
  });

  it('follows a regenerated schema with no edit and no file watcher', async () => {
    const tab = await editor.openModule(joinModule(AUTHOR));
    expect(await tab.problems()).toEqual([]);
    tab.writeBeside('upstream.graphql', SDL.replace('getAuthors(', 'findAuthors('));
    expect(await tab.problems(1)).toEqual(['unknown-root-field: getAuthors']);
  });

  it('says that the path is wrong, until the file appears', async () => {
    const tab = await editor.openModule(joinModule(AUTHOR).replace('upstream.', 'upstraem.'));
    expect(await tab.problems()).toEqual(['no-schema: upstraem.graphql']);
    expect((await tab.diagnostics())[0].message).toContain(join(tab.folder, 'upstraem.graphql'));
    tab.writeBeside('upstraem.graphql', SDL);
    expect(await tab.problems(0)).toEqual([]);
  });

  it.each([
    ['does not parse', 'type Query {\n  a: }', /upstream\.graphql:2:6\. Syntax Error/],
    ['names an unknown type', 'type Query { a: Nope }', /Unknown type: "Nope"/],
    ['has no Query', 'type Book { id: ID }', /no Query type/],
    ['is empty', '', /It is empty/],
    ['is cut-off JSON', '{ "data": {', /JSON/],
    ['is a failed introspection', '{ "errors": [{ "message": "Denied" }] }', /Denied/],
    ['is nested too deeply', `type Query { a: ${'['.repeat(50_000)}`, /nested too deeply/],
    ['is too large', SDL.padEnd(MAX_SCHEMA_BYTES + 1), /larger than 16 MiB/],
  ])('gives one diagnostic for a schema that %s', async (_, content, message) => {
    const tab = await editor.openModule(joinModule(AUTHOR), { 'upstream.graphql': content });
    expect(await tab.problems()).toEqual(['unreadable-schema: upstream.graphql']);
    expect((await tab.diagnostics())[0].message).toMatch(message);
  });

  it('gives each package of a workspace its own schema', async () => {
    const folder = writeProject({
      'package.json': '{}',
      'a/package.json': '{}',
      'a/upstream.graphql': SDL,
      'b/package.json': '{}',
      'b/upstream.graphql': SDL.replace('  authorId: ID\n', ''),
    });
    const a = await editor.open(folder, 'a/src/joins.ts', joinModule(AUTHOR));
    const b = await editor.open(folder, 'b/src/joins.ts', joinModule(AUTHOR));
    expect(await a.problems()).toEqual([]);
    expect(await b.problems()).toContain('unknown-variable: authorId');
  });
});

describe('several files', () => {
  const root = `GraphQLJoinModule.forRoot({
    schemaFile: 'upstream.graphql', typeDefs: 'extend type Book { author: Author }' });`;
  const feature = `GraphQLJoinModule.forFeature({ resolvers: { Book: { author: '${AUTHOR}' } } });`;

  it('notices a new file that holds the missing join', async () => {
    const tab = await editor.openModule(root);
    expect(await tab.problems()).toEqual(['missing-join: author']);
    tab.writeBeside('src/books/books.module.ts', feature);
    expect(await tab.problems(0)).toEqual([]);
  });

  it('rechecks one file when another is edited but not saved', async () => {
    const tab = await editor.openModule(root, { 'src/books.ts': feature });
    const other = await editor.open(tab.folder, 'src/books.ts');
    expect(await other.problems()).toEqual([]);
    await tab.replace('author: Author', 'writer: Author');
    expect(await other.problems(1)).toEqual(['undeclared-field: author']);
  });

  it('shows a mistake in a file of constants, when only that file is open', async () => {
    const folder = writeProject({
      'package.json': '{}',
      'upstream.graphql': SDL,
      'app.ts': moduleWith('AUTHOR', { above: `import { AUTHOR } from './strings.js';` }),
      'strings.ts': `export const AUTHOR = '${MISSPELT}';`,
    });
    expect(await (await editor.open(folder, 'strings.ts')).problems()).toEqual([IDD]);
  });
});

describe('keeping quiet', () => {
  it('reports nothing in a project with no joins', async () => {
    const source = `import { Join } from 'typeorm';
      GraphQLJoinModule.forRoot({ upstreams: {} });
      Other.forRoot({ resolvers: { Book: { author: 'nope(' } } });
      class A { @Join('a', 'b') c = ['¦'].join('') }`;
    const tab = await editor.openModule(source, { 'upstream.graphql': undefined });
    expect(await tab.problems()).toEqual([]);
    expect(await tab.completions()).toEqual([]);
    expect(await tab.tokens()).toEqual([]);
  });

  it('clears a file that is closed', async () => {
    const tab = await editor.openModule(joinModule(MISSPELT));
    expect(await tab.problems()).toEqual([IDD]);
    await tab.close();
    expect(await tab.problems(0)).toEqual([]);
  });

  it('clears a file that is deleted while it is open', async () => {
    const tab = await editor.openModule(joinModule(MISSPELT));
    expect(await tab.problems()).toEqual([IDD]);
    rmSync(tab.path);
    expect(await tab.problems(0)).toEqual([]);
  });
});

describe('limits', () => {
  it('gives one diagnostic for a source file that is too large', async () => {
    const tab = await editor.openModule(joinModule(MISSPELT).padEnd(MAX_SOURCE_BYTES + 1));
    expect(await tab.diagnostics()).toMatchObject([
      { code: 'file-too-large', message: expect.stringContaining('larger than 2 MiB') },
    ]);
  });

  it('gives one diagnostic for a string that is nested too deeply, and still answers', async () => {
    const tab = await editor.openModule(joinModule(`¦books(where: ${'{ _or: ['.repeat(20_000)}`));
    expect(await tab.problems()).toEqual(['too-deep: [']);
    expect(await tab.hover()).toContain('Query.books');
  });

  it('gives one diagnostic for code that is nested too deeply', async () => {
    const tab = await editor.openModule(moduleWith('['.repeat(50_000)));
    expect(await tab.diagnostics()).toMatchObject([{ code: 'too-deep' }]);
  });

  it.each(['x', ''])('gives a hint for constants that double %j without end', async (seed) => {
    const steps = Array.from({ length: 60 }, (_, n) => `const a${n + 1} = a${n} + a${n};`);
    const above = `const a0 = '${seed}'; ${steps.join('')}`;
    const tab = await editor.openModule(moduleWith('a60', { above }));
    expect(await tab.problems()).toEqual(['not-checked: a60']);
  });
});
