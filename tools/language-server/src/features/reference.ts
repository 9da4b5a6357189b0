import type { SourceRange, TextFile } from '../files/text-file.js';
import type { Config } from '../project/check-sites.js';
import { locateAll, offsetIn } from '../source/mapped-text.js';
import { coordinateOf } from '../source/site.js';
import { cursorAt } from './cursor.js';
import { fieldNameAt, subjectOfFieldName } from './field-names.js';
import { type Subject, declaredSubject, inputSubject, typeSubject } from './subject.js';
import { subjectOf } from './word-meaning.js';

export interface Reference {
  readonly config: Config;
  readonly at: SourceRange;
  readonly subject: Subject;
}

/** What a place in the source refers to: a word in a string, or a key of `resolvers`. */
export function referenceAt(
  configs: readonly Config[],
  file: TextFile,
  place: number,
): Reference | undefined {
  const cursor = cursorAt(configs, file, place);
  if (cursor) {
    const subject = subjectOf(cursor);
    return subject && { config: cursor.config, at: cursor.at, subject };
  }
  const fieldName = fieldNameAt(configs, file, place);
  if (fieldName) {
    const subject = subjectOfFieldName(fieldName);
    return subject && { config: fieldName.config, at: locateAll(fieldName.name.text), subject };
  }
  for (const config of configs) {
    const { schema, declarations, filterFields } = config.checked;
    for (const join of [...config.joins, ...config.computed]) {
      const { typeKey, fieldKey } = join;
      if (offsetIn(typeKey, file, place) !== undefined) {
        const subject = typeSubject(schema.getType(typeKey.text));
        return subject && { config, at: typeKey.at, subject };
      }
      if (offsetIn(fieldKey, file, place) !== undefined) {
        const input = filterFields.get(coordinateOf(join))?.field;
        if (input) return { config, at: fieldKey.at, subject: inputSubject([typeKey.text], input) };
        const field = declarations.get(coordinateOf(join))?.field;
        return field && { config, at: fieldKey.at, subject: declaredSubject(typeKey.text, field) };
      }
    }
  }
  return undefined;
}
