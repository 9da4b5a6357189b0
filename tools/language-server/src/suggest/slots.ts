import { isList, type Field } from '@graphql-join/language';
import {
  getNamedType,
  getNullableType,
  isInputObjectType,
  isLeafType,
  isNonNullType,
  type GraphQLArgument,
  type GraphQLInputField,
} from 'graphql';
import type { RootField } from './root-fields.js';
import { stemOf, wordsOf } from './words.js';

type Input = GraphQLArgument | GraphQLInputField;

/** A place in a root field's arguments that selects rows by one of their fields. */
export interface Slot {
  /** From the argument inwards: `where`, `id`, `_in`. */
  readonly path: readonly string[];
  readonly scalar: string;
  readonly takesMany: boolean;
  readonly takesNull: boolean;
}

const CONTAINER = /^(where|filters?|condition|input|args|query|by)$/;
const MAX_CONTAINERS = 2;
const OPERATORS = {
  many: /^_?in$/,
  one: /^(_?eq|equals|equalTo)$/,
  list: /^(_?overlaps?|hasSome)$/,
};

/** The slots that select by `key`. `isIdentity` says that it is the row's own id. */
export function slotsFor(root: RootField, key: Field, isIdentity: boolean): Slot[] {
  const stems = stemsFor(root, key, isIdentity);

  function search(inputs: readonly Input[], above: readonly string[]): Slot[] {
    return inputs.flatMap((input) => {
      const path = [...above, input.name];
      const words = wordsOf(input.name);
      const inner = fieldsIn(input);
      if (stems.includes(stemOf(words))) {
        if (inner) return inner.flatMap((operator) => operatorSlot(operator, path, key));
        // A filter object that repeats a list field asks for rows with all of the values.
        return isList(key.type) && above.length > 0 ? [] : slotAt(input, path);
      }
      if (words.at(-1) === 'in' && stems.includes(stemOf(words.slice(0, -1)))) {
        return isList(key.type) ? [] : slotAt(input, path);
      }
      const isContainer = CONTAINER.test(input.name) && above.length < MAX_CONTAINERS;
      return inner && isContainer ? search(inner, path) : [];
    });
  }
  return search(root.field.args, []);
}

/** What an argument for `key` may be called. In `booksByAuthor(ids:)`, the ids are the authors'. */
function stemsFor({ by, noun, type }: RootField, key: Field, isIdentity: boolean): string[] {
  const words = wordsOf(key.name);
  const last = words.slice(-1);
  const own = [stemOf(words)];
  if (isIdentity) own.push(stemOf([...noun, ...words]), stemOf([...wordsOf(type.name), ...words]));
  if (isIdentity && stemOf(words) === stemOf([...wordsOf(type.name), ...last]))
    own.push(stemOf(last));

  if (by.length === 0 || (isIdentity && stemOf(by) === 'pk')) return own;
  const isByKey = own.includes(stemOf(by)) || own.includes(stemOf([...by, ...last]));
  return isByKey ? [...own, stemOf(last)] : [];
}

function fieldsIn({ type }: Input): Input[] | undefined {
  const nullable = getNullableType(type);
  return isInputObjectType(nullable) ? Object.values(nullable.getFields()) : undefined;
}

function operatorSlot(operator: Input, above: readonly string[], key: Field): Slot[] {
  const known = isList(key.type) ? [OPERATORS.list] : [OPERATORS.many, OPERATORS.one];
  const isKnown = known.some((pattern) => pattern.test(operator.name));
  return isKnown ? slotAt(operator, [...above, operator.name]) : [];
}

function slotAt({ type }: Input, path: readonly string[]): Slot[] {
  const leaf = getNamedType(type);
  if (!isLeafType(leaf)) return [];
  return [{ path, scalar: leaf.name, takesMany: isList(type), takesNull: !isNonNullType(type) }];
}
