import {
  GraphQLID,
  GraphQLList,
  GraphQLNonNull,
  getNamedType,
  getNullableType,
  isLeafType,
  isListType,
  isNonNullType,
  isTypeSubTypeOf,
  type GraphQLInputType,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
  type VariableNode,
} from 'graphql';
import type { Fix } from '../diagnostic.js';
import type { ParentValue } from '../join.js';
import { addDirective, directiveOf, type RuleContext } from '../rule-context.js';
import type { Binding } from '../scope.js';
import { isList, nest } from '../value-path.js';

/** A place in the arguments. */
export interface Position {
  /** Absent inside a custom scalar's literal, and under a name that the schema lacks. */
  readonly type?: GraphQLInputType;
  readonly hasDefault?: boolean;
}

/** How a parent value is passed: all parents' as a list, one in each tuple, or one parent's own. */
export type Passing = 'batch' | 'tuple' | 'own';

export function parentVariableType(value: ParentValue, passing: Passing): GraphQLType {
  if (passing === 'own' || (passing === 'tuple' && value.isList)) return value.type;
  const item = new GraphQLNonNull(value.leafType);
  return passing === 'batch' ? new GraphQLNonNull(new GraphQLList(item)) : item;
}

/** A parent value stands only where its type is allowed, or with `@coerce`, where its shape is. */
export function parentValueFits(
  context: RuleContext,
  node: VariableNode,
  value: ParentValue,
  passing: Passing,
  expected: GraphQLInputType,
): void {
  const type = parentVariableType(value, passing);
  // A parent whose value is null is not looked up, so the outer `!` does not matter.
  const fits = (actual: GraphQLType): boolean =>
    isTypeSubTypeOf(context.schema, getNullableType(actual), getNullableType(expected));
  if (fits(type)) return;

  const leafType = getNamedType(expected);
  const fitsCoerced =
    isLeafType(leafType) && fits(parentVariableType(withLeaf(value, leafType), passing));
  if (fitsCoerced && (directiveOf(context, 'coerce') || isTextFor(value, leafType))) return;

  if (fitsCoerced) {
    const fixes = [addDirective(context, '@coerce')];
    mismatch(context, node, type, expected, 'Add @coerce to convert it.', fixes);
  } else if (passing === 'batch' && !isList(expected)) {
    const remedy = directiveOf(context, 'filter')
      ? 'It holds the keys of all rows that the search finds, so pass it to a list.'
      : 'It holds the values of all parents, so pass it to a list, ' +
        'or add @unbatched to look up one parent at a time.';
    mismatch(context, node, type, expected, remedy);
  } else {
    mismatch(context, node, type, expected);
  }
}

/** What `@format` makes is a `String`, and an `ID` as well. */
export function isTextFor({ template }: ParentValue, { name }: GraphQLNamedType): boolean {
  return template !== undefined && name === GraphQLID.name;
}

/** Whether a list has the lists and the `!`s that a place wants, whatever its scalar is. */
export function hasShapeOf(
  value: ParentValue,
  expected: GraphQLInputType,
  schema: GraphQLSchema,
): boolean {
  const leafType = getNamedType(expected);
  if (!isLeafType(leafType)) return false;
  const { type } = withLeaf(value, leafType);
  return isTypeSubTypeOf(schema, getNullableType(type), getNullableType(expected));
}

function withLeaf(value: ParentValue, leafType: ParentValue['leafType']): ParentValue {
  return { ...value, leafType, type: nest(value.type, new GraphQLNonNull(leafType)) };
}

/** A parameter or a request variable stands only where GraphQL allows a variable of its type. */
export function clientValueFits(
  context: RuleContext,
  node: VariableNode,
  binding: Exclude<Binding, { kind: 'parent' }>,
  { type: expected, hasDefault }: Position,
): void {
  if (!expected) return;
  const { type } = binding.kind === 'parameter' ? binding.parameter : binding;
  const isDefaulted = binding.kind === 'parameter' && binding.parameter.defaultValue != null;
  const mayBeNullable = !isNonNullType(type) && (hasDefault || isDefaulted);
  if (isTypeSubTypeOf(context.schema, type, mayBeNullable ? getNullableType(expected) : expected)) {
    return;
  }
  const itemType = getNullableType(expected);
  const remedy =
    isListType(itemType) && !isList(type)
      ? `Declare it as a list, or write [$${node.name.value}].`
      : `Declare it as "${String(expected)}".`;
  mismatch(context, node, type, expected, remedy);
}

function mismatch(
  { reporter }: RuleContext,
  node: VariableNode,
  actual: GraphQLType,
  expected: GraphQLType,
  remedy = 'Pass it to an argument of its type.',
  fixes?: Fix[],
): void {
  const message =
    `Variable "$${node.name.value}" of type "${String(actual)}" used in position ` +
    `expecting type "${String(expected)}". ${remedy}`;
  reporter.report('variable-type-mismatch', node, message, fixes);
}
