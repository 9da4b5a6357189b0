import type { Span } from '@graphql-join/language';
import { isInterfaceType } from 'graphql';
import type { SourceRange, TextFile } from '../files/text-file.js';
import { memoize } from '../memoize.js';
import type { Config } from '../project/check-sites.js';
import { typeNamed } from '../project/option-problems.js';
import { type MappedText, locate, locateAll } from '../source/mapped-text.js';
import type { SourceEntry } from '../source/site.js';
import { conditionAround } from './filter-words.js';
import { JoinView } from './join-view.js';

/** A place where the name of a field that the app adds is written. */
export interface Mention {
  readonly config: Config;
  readonly typeName: string;
  readonly fieldName: string;
  readonly at: SourceRange;
  readonly role: 'declaration' | 'entry' | 'use';
  /** As in `{ author }`, where the name is also that of a constant. */
  readonly isShorthand?: boolean;
}

/** The mention at a place, and then all others of its field, in every app that shares one. */
export function mentionsOfFieldAt(
  configs: readonly Config[],
  file: TextFile,
  place: number,
): Mention[] {
  const all = configs.flatMap(mentionsIn);
  const first = all.find(({ at }) => at.file === file && at.start <= place && place <= at.end);
  const namesakes = all.filter(({ fieldName }) => fieldName === first?.fieldName);
  const found = new Set(first ? [first] : []);
  for (const known of found) {
    for (const other of namesakes) {
      if (isSamePlace(known.at, other.at) || isSameField(known, other)) found.add(other);
    }
  }
  return [...found];
}

/** A decorator's name, or a constant, is several mentions in one place. */
export function distinctPlaces(mentions: readonly Mention[]): Mention[] {
  return mentions
    .filter((each) => each === mentions.find(({ at }) => isSamePlace(at, each.at)))
    .sort((a, b) => a.at.file.path.localeCompare(b.at.file.path) || a.at.start - b.at.start);
}

function isSamePlace(a: SourceRange, b: SourceRange): boolean {
  return a.file === b.file && a.start === b.start;
}

/** A field that is declared on an interface is one with its namesakes on the heirs. */
function isSameField(a: Mention, b: Mention): boolean {
  if (a.config !== b.config) return false;
  const { schema, declarations } = a.config.checked;
  const inherits = (heir: Mention, { typeName, fieldName }: Mention): boolean => {
    const [parent, child] = [schema.getType(typeName), schema.getType(heir.typeName)];
    const isHeir = child && 'getInterfaces' in child && isInterfaceType(parent);
    return (
      !!isHeir && schema.isSubType(parent, child) && declarations.has(`${typeName}.${fieldName}`)
    );
  };
  return a.typeName === b.typeName || inherits(a, b) || inherits(b, a);
}

const mentionsIn = memoize((config: Config): Mention[] => {
  const { schema, declarations, filterFields } = config.checked;
  const mention = (
    role: Mention['role'],
    typeName: string,
    text: MappedText,
    span: Span,
  ): Mention => ({
    ...{ config, role, typeName },
    fieldName: text.text.slice(span.start, span.end),
    at: locate(text, span),
  });

  const declared = [...new Set(declarations.values()), ...filterFields.values()].flatMap(
    ({ typeName, node, index }) => {
      const [text, span] = [config.typeDefs[index], node.name.loc];
      return text && span ? mention('declaration', typeName, text, span) : [];
    },
  );
  const unread = config.sites.flatMap(({ gaps }) => gaps.flatMap(({ entry }) => entry ?? []));
  const entries = [...config.joins, ...config.computed, ...unread].map(
    ({ typeKey, fieldKey, at }: SourceEntry): Mention => ({
      ...mention('entry', typeKey.text, fieldKey, { start: 0, end: fieldKey.text.length }),
      isShorthand: isSamePlace(at, locateAll(fieldKey)),
    }),
  );
  const options = config.fieldNames.flatMap(({ text }) => {
    const [written = '', fieldName] = text.text.split('.');
    const typeName = typeNamed(schema, written)?.name ?? written;
    const span = { start: written.length + 1, end: text.text.length };
    return declarations.has(`${typeName}.${fieldName}`) ? mention('use', typeName, text, span) : [];
  });
  // A filter's name is also its variable, and other strings may give it a value.
  const filterNames = [...filterFields.values()].map(({ node }) => node.name.value);
  const inStrings = config.joins
    .filter(({ query }) => filterNames.some((name) => query.text.includes(name)))
    .flatMap((join) => {
      const { words, filter } = new JoinView(config, join);
      return words.flatMap((word) => {
        const { slot, text, start, end } = word;
        const [owner = ''] = slot.kind === 'input' && slot.owner.length === 1 ? slot.owner : [];
        if (filterFields.has(`${owner}.${text}`)) return mention('use', owner, join.query, word);
        const isOwn = filter && text === `$${join.fieldKey.text}` && !conditionAround(words, word);
        return isOwn
          ? mention('use', join.typeKey.text, join.query, { start: start + 1, end })
          : [];
      });
    });
  return [...declared, ...entries, ...options, ...inStrings];
});
