import { checkConfig, type Field } from '@graphql-join/language';
import {
  getNamedType,
  isInputObjectType,
  isNonNullType,
  type GraphQLInputField,
  type GraphQLInputObjectType,
  type GraphQLSchema,
} from 'graphql';
import { givesEveryRow, rootsFor } from './candidates.js';
import { searchText } from './join-text.js';
import { scalarOf } from './keys.js';
import type { Relation } from './relations.js';
import { type RootField, rootFieldsOf } from './root-fields.js';
import { type Slot, slotsFor } from './slots.js';
import type { Proposal } from './proposal.js';

/** A column's comparison with a list, and the input that has the column. */
interface Column {
  readonly root: RootField;
  readonly slot: Slot;
  readonly input: GraphQLInputObjectType;
}

const NEGATION = /^_?not$/i;
const COMBINATION = /^_?(and|or|not)$/i;
const IS_NULL = /^(_is_null|isNull)$/;

/** For each relation and its name, the filters that pass the checker. Both sides need a filter input. */
export function suggestFilters(
  schema: GraphQLSchema,
  relations: ReadonlyMap<Relation, string>,
): Proposal[] {
  const byField = new Map(
    [...relations]
      .flatMap(([relation, name]) => filtersFor(schema, relation, name))
      .map((proposal) => [`${proposal.typeName}.${proposal.fieldName}`, proposal]),
  );
  const joins = [...byField.values()];
  const typeDefs = joins.map(
    ({ typeName, fieldName, fieldType }) =>
      `extend input ${typeName} { ${fieldName}: ${fieldType} }`,
  );
  const { filters } = checkConfig({ schema, typeDefs, joins });
  return [...byField].flatMap(([coordinate, proposal]) =>
    filters.has(coordinate) ? proposal : [],
  );
}

function filtersFor(schema: GraphQLSchema, relation: Relation, fieldName: string): Proposal[] {
  const { parent, parentKey, child, childKey, isReverse } = relation;
  const [own] = columnsFor(
    rootFieldsOf(schema, parent),
    parentKey,
    isReverse ? undefined : childKey,
  );
  // The search needs the input alone, so any column that leads to it will do.
  const searchable = rootsFor(schema, relation).filter(givesEveryRow);
  const [other] = [childKey, child.getFields().id].flatMap((column) =>
    column ? columnsFor(searchable, column) : [],
  );
  const by = own && conditionOf(own, parentKey);
  if (!own || !other || !by) return [];

  const none = noneOf(own);
  const coerce = own.slot.scalar === scalarOf(childKey) ? '' : ' @coerce';
  const directives = ` @filter(by: ${by}${none ? `, none: ${none}` : ''})${coerce}`;
  const setting = [other.slot.path.slice(0, -2), `$${fieldName}`] as const;
  const text = searchText(other.root, setting, directives, `ids: ${childKey.name}`);
  return withCombinations(own.input)
    .filter((input) => !input.getFields()[fieldName])
    .map(({ name }) => ({
      typeName: name,
      fieldName,
      fieldType: other.input.name,
      text,
      isFilter: true,
    }));
}

function columnsFor(roots: readonly RootField[], key: Field, pointsTo?: Field): Column[] {
  return roots
    .filter(({ isPlain, isMany, by }) => isPlain && isMany && by.length === 0)
    .flatMap((root) =>
      slotsFor(root, key, pointsTo).flatMap((slot) => {
        const [argument, ...inner] = slot.path.slice(0, -2);
        const input = inner.reduce(
          inputAt,
          inputOf(root.field.args.find(({ name }) => name === argument)),
        );
        const isColumn = slot.isOperator && slot.takesMany && slot.path.at(-2) === key.name;
        return input && isColumn ? [{ root, slot, input }] : [];
      }),
    );
}

/** In SQL, `NOT (key IN …)` drops the rows whose key is null. Undefined if that cannot be mended. */
function conditionOf({ slot, input }: Column, key: Field): string | undefined {
  const isIn = `${slot.path.at(-1)}: $ids`;
  const canNegate = namesIn(input).some((name) => NEGATION.test(name));
  if (isNonNullType(key.type) || !canNegate) return `{ ${key.name}: { ${isIn} } }`;
  const isNull = namesIn(inputAt(input, key.name)).find((name) => IS_NULL.test(name));
  return isNull && `{ ${key.name}: { ${isIn}, ${isNull}: false } }`;
}

/** Some servers refuse an empty list, and some take it for no condition. No row has a null id. */
function noneOf({ root, input }: Column): string | undefined {
  const { rowId, id } = root.type.getFields();
  const column = rowId ?? id;
  if (!column || !isNonNullType(column.type)) return undefined;
  const operators = namesIn(inputAt(input, column.name));
  const isNull = operators.find((name) => IS_NULL.test(name));
  const test = isNull ? `${isNull}: true` : operators.includes('is') && 'is: null';
  return test ? `{ ${column.name}: { ${test} } }` : undefined;
}

/** drizzle-graphql has a second input for the items of `OR`. */
function withCombinations(input: GraphQLInputObjectType): GraphQLInputObjectType[] {
  const inner = namesIn(input).flatMap(
    (name) => (COMBINATION.test(name) && inputAt(input, name)) || [],
  );
  return [...new Set([input, ...inner])];
}

function namesIn(input: GraphQLInputObjectType | undefined): string[] {
  return Object.keys(input?.getFields() ?? {});
}

function inputAt(
  input: GraphQLInputObjectType | undefined,
  name: string,
): GraphQLInputObjectType | undefined {
  return inputOf(input?.getFields()[name]);
}

function inputOf(
  holder: Pick<GraphQLInputField, 'type'> | undefined,
): GraphQLInputObjectType | undefined {
  const type = getNamedType(holder?.type);
  return isInputObjectType(type) ? type : undefined;
}
