import { dirname, join } from 'node:path';
import type { GraphQLSchema } from 'graphql';
import { Files } from '../files/files.js';
import { Inputs } from '../files/inputs.js';
import { listFiles } from '../files/list-files.js';
import { Listings } from '../files/listings.js';
import { isSourcePath, isWithin } from '../files/paths.js';
import type { TextFile } from '../files/text-file.js';
import { Layout } from '../layout/layout.js';
import { packagesAround } from '../layout/packages.js';
import { type Glob, glob } from '../schema/graphql-config.js';
import { Schemas } from '../schema/schemas.js';
import { type Analysis, Analyser } from './analyse.js';

export interface WorkspaceOptions {
  /** What stands for the project of a file that has no package.json above it. */
  readonly folders: readonly string[];
  /** Takes the place of every schema that the source names. */
  readonly schema?: GraphQLSchema;
}

/** The outermost package around a file, with the packages inside it. */
interface Project {
  readonly layout: Layout;
  readonly analyser: Analyser;
  /** The source files that git does not ignore. */
  readonly sources: ReadonlySet<string>;
  last?: { readonly key: string; readonly inputs: Inputs; readonly analysis: Analysis };
}

const SETTINGS_FILE = /^(package|jsconfig|tsconfig.*)\.json$/;
const NOTHING: readonly string[] = [];

/** Analyses projects, and does so again only when a file has changed. */
export class Workspace {
  readonly files = new Files();
  private readonly listings = new Listings();
  private readonly schemas = new Schemas();
  private readonly projects = new Map<string, Project>();

  constructor(private readonly options: WorkspaceOptions) {}

  /** The analyses of the projects of these files, which count even if git ignores them. */
  analysesOf(paths: readonly string[]): Analysis[] {
    return [...this.byRoot(paths)].map(([root, members]) =>
      this.analysisOf(this.projectAt(root), members),
    );
  }

  /** Those of the files that no compiler wrote. */
  handWritten(paths: readonly string[]): string[] {
    return [...this.byRoot(paths)].flatMap(([root, members]) => {
      const { layout } = this.projectAt(root);
      return this.read(members).flatMap((file) => (layout.isBuildOutput(file) ? [] : file.path));
    });
  }

  /** Looks for changes in the few files that the analyses rest on. */
  refreshInputs(): boolean {
    const paths = [...this.projects.values()].flatMap(({ layout, last }) => [
      ...layout.settings.paths,
      ...(last?.inputs.paths ?? []),
    ]);
    return this.files.refresh(paths);
  }

  /** Looks for changes in every file, and for new files. */
  refreshAll(): boolean {
    const outdated = [...this.projects].filter(([, { layout }]) => layout.hasOutdatedImports());
    for (const [root] of outdated) this.projects.delete(root);
    return [this.files.refresh(), this.listings.refresh(), outdated.length > 0].includes(true);
  }

  private byRoot(paths: readonly string[]): Map<string, string[]> {
    const roots = new Map<string, string>();
    const members = new Map<string, string[]>();
    for (const path of paths) {
      const folder = dirname(path);
      const root = roots.get(folder) ?? this.rootOf(folder);
      roots.set(folder, root);
      if (!members.get(root)?.push(path)) members.set(root, [path]);
    }
    return members;
  }

  private rootOf(folder: string): string {
    return (
      packagesAround(folder, this.files.read).at(-1) ??
      this.options.folders.find((each) => isWithin(each, folder)) ??
      folder
    );
  }

  private projectAt(root: string): Project {
    const { read } = this.files;
    const isWanted = (name: string): boolean => isSourcePath(name) || SETTINGS_FILE.test(name);
    // A stray file may lie in any folder, a home folder for one, so that folder is not searched.
    const isSearched = read(join(root, 'package.json')) || this.options.folders.includes(root);
    const listing = isSearched
      ? this.listings.get(root, () => listFiles(root, read, isWanted))
      : NOTHING;
    const known = this.projects.get(root);
    if (known?.layout.listing === listing && known.layout.settings.areUnchanged(read)) return known;

    const layout = new Layout(root, listing, read);
    const sources = new Set(listing.filter(isSourcePath));
    const project = { layout, analyser: new Analyser(), sources };
    this.projects.set(root, project);
    return project;
  }

  private analysisOf(project: Project, members: readonly string[]): Analysis {
    const { layout, analyser, sources } = project;
    const { files, schemas, listings, options } = this;
    const key = [files.version, listings.version, ...members].join('\0');
    if (project.last?.key === key) return project.last.analysis;

    const own = members.filter(isSourcePath);
    const all = this.read([...sources, ...own.filter((path) => !sources.has(path))]);
    // Whoever asks about nothing but built files means those, and then their sources are the copy.
    const isBuilt = own.length > 0 && this.read(own).every(layout.isBuildOutput);
    const inputs = new Inputs(files.read);
    const cachedGlob: Glob = (patterns, cwd) =>
      listings.get(JSON.stringify([cwd, patterns]), () => glob(patterns, cwd));
    const analysis = analyser.analyse({
      files: all.filter((file) => layout.isBuildOutput(file) === isBuilt),
      ...{ layout, schemas, schema: options.schema, glob: cachedGlob },
      read: inputs.read,
      peek: files.read,
    });
    project.last = { key, inputs, analysis };
    return analysis;
  }

  private read(paths: readonly string[]): TextFile[] {
    return paths.map((path) => this.files.read(path)).filter((file) => file !== undefined);
  }
}
