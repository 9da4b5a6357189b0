import { FILTER_DIRECTIVES, type Field, fieldOf } from '@graphql-join/language';
import {
  GraphQLDirective,
  type GraphQLInputObjectType,
  GraphQLNonNull,
  getNamedType,
  isLeafType,
  isNonNullType,
} from 'graphql';
import type { Word } from './word.js';

/** A value that a filter's selection gathers from each row, such as `ids: id`. */
export interface GatheredKey {
  readonly name: string;
  readonly typeName: string;
  readonly field: Field;
  /** Where it gets its name. */
  readonly word: Word;
}

/** The directives of a filter, with `by` and `none` of the type that is filtered. */
export function filterDirectivesFor(type: GraphQLInputObjectType): GraphQLDirective[] {
  return FILTER_DIRECTIVES.map((directive) => {
    if (directive.name !== 'filter') return directive;
    const args = directive.args.map(({ name, description, type: written }) => {
      const own = isNonNullType(written) ? new GraphQLNonNull(type) : type;
      return [name, { description, type: own }] as const;
    });
    return new GraphQLDirective({ ...directive.toConfig(), args: Object.fromEntries(args) });
  });
}

export function gatheredKeysIn(words: readonly Word[]): GatheredKey[] {
  return words.flatMap((word, index) => {
    const { slot, text } = word;
    if (slot.kind !== 'field') return [];
    const owner = slot.path.at(-1);
    const field = fieldOf(owner, text);
    if (!owner || !field || !isLeafType(getNamedType(field.type))) return [];
    const named = slot.alias === undefined ? word : (words[index - 1] ?? word);
    return { name: slot.alias ?? text, typeName: owner.name, field, word: named };
  });
}

/** The argument of `@filter` that a word stands in, if any. */
export function conditionAround(words: readonly Word[], word: Word): string | undefined {
  const isCondition = ({ slot }: Word): boolean =>
    slot.kind === 'input' && slot.owner[0] === '@filter';
  const opener = words.findLast(
    (each) =>
      each.start < word.start &&
      (isCondition(each) || each.slot.kind === 'directive' || each.slot.kind === 'field'),
  );
  return opener && isCondition(opener) ? opener.text : undefined;
}
