import { expect, it } from '@jest/globals';
import { blocksOf } from '../../../libs/graphql-join/test/docs/support/page.js';
import { writeProject } from '../../language-server/test/support/project.js';
import { runCli } from './support/cli.js';

const PAGE = 'docs/suggest-and-explain.md';
const [sdl, query] = blocksOf(PAGE, 'graphql');
const sessions = blocksOf(PAGE, 'console').map((block) => {
  const [, command, output] = /^\$ npx graphql-join (.*)\n([^]*)$/.exec(block)!;
  return { command, output };
});

it.each(sessions)(`$command prints what ${PAGE} shows`, async ({ command, output }) => {
  const project = writeProject({
    'package.json': '{}',
    'upstream.graphql': sdl,
    'shelf.graphql': query,
    'joins.ts': sessions[0].output.replace(/^Left out.*/m, ''),
    'app.ts': blocksOf(PAGE, 'ts')[0],
  });
  const { status, stdout, stderr } = await runCli(project, command.split(' '));
  expect([status, stdout + stderr]).toEqual([0, output]);
});
