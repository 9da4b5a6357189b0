import { dirname, isAbsolute, join, normalize, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type ts from 'typescript';
import type { SourceRange } from '../files/text-file.js';
import type { Layout } from '../layout/layout.js';
import type { Surroundings } from './evaluation.js';
import type { MappedText } from './mapped-text.js';
import { REASONS } from './reasons.js';
import { concatenation, contentOf } from './strings.js';
import { rangeOf } from './syntax-tree.js';
import {
  type External,
  type Item,
  type Value,
  blockedBy,
  choicesOf,
  impliedText,
  textOf,
  unknown,
} from './value.js';

/** `dirname`, `filename` or `url` of the file that a node is in, as `import.meta` has them. */
export function ownLocation(name: string, node: ts.Node): Value {
  const at = rangeOf(node);
  const { path } = at.file;
  if (name === 'url') return impliedText(pathToFileURL(path).href, at).value;
  if (name === 'dirname') return impliedText(dirname(path), at).value;
  return name === 'filename' ? impliedText(path, at).value : unknown(REASONS.computed);
}

/** The usual ways to spell a path. The working directory stays `.`, since it is not known yet. */
export function pathFromCall(
  { module = '', path }: External,
  args: () => Item[],
  at: SourceRange,
): Value | undefined {
  const name = path.at(-1);
  const through = (compute: (...texts: string[]) => string): Value => {
    const items = args();
    const blocker = items.find((item) => !textOf(item));
    if (blocker) return blockedBy(blocker);
    const texts = items.map((item) => textOf(item)?.text ?? '');
    try {
      return impliedText(compute(...texts), at).value;
    } catch {
      return unknown(REASONS.wrongKind('a file URL'));
    }
  };

  if (name === 'cwd') return impliedText('.', at).value;
  if (name === 'URL') return through((url, base) => new URL(url, base).href);
  if (name === 'fileURLToPath') return through((url) => fileURLToPath(url));
  if (path.join('.') === 'require.resolve') {
    return through((route) => resolve(dirname(at.file.path), route));
  }
  if (!/^(node:)?path(\/posix)?$|^u?pathe?$/.test(module) && path[0] !== 'path') return undefined;
  if (name === 'dirname') return through((route) => join(route, '..'));
  if (name === 'normalize') return through(normalize);
  if (name === 'join') return joined(args(), at);
  if (name !== 'resolve') return undefined;
  const items = args();
  const start = items.findLastIndex((item) => isAbsolute(textOf(item)?.text ?? ''));
  return joined(items.slice(Math.max(start, 0)), at);
}

function joined(segments: readonly Item[], at: SourceRange): Value {
  const items = segments.flatMap((segment) => [impliedText('/', segment.at), segment]).slice(1);
  return concatenation(items.length > 0 ? items : [impliedText('.', at)], at);
}

/** The files that a path may mean to the code in some files, the likeliest first. */
export function placesOf(
  { text, at }: MappedText,
  users: readonly string[],
  layout: Layout,
): string[] {
  const isFileUrl = /^file:\/\/\/(?!.*%2f)/i.test(text) && !/%(?![\da-f]{2})/i.test(text);
  const path = isFileUrl ? fileURLToPath(text) : text;
  if (isAbsolute(path)) return layout.absolutePlacesOf(path, at.file.path);
  return [...new Set(users.flatMap((user) => layout.relativePlacesOf(path, user)))];
}

export function contentAt(path: Item, surroundings: Surroundings): Value {
  const [only, another] = choicesOf(path);
  const text = only && !another ? textOf(only) : undefined;
  if (!text) return blockedBy(path);
  const places = placesOf(text, [path.at.file.path, text.at.file.path], surroundings.layout);
  for (const place of places) {
    const file = surroundings.read(place);
    if (file) return contentOf(file);
  }
  return unknown(REASONS.noFile(places[0] ?? text.text));
}
