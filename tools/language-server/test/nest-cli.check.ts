// Run by .ci/steps/nest-workspace.sh, which installs the Nest CLI.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe } from '@jest/globals';
import { REPOSITORY } from '../../cli/test/support/cli.js';
import { Editor } from './support/editor.js';
import { type Monorepo, SCHEMA_FILES, itWorksIn, wiringFor } from './support/monorepo.js';
import { writeProject } from './support/project.js';

const NEST = join(REPOSITORY, 'tools/compat/node_modules/.bin/nest');
// A new project would install these for itself.
const SCHEMATICS = join(REPOSITORY, 'tools/compat/node_modules/@nestjs/cli/node_modules');

const modules = {
  store: 'apps/store/src/app.module.ts',
  market: 'apps/market/src/market.module.ts',
  books: 'libs/books/src/books.module.ts',
  sellers: 'libs/sellers/src/sellers.module.ts',
  shared: 'libs/shared/src/shared.module.ts',
};

describe('a workspace that the Nest CLI made', () => {
  let monorepo: Monorepo;

  beforeAll(() => {
    const parent = writeProject({});
    const folder = join(parent, 'store');
    // `generate app` has no flag to skip its install, and under NODE_ENV=test it moves no files.
    const env = { ...process.env, npm_config_dry_run: 'true', NODE_PATH: SCHEMATICS, NODE_ENV: '' };
    const nest = (cwd: string, line: string) =>
      execFileSync(NEST, line.split(' '), { cwd, env, stdio: 'pipe' });
    nest(parent, 'new store --skip-install --skip-git --skip-skills --no-observe -p npm');
    nest(folder, 'generate app market');
    for (const name of ['books', 'sellers', 'shared']) nest(folder, `generate library ${name}`);

    for (const [name, [imports, above]] of Object.entries(wiringFor('@app'))) {
      const path = join(folder, modules[name as keyof typeof modules]);
      const generated = readFileSync(path, 'utf8').replace('imports: [],', '');
      writeFileSync(
        path,
        `${above}\n${generated.replace('@Module({', () => `@Module({ imports: [${imports}],`)}`,
      );
    }
    for (const [name, sdl] of Object.entries(SCHEMA_FILES)) writeFileSync(join(folder, name), sdl!);
    monorepo = { folder, modules };
  }, 300_000);

  itWorksIn(() => monorepo, new Editor());
});
