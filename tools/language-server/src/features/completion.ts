import {
  type CompletionItem,
  CompletionItemTag,
  InsertTextFormat,
  type Position,
} from 'vscode-languageserver';
import { editFor } from '../source/mapped-text.js';
import { candidatesAt } from './candidates.js';
import { cursorAt } from './cursor.js';
import { completeFieldName, fieldNameAt } from './field-names.js';
import { type FileView, toTextEdit } from './file-view.js';
import { markdownOf } from './subject.js';
import { subjectOf } from './word-meaning.js';

/** Marks the caret's place in a snippet while the text around it is escaped. */
const CARET = '\0';

export function completion(
  { configs, file }: FileView,
  position: Position,
  { snippets }: { snippets: boolean },
): CompletionItem[] {
  const place = file.offsetAt(position);
  const fieldName = fieldNameAt(configs, file, place);
  if (fieldName) return completeFieldName(fieldName);
  const cursor = cursorAt(configs, file, place);
  if (!cursor) return [];
  return candidatesAt(cursor).flatMap((candidate, index): CompletionItem[] => {
    const { label, kind, before = label, after = '', likely } = candidate;
    const isSnippet = snippets && after !== '';
    const edit = editFor(cursor.text, cursor.word, before + (isSnippet ? CARET : '') + after);
    if (!edit) return [];
    // An empty word on the border of two literals could fall to either. It belongs at the caret.
    const range = cursor.word.text === '' && { range: { start: position, end: position } };
    const text = isSnippet ? edit.text.replace(/[$}\\]/g, '\\$&').replace(CARET, '$$0') : edit.text;
    const subject = subjectOf(cursor, candidate.about ?? label);
    return [
      {
        label,
        kind,
        detail: candidate.detail ?? subject?.signature.replace(/\([^]*\)/, '(…)'),
        documentation: subject && { kind: 'markdown', value: markdownOf(subject) },
        tags: subject?.deprecationReason ? [CompletionItemTag.Deprecated] : undefined,
        sortText: `${likely ? 0 : 1}${String(index).padStart(5, '0')}`,
        textEdit: { ...toTextEdit({ ...edit, text }), ...range },
        insertTextFormat: isSnippet ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
      },
    ];
  });
}
