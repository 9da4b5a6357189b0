import { expect, it } from '@jest/globals';
import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY, runCli } from '../../cli/test/support/cli.js';
import { writeProject } from '../../language-server/test/support/project.js';

const MODULES = join(REPOSITORY, 'tools/real-servers/node_modules');

it('graphql-codegen types a query with joins from what `schema` prints for the sample', async () => {
  const { status, stdout } = await runCli(REPOSITORY, ['schema', 'apps/gateway/src']);
  expect(status).toBe(0);
  const cwd = writeProject({
    'schema.graphql': stdout,
    'query.graphql': 'query Shelf { books { authors { country { name } } } }',
    'codegen.json': JSON.stringify({
      schema: 'schema.graphql',
      documents: 'query.graphql',
      generates: { 'types.ts': { plugins: ['typescript', 'typescript-operations'] } },
    }),
  });
  // It looks for its plugins from the working directory.
  symlinkSync(MODULES, join(cwd, 'node_modules'));
  execFileSync(join(MODULES, '.bin/graphql-codegen'), ['--config', 'codegen.json'], { cwd });
  expect(readFileSync(join(cwd, 'types.ts'), 'utf8')).toMatch(
    /ShelfQuery = .*books: Array<.*authors: Array<.*country\?: .*name: string/,
  );
});
