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
  type ArgumentNode,
  type FieldNode,
  type GraphQLArgument,
  type GraphQLInputField,
  type GraphQLInputType,
  type ListValueNode,
  type ObjectValueNode,
  type ValueNode,
  type VariableNode,
} from 'graphql';
import { defaultOf } from './graphql-versions.js';
import type { BoundArguments, Field, ParentUse, ParentValue, TupleList } from './join.js';
import { variableNode } from './nodes.js';
import { routeOf } from './route.js';
import { kindOf, type RuleContext } from './rule-context.js';
import {
  clientValueFits,
  hasShapeOf,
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
  const kind = kindOf(context);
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
    const { type, tuple } = place;
    const passing = passingAt(place, value);
    if (type) parentValueFits(context, node, value, passing, type);

    const named = getNamedType(type);
    const use: ParentUse = {
      variable: freshVariable(),
      value,
      expectedType: isLeafType(named) ? named : undefined,
      required: (kind === 'unbatched' || tuple !== undefined) && isNonNullType(type),
      isFlattened: passing === 'batch',
    };
    (tuple ?? uses).push(use);
    return variableNode(use.variable);
  }

  function passingAt({ type, tuple }: Place, value: ParentValue): Passing {
    if (kind === 'unbatched') return 'own';
    if (!tuple) return 'batch';
    return type && isList(type) && !hasShapeOf(value, type, context.schema) ? 'batch' : 'tuple';
  }

  function bindObject(node: ObjectValueNode, place: Place): ObjectValueNode {
    const fields = node.fields.map((field) => ({
      ...field,
      value: bind(field.value, fieldPlace(place, field.name.value)),
    }));
    return { ...node, fields };
  }

  function bindList(node: ListValueNode, place: Place): ValueNode {
    const item = itemPlace(place);
    const object = kind === 'unbatched' || place.tuple ? undefined : repeatableIn(node, place);
    if (!object || !item.type || !makesTuple(object, item)) {
      return { ...node, values: node.values.map((value) => bind(value, item)) };
    }
    const tuple: ParentUse[] = [];
    const template = bindObject(object, { ...item, tuple });
    const variable = freshVariable();
    tuples.push({ variable, template, itemType: item.type, uses: tuple });
    return variableNode(variable);
  }

  /** Whether a parent's single value stands in it, where a batch's list could not. */
  function makesTuple(node: ValueNode, place: Place): boolean {
    if (node.kind === Kind.OBJECT) {
      return node.fields.some(({ name, value }) =>
        makesTuple(value, fieldPlace(place, name.value)),
      );
    }
    if (node.kind === Kind.LIST) {
      const item = itemPlace(place);
      return !repeatableIn(node, place) && node.values.some((value) => makesTuple(value, item));
    }
    const binding = node.kind === Kind.VARIABLE ? scope.variable(node.name) : undefined;
    if (binding?.kind !== 'parent') return false;
    return kind === 'positional' || (!!place.type && !isList(place.type) && !binding.value.isList);
  }

  const bindAll = (node: FieldNode, field: Field | undefined): ArgumentNode[] =>
    (node.arguments ?? []).map((argument) => {
      const name = argument.name.value;
      const position = positionOf(field?.args.find((each) => each.name === name));
      return { ...argument, value: bind(argument.value, { ...position, name }) };
    });

  const bound = bindAll(context.node, rootField);
  const wrappers = (rootField ? routeOf(context, rootField).slice(1) : []).map(
    ({ node, field }) => ({ ...node, arguments: bindAll(node, field), selectionSet: undefined }),
  );
  return { arguments: bound, wrappers, uses, tuples };
}

function repeatableIn({ values }: ListValueNode, { name }: Place): ObjectValueNode | undefined {
  const [only, other] = values;
  return only?.kind === Kind.OBJECT && !other && !CONJUNCTION.test(name) ? only : undefined;
}

function fieldPlace({ type, tuple }: Place, name: string): Place {
  const named = getNamedType(type);
  const input = isInputObjectType(named) ? named : undefined;
  return { ...positionOf(input?.getFields()[name], input?.isOneOf), name, tuple };
}

function itemPlace({ type, name, tuple }: Place): Place {
  const list = getNullableType(type);
  const itemType: GraphQLInputType | undefined =
    isListType(list) && isInputType(list.ofType) ? list.ofType : undefined;
  return { type: itemType, name, tuple };
}

function positionOf(input?: GraphQLArgument | GraphQLInputField, isOneOf = false): Position {
  if (!input) return {};
  // The one field of a @oneOf input is declared nullable, but must not be null.
  const type = isOneOf ? new GraphQLNonNull(getNullableType(input.type)) : input.type;
  return { type, hasDefault: defaultOf(input) !== undefined };
}
