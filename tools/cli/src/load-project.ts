import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { listFiles } from '../../language-server/src/files/list-files.js';
import { isSourcePath, isWithin } from '../../language-server/src/files/paths.js';
import { InputError } from '../../language-server/src/input-error.js';
import type { Analysis } from '../../language-server/src/project/analyse.js';
import type { Config } from '../../language-server/src/project/check-sites.js';
import { type Problem, distinctProblems } from '../../language-server/src/project/problem.js';
import { Workspace } from '../../language-server/src/project/workspace.js';
import type { Site } from '../../language-server/src/source/site.js';
import { loadSchema } from './load-schema.js';

/**
 * Checks the joins in some files and folders (by default, the working directory), each with the
 * rest of its workspace. `schema` is the value of `--schema`. Throws an `InputError`.
 */
export async function loadProject(paths: readonly string[], schema?: string): Promise<Analysis> {
  const workspace = new Workspace({
    folders: [process.cwd()],
    schema: schema === undefined ? undefined : await loadSchema(schema),
  });
  const given = paths.length > 0 ? paths : ['.'];
  const chosen = new Set(given.flatMap((path) => expand(path, workspace)));
  const analyses = workspace.analysesOf([...chosen]);
  const configs = analyses.flatMap((analysis) => analysis.configs);

  // Whoever names an app's folder means the app, with the libraries that it imports.
  const folders = given.map((path) => resolve(path)).filter((path) => !chosen.has(path));
  const isInFolders = ({ kind, at }: Site): boolean =>
    kind === 'forRoot' && folders.some((folder) => isWithin(folder, at.file.path));
  const apps = configs.filter(({ sites }) => sites.some(isInFolders));
  const appSites = new Set(apps.flatMap(({ sites }) => sites));
  const appFiles = new Set([...appSites].map(({ at }) => at.file.path));

  const isChosen = ({ at, joins }: Site): boolean =>
    [at, ...joins.map(({ query }) => query.at)].some(({ file }) => chosen.has(file.path));
  const isReported = ({ at, origin, config }: Problem): boolean =>
    chosen.has(at.file.path) ||
    chosen.has(origin) ||
    (config ? apps.includes(config) : appFiles.has(origin));
  const hasChosen = ({ sites }: Config): boolean => sites.some(isChosen);
  const chosenConfigs = configs.filter(hasChosen);
  const drafts = analyses.flatMap((analysis) => analysis.drafts).filter(hasChosen);
  return {
    sites: analyses
      .flatMap(({ sites }) => sites)
      .filter((each) => isChosen(each) || appSites.has(each)),
    configs: chosenConfigs.length > 0 ? chosenConfigs : drafts,
    drafts,
    problems: distinctProblems(analyses.flatMap(({ problems }) => problems).filter(isReported)),
  };
}

function expand(given: string, workspace: Workspace): string[] {
  const { files } = workspace;
  const path = resolve(given);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new InputError(`There is no file or folder "${given}".`);
  if (stats.isDirectory()) {
    const all = listFiles(path, files.read, isSourcePath);
    const handWritten = workspace.handWritten(all);
    return handWritten.length > 0 ? handWritten : all;
  }
  if (!isSourcePath(path)) {
    throw new InputError(
      `"${given}" is not TypeScript or JavaScript. A schema goes after --schema.`,
    );
  }
  if (!files.read(path)) throw new InputError(`Cannot read "${given}". Check its permissions.`);
  return [path];
}
