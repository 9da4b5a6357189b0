import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { listSources } from '../../language-server/src/files/list-sources.js';
import { isSourcePath } from '../../language-server/src/files/paths.js';
import { InputError } from '../../language-server/src/input-error.js';
import type { Analysis } from '../../language-server/src/project/analyse.js';
import { distinctProblems } from '../../language-server/src/project/problem.js';
import { Workspace } from '../../language-server/src/project/workspace.js';
import type { Site } from '../../language-server/src/source/site.js';
import { loadSchema } from './load-schema.js';

/**
 * Checks the joins in some files and folders (by default, the working directory), each with the
 * rest of its package. `schema` is the value of `--schema`. Throws an `InputError`.
 */
export async function loadProject(paths: readonly string[], schema?: string): Promise<Analysis> {
  const workspace = new Workspace({
    folders: [process.cwd()],
    schema: schema === undefined ? undefined : await loadSchema(schema),
  });
  const chosen = new Set(
    (paths.length > 0 ? paths : ['.']).flatMap((path) => expand(path, workspace)),
  );
  const analyses = workspace.analysesOf([...chosen]);

  const isChosen = ({ at, joins }: Site): boolean =>
    [at, ...joins.map(({ query }) => query.at)].some(({ file }) => chosen.has(file.path));
  const problems = analyses
    .flatMap((analysis) => analysis.problems)
    .filter(({ at, origin }) => chosen.has(at.file.path) || chosen.has(origin));
  return {
    sites: analyses.flatMap(({ sites }) => sites.filter(isChosen)),
    configs: analyses.flatMap(({ configs }) => configs.filter(({ sites }) => sites.some(isChosen))),
    problems: distinctProblems(problems),
  };
}

function expand(given: string, { files }: Workspace): string[] {
  const path = resolve(given);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new InputError(`There is no file or folder "${given}".`);
  if (stats.isDirectory()) return listSources(path, files.read, { nestedPackages: true });
  if (!isSourcePath(path)) {
    throw new InputError(
      `"${given}" is not TypeScript or JavaScript. A schema goes after --schema.`,
    );
  }
  if (!files.read(path)) throw new InputError(`Cannot read "${given}". Check its permissions.`);
  return [path];
}
