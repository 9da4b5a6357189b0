import { dirname, join } from 'node:path';
import type { GraphQLSchema } from 'graphql';
import { Files, type ReadFile } from '../files/files.js';
import { listSources } from '../files/list-sources.js';
import { Listings } from '../files/listings.js';
import { foldersUpFrom, isWithin } from '../files/paths.js';
import type { TextFile } from '../files/text-file.js';
import { type Glob, glob } from '../schema/graphql-config.js';
import { Schemas } from '../schema/schemas.js';
import { mayHoldJoins } from '../source/find-sites.js';
import { type Analysis, analyse } from './analyse.js';

export interface WorkspaceOptions {
  /** What stands for the package of a file that has no package.json above it. */
  readonly folders: readonly string[];
  /** Takes the place of every schema that the source names. */
  readonly schema?: GraphQLSchema;
}

interface CachedAnalysis {
  readonly analysis: Analysis;
  readonly sources: readonly TextFile[];
  /** Every other file that it read or looked for. */
  readonly inputs: ReadonlyMap<string, TextFile | undefined>;
  readonly listingsVersion: number;
}

/** Analyses packages, and does so again only when something that an analysis read has changed. */
export class Workspace {
  readonly files = new Files();
  private readonly listings = new Listings();
  private readonly schemas = new Schemas();
  private readonly analyses = new Map<string, CachedAnalysis>();

  constructor(private readonly options: WorkspaceOptions) {}

  /** The analyses of the packages of these files, which count even if git ignores them. */
  analysesOf(paths: readonly string[]): Analysis[] {
    const byPackage = new Map<string, string[]>();
    for (const path of paths) {
      const folder = this.packageOf(path);
      const members = byPackage.get(folder) ?? [];
      members.push(path);
      byPackage.set(folder, members);
    }
    return [...byPackage].map(([folder, members]) => this.analysisOf(folder, members));
  }

  /** Looks for changes in the few files that the analyses rest on. */
  refreshInputs(): boolean {
    const paths = [...this.analyses.values()].flatMap(({ sources, inputs }) => [
      ...sources.map(({ path }) => path),
      ...inputs.keys(),
    ]);
    return this.files.refresh(paths);
  }

  /** Looks for changes in every file, and for new files. */
  refreshAll(): boolean {
    const filesChanged = this.files.refresh();
    return this.listings.refresh() || filesChanged;
  }

  private packageOf(path: string): string {
    const above = [...foldersUpFrom(dirname(path))];
    return (
      above.find((folder) => this.files.read(join(folder, 'package.json'))) ??
      this.options.folders.find((folder) => isWithin(folder, path)) ??
      dirname(path)
    );
  }

  private analysisOf(folder: string, members: readonly string[]): Analysis {
    const sources = [...new Set([...this.sourcesIn(folder), ...members])]
      .flatMap((path) => this.files.read(path) ?? [])
      .filter(mayHoldJoins);
    const cached = this.analyses.get(folder);
    if (cached && this.isFresh(cached, sources)) return cached.analysis;

    const inputs = new Map<string, TextFile | undefined>();
    const read: ReadFile = (path, maxBytes) => {
      const file = this.files.read(path, maxBytes);
      inputs.set(path, file);
      return file;
    };
    const { schemas, listings, options } = this;
    const cachedGlob: Glob = (patterns, cwd) =>
      listings.get(JSON.stringify([cwd, patterns]), () => glob(patterns, cwd));
    const analysis = analyse({ folder, sources, read, glob: cachedGlob, schemas, ...options });
    this.analyses.set(folder, { analysis, sources, inputs, listingsVersion: listings.version });
    return analysis;
  }

  /** A stray file may lie in any folder, a home folder for one, so that folder is not searched. */
  private sourcesIn(folder: string): readonly string[] {
    const { read } = this.files;
    if (!read(join(folder, 'package.json')) && !this.options.folders.includes(folder)) return [];
    return this.listings.get(folder, () => listSources(folder, read, { nestedPackages: false }));
  }

  private isFresh(cached: CachedAnalysis, sources: readonly TextFile[]): boolean {
    return (
      cached.listingsVersion === this.listings.version &&
      cached.sources.length === sources.length &&
      cached.sources.every((file, index) => file === sources[index]) &&
      [...cached.inputs].every(([path, file]) => this.files.read(path) === file)
    );
  }
}
