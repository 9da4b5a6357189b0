import { type SemanticTokens, SemanticTokensBuilder } from 'vscode-languageserver';
import type { SourceRange } from '../files/text-file.js';
import { type MappedText, editFor } from '../source/mapped-text.js';
import type { FileView } from './file-view.js';
import { JoinView } from './join-view.js';
import { readSelectionSet } from './read-join.js';
import { readTypeDefs } from './read-type-defs.js';
import { tokenize } from './tokens.js';
import type { Slot, Word } from './word.js';

export const TOKEN_TYPES = [
  'function',
  'parameter',
  'variable',
  'property',
  'type',
  'enumMember',
  'decorator',
  'keyword',
  'number',
  'string',
  'comment',
] as const;

type TokenType = (typeof TOKEN_TYPES)[number];

const TYPE_OF_NAME: Readonly<Partial<Record<Slot['kind'], TokenType>>> = {
  rootField: 'function',
  input: 'parameter',
  letName: 'variable',
  placeholder: 'variable',
  parentKey: 'variable',
  field: 'property',
  pathStep: 'property',
  declaration: 'property',
  typeName: 'type',
  value: 'enumMember',
  keyword: 'keyword',
};

/** Colours the inside of join strings, selection sets and `typeDefs`, and nothing around them. */
export function semanticTokens({ file, configs }: FileView): SemanticTokens {
  const placed = (
    text: MappedText,
    words: readonly Word[],
  ): (SourceRange & { type: TokenType })[] =>
    words.flatMap((word) => {
      const type = typeOf(word);
      // A word can be edited just when it is written in one piece.
      const at = editFor(text, word, word.text);
      return type && at?.file === file ? [{ ...at, type }] : [];
    });
  const tokens = configs.flatMap((config) => [
    ...config.joins.flatMap((join) => placed(join.query, new JoinView(config, join).words)),
    ...config.computed.flatMap(({ typeKey, selectionSet: text }) =>
      text
        ? placed(text, readSelectionSet(tokenize(text.text), config.checked.schema, typeKey.text))
        : [],
    ),
    ...config.typeDefs.flatMap((text) => placed(text, readTypeDefs(tokenize(text.text)))),
  ]);

  const builder = new SemanticTokensBuilder();
  let covered = 0;
  for (const { start, end, type } of tokens.sort((a, b) => a.start - b.start)) {
    if (start < covered) continue; // A constant that two joins use.
    covered = end;
    for (const { 0: piece, index } of file.text.slice(start, end).matchAll(/[^\r\n]+/g)) {
      const { line, character } = file.positionAt(start + index);
      builder.push(line, character, piece.length, TOKEN_TYPES.indexOf(type), 0);
    }
  }
  return builder.build();
}

function typeOf({ kind, text, slot }: Word): TokenType | undefined {
  if (kind === 'directive') return 'decorator';
  if (kind === 'mark') return undefined;
  if (kind !== 'name') return kind;
  const isConstant = slot.kind === 'value' && ['true', 'false', 'null'].includes(text);
  return isConstant ? 'keyword' : TYPE_OF_NAME[slot.kind];
}
