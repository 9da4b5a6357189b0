import { fieldOf } from '@graphql-join/language';
import { type CompletionItem, CompletionItemKind } from 'vscode-languageserver';
import type { TextFile } from '../files/text-file.js';
import type { Config } from '../project/check-sites.js';
import { namesFor, typeNamed } from '../project/option-problems.js';
import { editFor, offsetIn } from '../source/mapped-text.js';
import type { FieldName } from '../source/site.js';
import { toTextEdit } from './file-view.js';
import { type Subject, declaredSubject, typeSubject } from './subject.js';

// Help inside the strings of `hide`, `expose` and `decorators`, such as 'Query.books'.

export interface FieldNameAt {
  readonly config: Config;
  readonly name: FieldName;
  /** Within the string. */
  readonly offset: number;
}

export function fieldNameAt(
  configs: readonly Config[],
  file: TextFile,
  place: number,
): FieldNameAt | undefined {
  for (const config of configs) {
    for (const name of config.fieldNames) {
      const offset = offsetIn(name.text, file, place);
      if (offset !== undefined) return { config, name, offset };
    }
  }
  return undefined;
}

export function completeFieldName({ config, name, offset }: FieldNameAt): CompletionItem[] {
  const { text } = name.text;
  const [typePart = ''] = /^\w+\./.exec(text.slice(0, offset)) ?? [];
  return namesFor(config, name).flatMap((label, index) => {
    const edit =
      label.startsWith(typePart) && editFor(name.text, { start: 0, end: text.length }, label);
    const sortText = `${label.startsWith('Query.') ? 0 : 1}${String(index).padStart(6, '0')}`;
    return edit
      ? { label, kind: CompletionItemKind.Field, sortText, textEdit: toTextEdit(edit) }
      : [];
  });
}

export function subjectOfFieldName({ config, name, offset }: FieldNameAt): Subject | undefined {
  const { schema, declarations } = config.checked;
  const [typeName = '', fieldName = ''] = name.text.text.split('.');
  const type = typeNamed(schema, typeName);
  if (!type || offset < typeName.length || fieldName === '*') return typeSubject(type);
  const field = declarations.get(`${type.name}.${fieldName}`)?.field ?? fieldOf(type, fieldName);
  return field && declaredSubject(type.name, field);
}
