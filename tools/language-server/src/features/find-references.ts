import type { Location, Position } from 'vscode-languageserver';
import { type FileView, toRange } from './file-view.js';
import { distinctPlaces, mentionsOfFieldAt } from './mentions.js';

export function findReferences(
  { configs, file, uriOf }: FileView,
  position: Position,
  { includeDeclaration }: { includeDeclaration: boolean },
): Location[] {
  const mentions = mentionsOfFieldAt(configs, file, file.offsetAt(position));
  return distinctPlaces(mentions)
    .filter(({ role }) => includeDeclaration || role !== 'declaration')
    .map(({ at }) => ({ uri: uriOf(at.file.path), range: toRange(at) }));
}
