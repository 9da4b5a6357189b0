import {
  Kind,
  getNamedType,
  getNullableType,
  isInputObjectType,
  isListType,
  isNonNullType,
  valueFromAST,
  type GraphQLInputType,
  type ValueNode,
} from 'graphql';
import { IS_GRAPHQL_17, defaultOf } from '../../language/graphql-versions.js';
import type { Args } from './arguments.js';

/**
 * A valid literal as a resolver gets it, or undefined if a variable leaves it without a value that it
 * needs. In graphql 17, `valueFromAST` does not know the defaults of input fields.
 */
export function literalValue(node: ValueNode, type: GraphQLInputType, variables: Args): unknown {
  const named = getNamedType(type);
  const isWrittenOut = node.kind === Kind.OBJECT || node.kind === Kind.LIST;
  if (!IS_GRAPHQL_17 || !isWrittenOut || !isInputObjectType(named)) {
    return valueFromAST(node, type, variables);
  }
  const part = (given: ValueNode | undefined, to: GraphQLInputType, fallback: unknown): unknown => {
    if (!given || (given.kind === Kind.VARIABLE && variables[given.name.value] === undefined)) {
      return fallback == null && isNonNullType(to) ? INVALID : fallback;
    }
    const value = literalValue(given, to, variables);
    return value === undefined ? INVALID : value;
  };

  const list = getNullableType(type);
  if (isListType(list)) {
    const written = node.kind === Kind.LIST ? node.values : [node];
    const items = written.map((item) => part(item, list.ofType, null));
    return items.includes(INVALID) ? undefined : items;
  }
  const written = node.kind === Kind.OBJECT ? node.fields : [];
  const entries = Object.values(named.getFields()).map((field) => {
    const given = written.find(({ name }) => name.value === field.name)?.value;
    return [field.name, part(given, field.type, defaultOf(field))] as const;
  });
  if (entries.some(([, value]) => value === INVALID)) return undefined;
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

const INVALID = Symbol('a part that has no valid value');
