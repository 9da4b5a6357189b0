import type { TextFile } from '../files/text-file.js';
import { memoize } from '../memoize.js';
import type { Surroundings } from '../source/evaluation.js';

const STAR_EXPORT = /\bexport\s*\*\s*(?:as\s+\w+\s+)?from\s*['"]([^'"\n]+)/g;

/** What each file passes on with `export *`, remembered until one of those lines changes. */
export class Barrels {
  private readonly contents = new Map<string, Set<string>>();
  private readonly versions = new Map<string, TextFile | undefined>();

  constructor(private readonly surroundings: Surroundings) {}

  refresh(): void {
    for (const [path, known] of this.versions) {
      const file = this.surroundings.read(path);
      if (file === known) continue;
      this.versions.set(path, file);
      if (String(file && starsIn(file)) !== String(known && starsIn(known))) this.contents.clear();
    }
  }

  /** Whether an import names a file, or a barrel that leads to it. */
  leadsTo(specifier: string, importer: string, path: string): boolean {
    const target = this.surroundings.layout.resolveImport(specifier, importer);
    if (target.kind !== 'source') return false;
    return target.path === path || this.contentOf(target.path).has(path);
  }

  private contentOf(barrel: string): ReadonlySet<string> {
    const { read, layout } = this.surroundings;
    const known = this.contents.get(barrel);
    if (known) return known;
    const paths = new Set([barrel]);
    for (const path of paths) {
      const file = read(path);
      this.versions.set(path, file);
      for (const specifier of file ? starsIn(file) : []) {
        const next = layout.resolveImport(specifier, path);
        if (next.kind === 'source') paths.add(next.path);
      }
    }
    this.contents.set(barrel, paths);
    return paths;
  }
}

const starsIn = memoize(({ text }: TextFile): string[] =>
  [...text.matchAll(STAR_EXPORT)].map(([, specifier = '']) => specifier),
);
