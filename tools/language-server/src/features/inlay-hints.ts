import type { KeyPair, ValuePath } from '@graphql-join/language';
import type { InlayHint, Range } from 'vscode-languageserver';
import { coordinateOf } from '../source/site.js';
import type { FileView } from './file-view.js';

/** After each sound batched join, what it matches: `Book.authorId = Author.id`. */
export function inlayHints({ file, configs }: FileView, range: Range): InlayHint[] {
  const [start, end] = [file.offsetAt(range.start), file.offsetAt(range.end)];
  const labels = new Map<number, string>();
  for (const { joins, checked } of configs) {
    for (const join of joins) {
      const { at, typeKey } = join;
      const keys = checked.joins.get(coordinateOf(join))?.rows?.keys;
      if (!keys || at.file !== file || at.end < start || at.end > end) continue;
      labels.set(at.end, keys.map((pair) => matchOf(typeKey.text, pair)).join(', '));
    }
  }
  return [...labels].map(([offset, label]) => ({
    position: file.positionAt(offset),
    label,
    paddingLeft: true,
  }));
}

function matchOf(parentType: string, { parent, child, on }: KeyPair): string {
  const pathOf = (type: string, { steps }: ValuePath): string =>
    [type, ...steps.map(({ name }) => name.value)].join('.');
  const [ofOne, ofList] = child.isList ? ['in', 'overlaps'] : ['=', 'contains'];
  return `${pathOf(parentType, parent)} ${parent.isList ? ofList : ofOne} ${pathOf(on, child)}`;
}
