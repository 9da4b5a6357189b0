import { isTestPath } from '../files/paths.js';
import type { TextFile } from '../files/text-file.js';

const IMPORT_CLAUSE = /\b(?:import|export)\s+(?:([\w$]+)\s*(?:,\s*)?)?(?:\{([^{}]*)\}\s*)?from\b/g;
const WHOLE_MODULE = /\*\s*as\s|\brequire\(|\bimport\(/;
const NAMESPACE = /\bimport\s*\*\s*as\s+([\w$]+)\s+from\s*['"]([^'"\n]+)/g;
const MEMBER_OR_PATTERN = /\.([\w$]+)|\{([^{}]*)\}\s*=/g;

/** Stands for all the names of a module that is used whole. */
export const EVERY_NAME = '$all';

/** The files that may import each name, told from their text so that few need parsing. */
export class ImportIndex {
  private readonly pathsByName = new Map<string, Set<string>>();
  private readonly indexed = new WeakSet<TextFile>();

  /** What a file no longer imports stays listed, and costs only a second look. */
  add(files: readonly TextFile[]): void {
    for (const file of files) {
      if (this.indexed.has(file)) continue;
      this.indexed.add(file);
      for (const name of mayWireUp(file) ? importedNames(file.text) : []) {
        const paths = this.pathsByName.get(name) ?? new Set();
        this.pathsByName.set(name, paths.add(file.path));
      }
    }
  }

  importersOf(name: string): Iterable<string> {
    return this.pathsByName.get(name) ?? [];
  }
}

/** A service brings neither a module nor a type into an app, and a test only into its own. */
function mayWireUp({ path, text, tooLarge }: TextFile): boolean {
  if (tooLarge) return false;
  if (isTestPath(path)) return text.includes('GraphQLJoin');
  return !/@(Injectable|Controller)\(/.test(text) || /@(Module|Resolver|ObjectType)\(/.test(text);
}

/** The imports that are used whole, as in `providers: Object.values(resolvers)`. */
export function namespacesPassedOn(text: string): { name: string; specifier: string }[] {
  return [...text.matchAll(NAMESPACE)]
    .map(([, name = '', specifier = '']) => ({ name, specifier }))
    .filter(({ name }) => text.includes(`(${name})`));
}

function importedNames(text: string): string[] {
  const lists = [...text.matchAll(IMPORT_CLAUSE)].map(
    ([, defaultName, names = '']) => `${defaultName ? 'default' : ''} ${names}`,
  );
  if (WHOLE_MODULE.test(text)) {
    if (namespacesPassedOn(text).length > 0) lists.push(EVERY_NAME);
    for (const [, member, pattern = ''] of text.matchAll(MEMBER_OR_PATTERN)) {
      lists.push(member ?? pattern);
    }
  }
  return lists.join(' ').match(/[\w$]+/g) ?? [];
}
