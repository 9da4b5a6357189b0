import { type Dirent, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import type { ReadFile } from './files.js';
import { foldersUpFrom, portablePath } from './paths.js';

interface IgnoreFile {
  readonly folder: string;
  readonly rules: Ignore;
}

/** The files below a folder that have a wanted name, less what git ignores, in a stable order. */
export function listFiles(
  root: string,
  read: ReadFile,
  isWanted: (name: string) => boolean,
): string[] {
  const ignoreFileIn = (folder: string, name = '.gitignore'): IgnoreFile[] => {
    const file = read(join(folder, name));
    return file ? [{ folder, rules: ignore({ ignorecase: false }).add(file.text) }] : [];
  };

  const walk = (folder: string, outer: readonly IgnoreFile[]): string[] => {
    const entries = entriesOf(folder);
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    const ignoreFiles = has('.gitignore') ? [...ignoreFileIn(folder), ...outer] : outer;
    return entries.flatMap((entry) => {
      const path = join(folder, entry.name);
      if (!entry.isDirectory()) {
        return isWanted(entry.name) && !isIgnored(path, '', ignoreFiles) ? [path] : [];
      }
      const skipped = ['node_modules', '.git'].includes(entry.name);
      return skipped || isIgnored(path, '/', ignoreFiles) ? [] : walk(path, ignoreFiles);
    });
  };

  const above = [...foldersUpFrom(root)];
  const top = above.findIndex((folder) => existsSync(join(folder, '.git')));
  const inherited = [
    ...above.slice(1, top + 1).flatMap((folder) => ignoreFileIn(folder)),
    ...above.slice(top, top + 1).flatMap((folder) => ignoreFileIn(folder, '.git/info/exclude')),
  ];
  // Whoever asks for an ignored folder wants to see inside it.
  return walk(root, isIgnored(root, '/', inherited) ? [] : inherited);
}

/** The innermost file with an opinion decides. */
function isIgnored(path: string, suffix: '' | '/', ignoreFiles: readonly IgnoreFile[]): boolean {
  for (const { folder, rules } of ignoreFiles) {
    const route = portablePath(folder, path);
    if (!ignore.isPathValid(route)) continue;
    const { ignored, unignored } = rules.test(route + suffix);
    if (ignored || unignored) return ignored;
  }
  return false;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}
