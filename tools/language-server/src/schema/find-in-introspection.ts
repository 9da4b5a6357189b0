import type { SourceRange, TextFile } from '../files/text-file.js';

interface OpenObject {
  name?: SourceRange;
  /** The key whose value is being read. */
  key?: string;
  /** Step of the path → where it ends, for the tails of the path that this object's members match. */
  readonly tails: Map<number, SourceRange>;
}

const BRACE_OR_STRING = /[{}]|"([^"\\]*(?:\\.[^"\\]*)*)"(\s*:)?/g;
const MEMBER_LISTS = ['fields', 'args', 'inputFields', 'enumValues'];

/**
 * Where introspection JSON names `['Query', 'getAuthors', 'ids']`. It scans the text, since a parse
 * that keeps positions would take many times the file's size in memory.
 */
export function findInIntrospection(
  file: TextFile,
  path: readonly string[],
): SourceRange | undefined {
  const open: OpenObject[] = [];
  for (const { 0: token, 1: text = '', 2: colon, index } of file.text.matchAll(BRACE_OR_STRING)) {
    const current = open.at(-1);
    if (token === '{') {
      open.push({ tails: new Map() });
    } else if (token === '}') {
      const { name, tails } = open.pop() ?? {};
      const parent = open.at(-1);
      for (const [step, wanted] of path.entries()) {
        const end = step === path.length - 1 ? name : tails?.get(step + 1);
        if (!end || !name || file.text.slice(name.start, name.end) !== wanted) continue;
        if (step === 0 && parent?.key === 'types') return end;
        if (MEMBER_LISTS.includes(parent?.key ?? '')) parent?.tails.set(step, end);
      }
    } else if (current && colon) {
      current.key = text;
    } else if (current?.key === 'name') {
      current.name = { file, start: index + 1, end: index + 1 + text.length };
    }
  }
  return undefined;
}
