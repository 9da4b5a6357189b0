import {
  GraphQLNonNull,
  Kind,
  getNamedType,
  getNullableType,
  isInputObjectType,
  isInputType,
  isLeafType,
  isListType,
  isNonNullType,
  type GraphQLArgument,
  type GraphQLInputField,
  type ListValueNode,
  type ObjectValueNode,
  type ValueNode,
  type VariableNode,
} from 'graphql';
import type { BoundArguments, Field, ParentUse, TupleList } from './join.js';
import { variableNode } from './nodes.js';
import { directiveOf, type RuleContext } from './rule-context.js';
import {
  clientValueFits,
  parentValueFits,
  type Passing,
  type Position,
} from './rules/variables-fit.js';
import type { Scope } from './scope.js';
import { isList } from './value-path.js';

/** Repeating an object in a list of this name would ask for rows that match every parent at once. */
const CONJUNCTION = /^_?and$/i;

interface Place extends Position {
  /** The argument or input field. */
  readonly name: string;
  /** Collects the uses inside a list's one object, which make it a tuple. */
  readonly tuple?: ParentUse[];
}

/**
 * Checks each variable against its place, and gives each use of a parent value a variable of its
 * own, since two places may expect two types.
 */
export function bindArguments(
  context: RuleContext,
  scope: Scope,
  rootField: Field | undefined,
): BoundArguments {
  const unbatched = directiveOf(context, 'unbatched') !== undefined;
  const uses: ParentUse[] = [];
  const tuples: TupleList[] = [];
  let count = 0;
  // No GraphQL name starts with a digit, so these never collide with a parameter.
  const freshVariable = (): string => String(count++);

  function bind(node: ValueNode, place: Place): ValueNode {
    if (node.kind === Kind.VARIABLE) return bindVariable(node, place);
    if (node.kind === Kind.OBJECT) return bindObject(node, place);
    return node.kind === Kind.LIST ? bindList(node, place) : node;
  }

  function bindVariable(node: VariableNode, place: Place): ValueNode {
    const binding = scope.variable(node.name);
    if (binding?.kind !== 'parent') {
      if (binding) clientValueFits(context, node, binding, place);
      return node;
    }
    const { value } = binding;
    const { type } = place;
    const tuple = type && !isList(type) && !value.isList ? place.tuple : undefined;
    const passing: Passing = unbatched ? 'own' : tuple ? 'tuple' : 'batch';
    if (type) parentValueFits(context, node, value, passing, type);

    const named = getNamedType(type);
    const use: ParentUse = {
      variable: freshVariable(),
      value,
      expectedType: isLeafType(named) ? named : undefined,
      required: passing === 'tuple' || (passing === 'own' && isNonNullType(type)),
    };
    (tuple ?? uses).push(use);
    return variableNode(use.variable);
  }

  function bindObject(node: ObjectValueNode, { type, tuple }: Place): ObjectValueNode {
    const named = getNamedType(type);
    const input = isInputObjectType(named) ? named : undefined;
    const fields = node.fields.map((field) => {
      const name = field.name.value;
      const position = positionOf(input?.getFields()[name], input?.isOneOf);
      return { ...field, value: bind(field.value, { ...position, name, tuple }) };
    });
    return { ...node, fields };
  }

  function bindList(node: ListValueNode, place: Place): ValueNode {
    const listType = getNullableType(place.type);
    const itemType =
      isListType(listType) && isInputType(listType.ofType) ? listType.ofType : undefined;
    const item: Place = { type: itemType, name: place.name, tuple: place.tuple };
    const [only] = node.values;
    const mayRepeat = !unbatched && node.values.length === 1 && !CONJUNCTION.test(place.name);
    if (!mayRepeat || !itemType || only?.kind !== Kind.OBJECT) {
      return { ...node, values: node.values.map((value) => bind(value, item)) };
    }

    const tuple: ParentUse[] = [];
    const template = bindObject(only, { ...item, tuple });
    if (tuple.length === 0) return { ...node, values: [template] };
    const variable = freshVariable();
    tuples.push({ variable, template, itemType, uses: tuple });
    return variableNode(variable);
  }

  const bound = (context.node.arguments ?? []).map((argument) => {
    const name = argument.name.value;
    const position = positionOf(rootField?.args.find((each) => each.name === name));
    return { ...argument, value: bind(argument.value, { ...position, name }) };
  });
  return { arguments: bound, uses, tuples };
}

function positionOf(input?: GraphQLArgument | GraphQLInputField, isOneOf = false): Position {
  if (!input) return {};
  // The one field of a @oneOf input is declared nullable, but must not be null.
  const type = isOneOf ? new GraphQLNonNull(getNullableType(input.type)) : input.type;
  return { type, hasDefault: input.defaultValue !== undefined };
}
