import type { Hover, Position } from 'vscode-languageserver';
import { type FileView, toRange } from './file-view.js';
import { referenceAt } from './reference.js';
import { markdownOf } from './subject.js';

export function hover({ configs, file }: FileView, position: Position): Hover | null {
  const reference = referenceAt(configs, file, file.offsetAt(position));
  if (!reference) return null;
  const value = markdownOf(reference.subject);
  return { contents: { kind: 'markdown', value }, range: toRange(reference.at) };
}
