import { dirname, join, resolve } from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { parse } from 'yaml';
import type { ReadFile } from '../files/files.js';
import { foldersUpFrom } from '../files/paths.js';
import type { TextFile } from '../files/text-file.js';
import { InputError, messageOf } from '../input-error.js';
import { memoize } from '../memoize.js';

const FILE_NAMES = [
  'graphql.config.json',
  'graphql.config.yaml',
  'graphql.config.yml',
  '.graphqlrc',
  '.graphqlrc.json',
  '.graphqlrc.yaml',
  '.graphqlrc.yml',
  'package.json',
];

/** Expands patterns to absolute paths. */
export type Glob = (patterns: readonly string[], folder: string) => readonly string[];

export const glob: Glob = (patterns, cwd) =>
  globSync([...patterns], { cwd, ignore: ['**/node_modules/**'] })
    .map((path) => resolve(cwd, path))
    .sort();

/**
 * The local schema files that the nearest graphql-config file gives to a source file, or
 * `undefined` without such a file. Configs in JavaScript are not read: that would run them.
 */
export function schemaPathsFromConfig(
  sourcePath: string,
  read: ReadFile,
  expand: Glob,
): string[] | undefined {
  for (const folder of foldersUpFrom(dirname(sourcePath))) {
    for (const name of FILE_NAMES) {
      const file = read(join(folder, name));
      const config = file && configIn(file);
      if (!file || config === undefined) continue;
      const matches = (patterns: unknown): boolean =>
        expand(localPointers(patterns), folder).includes(sourcePath);
      const pointers = localPointers(entry(projectFor(config, matches), 'schema'));
      const patterns = pointers.filter((pointer) => isDynamicPattern(pointer));
      const plain = pointers.filter((pointer) => !patterns.includes(pointer));
      const paths = [...plain.map((path) => resolve(folder, path)), ...expand(patterns, folder)];
      if (paths.length > 0) return [...new Set(paths)];
      throw new InputError(
        `${file.path} names no local schema file. Add one to its "schema", or set the schemaFile option.`,
      );
    }
  }
  return undefined;
}

const configIn = memoize(({ path, text }: TextFile): unknown => {
  const isManifest = path.endsWith('package.json');
  try {
    // JSON is YAML, once its lines end as YAML expects.
    const content: unknown = parse(text.replace(/\r\n?/g, '\n'), { logLevel: 'error' });
    return isManifest ? entry(content, 'graphql') : content;
  } catch (error) {
    if (isManifest) return undefined;
    throw new InputError(`Cannot read ${path}: ${messageOf(error).replace(/:?\n[^]*/, '')}.`);
  }
});

/** As in graphql-config: the project that lists the file, or else one that lists nothing. */
function projectFor(config: unknown, matches: (patterns: unknown) => boolean): unknown {
  const named = entry(config, 'projects');
  if (!isRecord(named)) return config;
  const projects = Object.values(named).filter((project) => !matches(entry(project, 'exclude')));
  const lists = (project: unknown): unknown[] => [
    entry(project, 'include'),
    entry(project, 'documents'),
  ];
  return (
    projects.find((project) => lists(project).some(matches)) ??
    named.default ??
    projects.find((project) => !entry(project, 'include')) ??
    config
  );
}

/** A pointer is a string or the key of an object, and may stand in a list. */
function localPointers(pointers: unknown): string[] {
  if (Array.isArray(pointers)) return pointers.flatMap(localPointers);
  if (isRecord(pointers)) return localPointers(Object.keys(pointers));
  const isLocal = typeof pointers === 'string' && !/^\w+:\/\/|\$\{|^\s*$/.test(pointers);
  return isLocal ? [pointers.trim()] : [];
}

function entry(record: unknown, key: string): unknown {
  return isRecord(record) ? record[key] : undefined;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}
