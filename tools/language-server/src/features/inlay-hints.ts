import type { Filter, Join, KeyPair } from '@graphql-join/language';
import type { InlayHint, Range } from 'vscode-languageserver';
import { coordinateOf } from '../source/site.js';
import type { FileView } from './file-view.js';
import { spell } from './spell.js';

/** After each sound batched join, what it matches: `Book.authorId = Author.id`. */
export function inlayHints({ file, configs }: FileView, range: Range): InlayHint[] {
  const [start, end] = [file.offsetAt(range.start), file.offsetAt(range.end)];
  const labels = new Map<number, string>();
  for (const { joins, checked } of configs) {
    for (const join of joins) {
      const { at, typeKey } = join;
      if (at.file !== file || at.end < start || at.end > end) continue;
      const sound = checked.joins.get(coordinateOf(join));
      const filter = checked.filters.get(coordinateOf(join));
      const label = sound ? labelOf(typeKey.text, sound) : filter && gatheringOf(filter);
      if (label) labels.set(at.end, label);
    }
  }
  return [...labels].map(([offset, label]) => ({
    position: file.positionAt(offset),
    label,
    paddingLeft: true,
  }));
}

function labelOf(parentType: string, { kind, rows }: Join): string | undefined {
  if (kind === 'positional') return 'nth key = nth item';
  return rows?.keys.map((pair) => matchOf(parentType, pair)).join(', ');
}

function gatheringOf({ search }: Filter): string {
  return search.rows.keys
    .map(({ parent, child, on }) => `$${parent.name} from ${spell(on, child)}`)
    .join(', ');
}

function matchOf(parentType: string, { parent, child, on }: KeyPair): string {
  const [ofOne, ofList] = child.isList ? ['in', 'overlaps'] : ['=', 'contains'];
  return `${spell(parentType, parent)} ${parent.isList ? ofList : ofOne} ${spell(on, child)}`;
}
