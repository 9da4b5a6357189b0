import { readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import { runCli } from '../../cli/test/support/cli.js';
import { problemsIn } from './support/problems.js';
import { writePackage } from './support/project.js';
import { IDD, RESOLVERS, TYPE_DEFS } from './support/sources.js';

const page = readFileSync(new URL('../../../docs/editor.md', import.meta.url), 'utf8');

const sources = [...page.matchAll(/^```ts\n(\/\/ (\S+)\n[^]*?)^```/gm)];
const runs = [...page.matchAll(/^```console\n\$ npx graphql-join (.*)\n([^]*?)^```/gm)];
const paths = /^```ts\n\[\n([^]*?),\n\];/m.exec(page)![1].split(',\n');

const folder = writePackage({
  'tsconfig.json': '{ "compilerOptions": { "paths": { "@acme/*": ["./libs/*/src"] } } }',
  ...Object.fromEntries(sources.map(([, text, name]) => [name, text])),
});

it.each(runs.map(([, command, output]) => [command, output]))(
  'the page has the output of %s',
  async (command, stdout) => {
    expect(await runCli(folder, command.split(' '))).toEqual({ status: 1, stdout, stderr: '' });
  },
);

it.each(paths)('the path %s is understood', async (path) => {
  const source = `import { join, resolve } from 'node:path';
    createJoinedSchema({ schemaFile: ${path}, ${TYPE_DEFS}, ${RESOLVERS} });`;
  expect(await problemsIn({ 'src/app.ts': source })).toEqual([IDD]);
});
