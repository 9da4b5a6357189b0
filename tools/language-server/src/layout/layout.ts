import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import type { ReadFile } from '../files/files.js';
import { Inputs } from '../files/inputs.js';
import { foldersUpFrom, isWithin } from '../files/paths.js';
import type { TextFile } from '../files/text-file.js';
import { memoize } from '../memoize.js';
import { ImportResolver, type ImportTarget } from './import-resolver.js';
import { Packages, packagesAround } from './packages.js';
import { Tsconfigs } from './tsconfigs.js';

/** Where things are in one workspace. It is replaced when a file is added or a setting changes. */
export class Layout {
  /** The tsconfig and package.json files that it has read. */
  readonly settings: Inputs;
  private readonly readSetting: ReadFile;
  private readonly tsconfigs: Tsconfigs;
  private readonly imports: ImportResolver;
  private readonly packagesByFolder = new Map<string, readonly string[]>();

  constructor(
    readonly root: string,
    /** The sources and the files of settings below the root. */
    readonly listing: readonly string[],
    read: ReadFile,
  ) {
    this.settings = new Inputs(read);
    // A new file of settings shows in the listing, so the many that are not there need no watching.
    this.readSetting = (path) => (existsSync(path) ? this.settings.read(path) : undefined);
    const manifests = listing.filter((path) => path.endsWith(`${sep}package.json`));
    this.tsconfigs = new Tsconfigs(this.readSetting);
    this.imports = new ImportResolver(
      this.tsconfigs,
      new Packages(manifests, this.readSetting),
      new Set(listing),
    );
  }

  hasOutdatedImports(): boolean {
    return this.imports.isOutdated();
  }

  resolveImport(specifier: string, importer: string): ImportTarget {
    return this.imports.resolve(specifier, importer);
  }

  packageOf(path: string): string {
    return this.packagesAt(dirname(path))[0] ?? this.root;
  }

  /** The files that a path from `__dirname` may mean when its code runs, the likeliest first. */
  absolutePlacesOf(path: string, writtenIn: string): string[] {
    const folder = dirname(writtenIn);
    const route = relative(folder, path);
    return [resolve(path), ...this.runningFolders(folder).map((each) => resolve(each, route))];
  }

  /** The same for a path from the working directory. */
  relativePlacesOf(path: string, usedIn: string): string[] {
    const folder = dirname(usedIn);
    // An app is started in its package, at the top of the workspace, or in its project's folder.
    const projects = this.tsconfigs.around(folder).map((config) => config.folder);
    const starts = [...this.packagesAt(folder), this.root, ...projects];
    return [...new Set(starts)].map((start) => resolve(start, path));
  }

  /** JavaScript that a compiler wrote, whose joins are a second copy of those in the source. */
  readonly isBuildOutput = memoize(({ path, text }: TextFile): boolean => {
    if (!/\.[cm]?jsx?$/.test(path)) return false;
    const outDirs = this.tsconfigs
      .around(dirname(path))
      .flatMap(({ folder, options: { outDir } }) =>
        outDir && !isWithin(outDir, folder) ? outDir : [],
      );
    return (
      relative(this.root, path).split(sep).includes('dist') ||
      outDirs.some((outDir) => isWithin(outDir, path)) ||
      existsSync(path.replace(/js(x?)$/, 'ts$1')) ||
      /^\/\/# sourceMappingURL=/m.test(text)
    );
  });

  /** What `__dirname` may be once the folder is compiled, file by file or into one bundle. */
  private runningFolders(folder: string): string[] {
    const inside = [...foldersUpFrom(folder)].filter((each) => isWithin(this.root, each));
    const sources = inside.filter((each) => each.endsWith(`${sep}src`));
    const compiled = this.tsconfigs
      .around(folder)
      .flatMap(({ options: { outDir } }) =>
        outDir ? inside.map((top) => join(outDir, relative(top, folder))).reverse() : [],
      );
    return [...sources, ...compiled];
  }

  private packagesAt(folder: string): readonly string[] {
    const known = this.packagesByFolder.get(folder);
    const packages = known ?? packagesAround(folder, this.readSetting);
    this.packagesByFolder.set(folder, packages);
    return packages;
  }
}
