import { isInterfaceType } from 'graphql';
import {
  LSPErrorCodes,
  type Position,
  type Range,
  ResponseError,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import type { SourceRange } from '../files/text-file.js';
import { type FileView, toRange, toTextEdit } from './file-view.js';
import { type Mention, distinctPlaces, mentionsOfFieldAt } from './mentions.js';

/** Null where there is no field of ours, which leaves the rename to TypeScript's server. */
export function prepareRename({ configs, file }: FileView, position: Position): Range | null {
  const [first] = mentionsOfFieldAt(configs, file, file.offsetAt(position));
  return first ? toRange(first.at) : null;
}

/** Renames a field that the app adds in every place, or in none. */
export function rename(
  { configs, file, uriOf }: FileView,
  position: Position,
  newName: string,
): WorkspaceEdit | ResponseError | null {
  const mentions = mentionsOfFieldAt(configs, file, file.offsetAt(position));
  if (mentions.length === 0) return null;
  const objection = /^(?!__)[A-Za-z_]\w*$/.test(newName)
    ? mentions.map((each) => objectionTo(each, newName, mentions)).find(Boolean)
    : `"${newName}" is no GraphQL name. Use letters, digits and "_".`;
  if (objection) return new ResponseError(LSPErrorCodes.RequestFailed, objection);

  const changes: Record<string, TextEdit[]> = {};
  for (const { at, fieldName, isShorthand } of distinctPlaces(mentions)) {
    const text = isShorthand ? `${newName}: ${fieldName}` : newName;
    (changes[uriOf(at.file.path)] ??= []).push(toTextEdit({ ...at, text }));
  }
  return { changes };
}

function objectionTo(
  mention: Mention,
  newName: string,
  all: readonly Mention[],
): string | undefined {
  const { config, typeName, fieldName, at } = mention;
  const { schema, declarations } = config.checked;
  if (at.file.text.slice(at.start, at.end) !== fieldName) {
    return `The name is put together from pieces at ${placeOf(at)}. Write it in one piece first.`;
  }
  const type = schema.getType(typeName);
  const heirs = isInterfaceType(type) ? Object.values(schema.getImplementations(type)).flat() : [];
  const owner = [type, ...heirs].find(
    (each) =>
      each &&
      'getFields' in each &&
      (newName in each.getFields() || declarations.has(`${each.name}.${newName}`)),
  );
  if (owner && newName !== fieldName) {
    return `"${owner.name}" already has a field "${newName}". Choose another name.`;
  }
  const lacks = (role: Mention['role']): boolean =>
    !all.some((each) => each.config === config && each.role === role);
  const gap = config.sites
    .flatMap(({ gaps }) => gaps)
    .find((each) =>
      each.in === 'typeDefs'
        ? lacks('declaration')
        : each.in === 'resolvers' && lacks('entry') && [undefined, typeName].includes(each.name),
    );
  return gap && `The name may also be in the text at ${placeOf(gap.at)}, but ${gap.why}`;
}

function placeOf({ file, start }: SourceRange): string {
  return `${file.path}:${file.positionAt(start).line + 1}`;
}
