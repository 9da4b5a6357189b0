import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type RequestListener, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import { buildSchema } from 'graphql';
import { createHandler } from 'graphql-http/lib/use/http';
import { formatText } from '../src/check/formats.js';
import { loadProject } from '../src/load-project.js';
import { loadSchema } from '../src/load-schema.js';
import { REPOSITORY, cliPath, runCli } from './support/cli.js';
import {
  AUTHOR,
  MISSPELT,
  SDL,
  joinModule,
  moduleWith,
  writePackage,
} from '../../language-server/test/support/project.js';

const MESSAGE = 'Cannot query field "idd" on type "Author". Did you mean "id"?';
const broken = writePackage({
  'src/app.ts': joinModule(MISSPELT),
  'other/clean.ts': joinModule(AUTHOR),
});

async function withServer<Result>(
  listener: RequestListener,
  use: (url: string) => Promise<Result>,
) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    return await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`);
  } finally {
    server.close().closeAllConnections();
  }
}

describe('graphql-join check', () => {
  it('prints a code frame, without colour in a pipe, and exits with 1', async () => {
    expect(await runCli(broken, ['check'], { CI: 'true' })).toEqual({
      status: 1,
      stderr: '',
      stdout: `src/app.ts:8:55 error unknown-child-key in Book.author: ${MESSAGE}
  8 |       author: \`${MISSPELT}\`,
    |                                                       ^^^

Checked 2 joins: 1 error.
`,
    });
  });

  it('has colours for a terminal', async () => {
    expect(formatText((await loadProject([broken])).problems, true)).toContain('\x1b[31merror');
  });

  it('checks only the paths that it is given, and exits with 0', async () => {
    const stdout = 'Checked 1 join: no problems.\n';
    expect(await runCli(broken, ['check', 'other'])).toEqual({ status: 0, stdout, stderr: '' });
  });

  it('prints JSON, counted from 1', async () => {
    const { stdout } = await runCli(broken, ['check', '--format', 'json']);
    const place = { file: 'src/app.ts', line: 8, column: 55, endLine: 8, endColumn: 58 };
    expect(JSON.parse(stdout)).toEqual([
      { ...place, severity: 'error', code: 'unknown-child-key', message: MESSAGE },
    ]);
  });

  it("prints GitHub annotations, escaped and with paths from the repository's root", async () => {
    const folder = writePackage({
      'api/a,b.ts': joinModule('getAuthors(ids: $id) @batch(maxSize: "1%") { id }'),
    });
    const env = { GITHUB_WORKSPACE: folder };
    const { stdout } = await runCli(join(folder, 'api'), ['check', '--format=github'], env);
    expect(stdout).toBe(
      '::error file=api/a%2Cb.ts,line=8,endLine=8,col=53,endColumn=57,title=invalid-directive::' +
        '"maxSize" must be a whole number of at least 1, but got "1%25".\n',
    );
  });

  it('exits with 0 on warnings, and takes --schema from a server', async () => {
    const source = joinModule('getAuthor(id: $authorId) @unbatched');
    const folder = writePackage({ 'app.ts': source, 'upstream.graphql': undefined });
    const run = await withServer(createHandler({ schema: buildSchema(SDL) }), (url) =>
      runCli(folder, ['check', '--schema', url]),
    );
    expect(run).toMatchObject({ status: 0, stdout: expect.stringContaining('1 join: 1 warning.') });
  });

  it('counts what it could not check, and with --strict exits with 1 for it', async () => {
    const folder = writePackage({ 'a.ts': joinModule(AUTHOR), 'b.ts': moduleWith('f()') });
    expect(await runCli(folder, ['check'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Checked 1 join: 1 hint\.\n1 part could not be checked\.\n$/),
    });
    expect(await runCli(folder, ['check', '--strict', '--format=json'])).toMatchObject({
      status: 1,
      stderr: '1 part could not be checked, which --strict does not allow.\n',
    });
    expect(await runCli(folder, ['check', '--strict', 'b.ts'])).toMatchObject({ status: 1 });
    expect(await runCli(folder, ['check', '--strict', 'a.ts'])).toMatchObject({ status: 0 });
  });

  it('reports a constant in another file with the file that uses it', async () => {
    const folder = writePackage({
      'app.ts': moduleWith('A', { above: `import { A } from './a';` }),
      'a.ts': `export const A = '${MISSPELT}';`,
    });
    const { problems } = await loadProject([join(folder, 'app.ts')]);
    expect(problems.map(({ at }) => at.file.path)).toEqual([join(folder, 'a.ts')]);
  });

  it.each([
    ['no join', { 'app.ts': 'export {};' }, [], /Found no join/],
    [
      'no join that it can read',
      { 'app.ts': moduleWith('f()') },
      [],
      /not-checked[^]*Found no join/,
    ],
    ['no schema', { 'app.ts': joinModule(AUTHOR), 'upstream.graphql': undefined }, [], /no-schema/],
    ['a missing path', {}, ['nope'], /no file or folder "nope"/],
    ['a missing --schema', {}, ['--schema', 'nope'], /no schema file at/],
    ['an unknown format', {}, ['--format', 'xml'], /one of text, json, github, but got "xml"/],
    ['an unknown option', {}, ['--fix'], /Unknown option '--fix'/],
  ])('exits with 2 for %s', async (_, files, args, message) => {
    const { status, stdout, stderr } = await runCli(writePackage(files), ['check', ...args]);
    expect(status).toBe(2);
    expect(stdout + stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

describe('--schema with a URL', () => {
  it("names the cause, and not the URL's secrets", async () => {
    const refuse: RequestListener = (_, response) => response.writeHead(502).end('<html>');
    await withServer(refuse, (url) =>
      expect(loadSchema(`${url.replace('//', '//me:secret@')}?key=secret`)).rejects.toThrow(
        `Cannot introspect ${url}: it answered with HTTP 502 and no JSON.`,
      ),
    );
  });
});

describe('graphql-join', () => {
  it('has --help, also for each command', async () => {
    const { status, stdout } = await runCli(broken, ['--help']);
    expect(status).toBe(0);
    for (const name of ['check', 'lsp', 'suggest', 'explain'])
      expect(stdout).toContain(`graphql-join ${name} `);
    expect((await runCli(broken, ['check', '--help'])).stdout).not.toContain('lsp');
  });

  it("prints the package's version", async () => {
    const { version } = JSON.parse(readFileSync(join(REPOSITORY, 'package.json'), 'utf8'));
    expect((await runCli(broken, ['--version'])).stdout).toBe(`${version}\n`);
  });

  it.each([[[]], [['chek']], [['constructor']], [['lsp']]])('exits with 2 for %j', async (args) => {
    const stderr = expect.stringContaining('graphql-join');
    expect(await runCli(broken, args)).toEqual({ status: 2, stdout: '', stderr });
  });

  it('bundles one copy of graphql, and the licences of what it bundles', () => {
    expect(readFileSync(cliPath(), 'utf8').match(/Body must be a string/g)).toHaveLength(1);
    const licences = readFileSync(join(dirname(cliPath()), 'cli.LICENSES.txt'), 'utf8');
    for (const name of ['graphql', 'typescript', 'vscode-languageserver', 'yaml']) {
      expect(licences).toMatch(new RegExp(`^${name} \\d`, 'm'));
    }
  });
});
