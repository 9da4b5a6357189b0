import { existsSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { dirname, join, relative, sep } from 'node:path';
import type { ReadFile } from '../files/files.js';
import { foldersUpFrom } from '../files/paths.js';

const COMPILED_ENDING = /\.(?:d\.([cm]?)ts|([cm]?)js)$/;

/** The folders with a package.json, from the nearest out to the top of the repository. */
export function packagesAround(folder: string, read: ReadFile): string[] {
  const found: string[] = [];
  for (const each of foldersUpFrom(folder)) {
    // A package.json in one of these is a stray, and what lies below it is no one project.
    const isShared = [homedir(), tmpdir(), dirname(each)].includes(each);
    if (isShared && found.length > 0) break;
    if (read(join(each, 'package.json'))) found.push(each);
    if (found.length > 0 && existsSync(join(each, '.git'))) break;
  }
  return found;
}

/** The packages of one workspace. */
export class Packages {
  private byName?: Map<string | undefined, string>;

  constructor(
    private readonly manifests: readonly string[],
    private readonly read: ReadFile,
  ) {}

  folderNamed(name: string): string | undefined {
    this.byName ??= new Map(this.manifests.map((path) => [this.nameIn(path), dirname(path)]));
    return this.byName.get(name);
  }

  /** For `dist/esm/a.d.ts`, `src/a.ts` if there is one. Any other path stays as it is. */
  sourceOf(path: string): string {
    const [folder] = COMPILED_ENDING.test(path) ? packagesAround(dirname(path), this.read) : [];
    if (!folder) return path;
    const steps = relative(folder, path.replace(COMPILED_ENDING, '.$1$2ts')).split(sep);
    const isBuilt = path.includes('.d.') || !existsSync(path) || steps[0] === 'dist';
    const routes = isBuilt ? steps.map((_, skipped) => steps.slice(skipped)) : [];
    const candidates = [
      ...routes.flatMap((route) => [join(folder, 'src', ...route), join(folder, ...route)]),
      path.replace(/\.d\.([cm]?)ts$/, '.$1js'),
    ];
    return (
      candidates.flatMap((each) => [each, each.replace(/[cm]ts$/, 'ts')]).find(existsSync) ?? path
    );
  }

  private nameIn(path: string): string | undefined {
    try {
      const manifest: unknown = JSON.parse(this.read(path)?.text ?? '');
      const hasName = typeof manifest === 'object' && manifest !== null && 'name' in manifest;
      return hasName ? String(manifest.name) : undefined;
    } catch {
      return undefined;
    }
  }
}
