import { fieldsOf, isList, keyFieldsOf } from '@graphql-join/language';
import { getNamedType } from 'graphql';
import { CompletionItemKind as Kind } from 'vscode-languageserver';
import { locate } from '../source/mapped-text.js';
import type { Candidate } from './candidate.js';
import { type GatheredKey, conditionAround, gatheredKeysIn } from './filter-words.js';
import type { JoinView } from './join-view.js';
import { fragments, nested, withArguments } from './selection-candidates.js';
import type { Subject } from './subject.js';
import type { SelectionSlot, ValueSlot, Word } from './word.js';

// Where a filter differs from a join. The search has the client's value, and `by` the keys.

export function filterRootFields({ schema, filter }: JoinView): Candidate[] {
  const given = getNamedType(filter?.input?.type);
  return Object.values(fieldsOf(schema.getQueryType())).map(({ name, args }) => ({
    label: name,
    kind: Kind.Function,
    likely: args.some(({ type }) => getNamedType(type) === given),
  }));
}

/** The gathered keys for `by`, nothing for `none`, and undefined in the search. */
export function keyVariables(view: JoinView, word: Word, slot: ValueSlot): Candidate[] | undefined {
  const condition = conditionAround(view.words, word);
  if (condition !== 'by') return condition ? [] : undefined;
  return gatheredKeysIn(view.words).map(({ name, field }) => ({
    label: `$${name}`,
    kind: Kind.Variable,
    likely: getNamedType(field.type) === getNamedType(slot.type),
  }));
}

/** Any key of the rows may be gathered. Those that `by` is waiting for come first. */
export function gatherCandidates(view: JoinView, slot: SelectionSlot): Candidate[] {
  const owner = slot.path.at(-1);
  if (!owner) return [];
  const gathered = gatheredKeysIn(view.words).map(({ name }) => name);
  const awaited = view.words.flatMap((word) => {
    const name = word.text.slice(1);
    const isKey = word.kind === 'variable' && conditionAround(view.words, word) === 'by';
    const isNew = !gathered.includes(name) && !(name in view.config.variables);
    return isKey && isNew && word.slot.kind === 'value' ? { name, type: word.slot.type } : [];
  });
  if (slot.kind === 'parentKey') {
    return awaited.map(({ name }) => ({ label: name, kind: Kind.Variable }));
  }
  const keys = keyFieldsOf(owner).map(({ name }) => ({ label: name, kind: Kind.Field }));
  if (slot.alias !== undefined) return keys;
  const pairs = (slot.inList ? awaited : []).flatMap(({ name, type }) =>
    keyFieldsOf(owner)
      .filter((key) => getNamedType(key.type) === getNamedType(type))
      .map((key) => ({
        label: `${name}: ${key.name}`,
        kind: Kind.Field,
        about: key.name,
        likely: true,
      })),
  );
  const ways = [...(slot.inList ? [] : withArguments(owner)), ...nested(owner)];
  return [
    ...pairs,
    ...(slot.inList ? [...keys, ...ways] : [...ways, ...keys]),
    ...fragments(view, owner),
  ];
}

/** What `ids` in the selection, or `$ids` in `by`, stands for. */
export function gatheredSubject(view: JoinView, word: Word, text: string): Subject | undefined {
  const { slot } = word;
  if (slot.kind === 'value' && conditionAround(view.words, word) !== 'by') return undefined;
  const key = gatheredKeysIn(view.words).find(({ name }) => name === text.replace('$', ''));
  if (!key) return undefined;
  const isInTuple = slot.kind === 'value' && slot.inList && !!slot.type && !isList(slot.type);
  const leaf = `${getNamedType(key.field.type).name}!`;
  return {
    signature: `$${key.name}: ${isInTuple ? leaf : `[${leaf}]!`}`,
    notes: [describe(key, isInTuple)],
    definedAt: locate(view.join.query, key.word),
  };
}

function describe({ typeName, field }: GatheredKey, isInTuple: boolean): string {
  const path = `\`${typeName}.${field.name}\``;
  return isInTuple
    ? `One value of ${path}. The object around it repeats for each distinct row that the search finds.`
    : `The distinct values of ${path} in the rows that the search finds, without nulls.`;
}
