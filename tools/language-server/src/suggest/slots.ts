import { fieldsOf, isList, type Field, type Input } from '@graphql-join/language';
import {
  getNamedType,
  getNullableType,
  isInputObjectType,
  isLeafType,
  isNonNullType,
} from 'graphql';
import type { RootField } from './root-fields.js';
import { stemOf, wordsOf } from './words.js';

/** A place in a root field's arguments that selects rows by one of their fields. */
export interface Slot {
  /** From the argument inwards: `where`, `id`, `_in`. */
  readonly path: readonly string[];
  readonly scalar: string;
  readonly takesMany: boolean;
  readonly takesNull: boolean;
  /** It is one of a column's comparisons, as `_in` is. */
  readonly isOperator: boolean;
}

const CONTAINER = /^(where|filters?|condition|input|args|query|by|options)$/;
const MAX_CONTAINERS = 2;
const OPERATORS = {
  single: /^(_?in|inArray|oneOf|anyOf|_?eq|equals|equalTo)$/,
  list: /^(_?overlaps?|arrayOverlaps|hasSome|hasAny|containsAny)$/,
};

/**
 * The slots that select by `key`, nearest first. It is the row's own id, or else a foreign key that
 * holds values of the field `pointsTo`.
 */
export function slotsFor(root: RootField, key: Field, pointsTo?: Field): Slot[] {
  const columns = fieldsOf(root.type);
  const role = stemOf(wordsOf(key.name).slice(0, -1));

  function search(inputs: readonly Input[], above: readonly string[]): Slot[] {
    const stems = stemsFor(root, key, !pointsTo, above.length > 0);
    return inputs.flatMap((input) => {
      const path = [...above, input.name];
      const words = wordsOf(input.name);
      const inner = fieldsIn(input);
      // In a filter object, the exact name of a column means that column.
      const isOthers = above.length > 0 && input.name !== key.name && input.name in columns;
      if (stems.includes(stemOf(words)) && !isOthers) {
        if (inner) return operatorSlots(inner, path, isList(key.type));
        // A filter object that repeats a list field asks for rows with all of the values.
        return isList(key.type) && above.length > 0 ? [] : slotAt(input, path);
      }
      if (words.at(-1) === 'in' && stems.includes(stemOf(words.slice(0, -1)))) {
        return isList(key.type) ? [] : slotAt(input, path);
      }
      if (inner && pointsTo && stems.length > 0 && stemOf(words) === role) {
        // `author` is the relation of `authorId`, and `authors` that of `authorIds`.
        const isToMany = words.join('') !== role;
        return isToMany === isList(key.type) ? relationSlots(inner, path, pointsTo) : [];
      }
      const isContainer = CONTAINER.test(input.name) && above.length < MAX_CONTAINERS;
      return inner && isContainer ? search(inner, path) : [];
    });
  }
  return search(root.field.args, []).sort((a, b) => a.path.length - b.path.length);
}

/** What an argument for `key` may be called. In `booksByAuthor(ids:)`, the ids are the authors'. */
function stemsFor(root: RootField, key: Field, isIdentity: boolean, isInner: boolean): string[] {
  const { by, noun, type } = root;
  const words = wordsOf(key.name);
  const last = words.slice(-1);
  const typeWords = wordsOf(type.name);
  const synonyms = isIdentity ? [noun, typeWords].map((name) => stemOf([...name, ...words])) : [];
  if (isIdentity && stemOf(words) === stemOf([...typeWords, ...last])) synonyms.push(stemOf(last));
  // Where rows have both `id` and `member_id`, neither name stands for the other.
  const columns = Object.keys(type.getFields()).map((name) => stemOf(wordsOf(name)));
  const own = [stemOf(words), ...synonyms.filter((stem) => !columns.includes(stem))];

  if (by.length === 0 || (isIdentity && stemOf(by) === 'pk')) return own;
  const isByKey = own.includes(stemOf(by)) || own.includes(stemOf([...by, ...last]));
  if (!isByKey) return [];
  return isInner && columns.includes(stemOf(last)) ? own : [...own, stemOf(last)];
}

/** `issue: { id: { in } }`, or with Prisma's `is` or a list's `some` in between. */
function relationSlots(inputs: readonly Input[], above: readonly string[], key: Field): Slot[] {
  const steps = inputs.filter(({ name }) => name === 'is' || name === 'some');
  const [filter, path] = steps[0]
    ? [fieldsIn(steps[0]) ?? [], [...above, steps[0].name]]
    : [inputs, above];
  const column = filter.find(({ name }) => name === key.name);
  return column ? operatorSlots(fieldsIn(column) ?? [], [...path, key.name], false) : [];
}

function operatorSlots(
  inputs: readonly Input[],
  above: readonly string[],
  ofList: boolean,
): Slot[] {
  return inputs
    .filter(({ name }) => (ofList ? OPERATORS.list : OPERATORS.single).test(name))
    .flatMap((operator) => slotAt(operator, [...above, operator.name], true));
}

function fieldsIn({ type }: Input): Input[] | undefined {
  const nullable = getNullableType(type);
  return isInputObjectType(nullable) ? Object.values(nullable.getFields()) : undefined;
}

function slotAt({ type }: Input, path: readonly string[], isOperator = false): Slot[] {
  const leaf = getNamedType(type);
  if (!isLeafType(leaf)) return [];
  const takesNull = !isNonNullType(type);
  return [{ path, scalar: leaf.name, takesMany: isList(type), takesNull, isOperator }];
}
