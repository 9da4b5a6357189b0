import { isBuiltin } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';
import ts from 'typescript';
import { isSdlPath, isSourcePath } from '../files/paths.js';
import { memoize } from '../memoize.js';
import type { Packages } from './packages.js';
import type { Tsconfig, Tsconfigs } from './tsconfigs.js';

export type ImportTarget =
  { readonly kind: 'source'; readonly path: string } | { readonly kind: 'installed' | 'missing' };

const KNOWN_PACKAGES = /^(nestjs-graphql-join|@nestjs|graphql|graphql-tag)(\/|$)/;
const NO_TSCONFIG: Tsconfig = { folder: '', options: {} };

interface Resolver {
  readonly options: ts.CompilerOptions;
  readonly cache: ts.ModuleResolutionCache;
}

/** Finds the source file of an import, with TypeScript's own resolver. */
export class ImportResolver {
  private readonly targets = new Map<string, ImportTarget>();
  private readonly unresolved: [specifier: string, importer: string][] = [];
  private readonly resolverFor = memoize(createResolver);

  constructor(
    private readonly tsconfigs: Tsconfigs,
    private readonly packages: Packages,
    private readonly listed: ReadonlySet<string>,
  ) {}

  resolve(specifier: string, importer: string): ImportTarget {
    const key = `${dirname(importer)}\0${specifier}`;
    let target = this.targets.get(key);
    if (!target) {
      target = this.search(specifier, importer);
      this.targets.set(key, target);
      if (target.kind === 'missing') this.unresolved.push([specifier, importer]);
    }
    return target;
  }

  /** Whether a file or a package that was missing has come since. */
  isOutdated(): boolean {
    const fresh = new ImportResolver(this.tsconfigs, this.packages, this.listed);
    return this.unresolved.some((missed) => fresh.resolve(...missed).kind !== 'missing');
  }

  private search(specifier: string, importer: string): ImportTarget {
    if (isBuiltin(specifier) || KNOWN_PACKAGES.test(specifier)) return { kind: 'installed' };
    // Most imports name a TypeScript file beside them, which is what the resolver would try first.
    const beside = `${join(dirname(importer), specifier).replace(/\.js$/, '')}.ts`;
    if (/^\.\.?\/.*\w$/.test(specifier) && this.listed.has(beside))
      return { kind: 'source', path: beside };
    let isInstalled = false;
    for (const config of [...this.tsconfigs.around(dirname(importer)), NO_TSCONFIG]) {
      const { options, cache } = this.resolverFor(config);
      const found = resolveWith(specifier, importer, options, DISK, cache);
      if (!found) continue;
      if (found.split(sep).includes('node_modules')) {
        isInstalled = true;
        break;
      }
      const path = this.packages.sourceOf(found);
      if (isReadable(path)) return { kind: 'source', path };
      isInstalled = true;
    }
    const path = this.inWorkspacePackage(specifier, importer);
    return path ? { kind: 'source', path } : { kind: isInstalled ? 'installed' : 'missing' };
  }

  /** A package of the workspace need not be linked or built: TypeScript is shown it as if it were. */
  private inWorkspacePackage(specifier: string, importer: string): string | undefined {
    const [name = ''] = /^(@[^/]+\/)?[^/]+/.exec(specifier) ?? [];
    const folder = this.packages.folderNamed(name);
    if (!folder) return undefined;
    const link = join(dirname(importer), 'node_modules', name);
    const behind = (path: string): string =>
      this.packages.sourceOf(resolve(path).replace(link, () => folder));
    const host: ts.ModuleResolutionHost = {
      fileExists: (path) => resolve(path).startsWith(link) && DISK.fileExists(behind(path)),
      readFile: (path) => ts.sys.readFile(behind(path)),
    };
    const [config = NO_TSCONFIG] = this.tsconfigs.around(dirname(importer));
    const found = resolveWith(specifier, importer, this.resolverFor(config).options, host);
    return found && isReadable(behind(found)) ? behind(found) : undefined;
  }
}

function createResolver({ options: written }: Tsconfig): Resolver {
  // The bundler's rules accept whatever Node's accept.
  const options = {
    ...written,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    customConditions: [...(written.customConditions ?? []), 'node', 'require'],
    allowJs: true,
    resolveJsonModule: true,
    traceResolution: false,
  };
  return { options, cache: ts.createModuleResolutionCache('', (name) => name, options) };
}

// For `a.graphql`, TypeScript looks for its declaration file, `a.d.graphql.ts`.
const SDL_DECLARATION = /\.d(\.(?:graphqls?|gql))\.ts$/;

const DISK: ts.ModuleResolutionHost = {
  fileExists: (path) => ts.sys.fileExists(path.replace(SDL_DECLARATION, '$1')),
  readFile: (path) => ts.sys.readFile(path),
  directoryExists: (path) => ts.sys.directoryExists(path),
  realpath: (path) => ts.sys.realpath?.(path) ?? path,
};

function resolveWith(...request: Parameters<typeof ts.resolveModuleName>): string | undefined {
  const path = ts.resolveModuleName(...request).resolvedModule?.resolvedFileName;
  return path && resolve(path.replace(SDL_DECLARATION, '$1'));
}

function isReadable(path: string): boolean {
  return isSourcePath(path) || isSdlPath(path) || path.endsWith('.json');
}
