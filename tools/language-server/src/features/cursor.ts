import type { SourceRange, TextFile } from '../files/text-file.js';
import type { Config } from '../project/check-sites.js';
import { type MappedText, locate, offsetIn } from '../source/mapped-text.js';
import { JoinView } from './join-view.js';
import { readSelectionSet } from './read-join.js';
import { readTypeDefs } from './read-type-defs.js';
import { tokenize, touches } from './tokens.js';
import type { Word } from './word.js';

/** The word at a place in the source. Between words it is empty, and still has its slot. */
export interface Cursor {
  readonly config: Config;
  readonly text: MappedText;
  readonly word: Word;
  readonly at: SourceRange;
  /** Present in a join string. */
  readonly view?: JoinView;
}

export function cursorAt(
  configs: readonly Config[],
  file: TextFile,
  place: number,
): Cursor | undefined {
  for (const config of configs) {
    const within = (
      text: MappedText,
      offset: number,
      words: readonly Word[],
    ): Cursor | undefined => {
      const word = words.find((each) => touches(each, offset));
      return word && { config, text, word, at: locate(text, word) };
    };
    for (const join of config.joins) {
      const offset = offsetIn(join.query, file, place);
      if (offset === undefined) continue;
      const view = new JoinView(config, join, offset);
      const cursor = within(join.query, offset, view.words);
      return cursor && { ...cursor, view };
    }
    for (const { typeKey, selectionSet: text } of config.computed) {
      const offset = text && offsetIn(text, file, place);
      if (!text || offset === undefined) continue;
      const tokens = tokenize(text.text, offset);
      return within(text, offset, readSelectionSet(tokens, config.checked.schema, typeKey.text));
    }
    for (const text of config.typeDefs) {
      const offset = offsetIn(text, file, place);
      if (offset !== undefined)
        return within(text, offset, readTypeDefs(tokenize(text.text, offset)));
    }
  }
  return undefined;
}
