import {
  Kind,
  coerceInputValue,
  getArgumentValues,
  valueFromAST,
  versionInfo,
  type ConstValueNode,
  type ValueNode,
  type GraphQLArgument,
  type GraphQLInputField,
  type GraphQLInputType,
  type GraphQLResolveInfo,
  type GraphQLScalarType,
  type GraphQLScalarTypeConfig,
} from 'graphql';
import { fieldNode, nameNode } from './nodes.js';

// Where graphql 17 differs from 16. The types are those of 16, so 17's shapes are declared here.

type Values = Record<string, unknown>;

interface InputOf17 {
  readonly default?: { readonly literal?: ConstValueNode; readonly value?: unknown };
}

export const IS_GRAPHQL_17 = versionInfo.major >= 17;

/** The request's variables. 17 keeps them in `coerced`, except under graphql-jit. */
export function variablesOf({
  variableValues,
}: Pick<GraphQLResolveInfo, 'variableValues'>): Values {
  const { sources, coerced } = variableValues;
  // Both are 17's maps by variable name.
  return IS_GRAPHQL_17 && sources && coerced ? (coerced as Values) : variableValues;
}

/** Variables in the form that `info.variableValues` has. */
export function asVariableValues(coerced: Values): Values {
  return IS_GRAPHQL_17 ? { coerced, sources: { __proto__: null } } : coerced;
}

export function argumentsOf(
  definition: Parameters<typeof getArgumentValues>[0],
  node: Parameters<typeof getArgumentValues>[1],
  variables: Values,
): Values {
  return getArgumentValues(definition, node, asVariableValues(variables));
}

/** A default as a resolver gets it. 17 keeps it as it was written, and not in `defaultValue`. */
export function defaultOf(input: (GraphQLArgument | GraphQLInputField) & InputOf17): unknown {
  const { default: written, type } = input;
  if (!written) return input.defaultValue;
  return written.literal
    ? valueOfLiteral(written.literal, type)
    : coerceInputValue(written.value, type);
}

/** For a copy with other functions. 17 has each under a second name too, which would win. */
export function scalarConfigOf(type: GraphQLScalarType): GraphQLScalarTypeConfig<unknown, unknown> {
  const newNames = {
    coerceOutputValue: undefined,
    coerceInputValue: undefined,
    coerceInputLiteral: undefined,
  };
  return { ...type.toConfig(), ...newNames };
}

/** For a value that does not fit, 16 calls back, and 17 gives undefined. */
export function coerceOrThrow(value: unknown, type: GraphQLInputType, fail: () => never): unknown {
  const coerced: unknown = coerceInputValue(value, type, fail);
  return coerced === undefined ? fail() : coerced;
}

/** Like `valueFromAST`, which on 17 leaves out the defaults of input fields. */
export function valueOfLiteral(
  node: ValueNode | undefined,
  type: GraphQLInputType,
  variables: Values = {},
): unknown {
  if (!IS_GRAPHQL_17 || !node) return valueFromAST(node, type, variables);
  // Coercing reads no more of a field than its arguments' names and types.
  const field = { args: [{ name: 'value', type }] } as unknown as Parameters<typeof argumentsOf>[0];
  const argument = { kind: Kind.ARGUMENT, name: nameNode('value'), value: node } as const;
  try {
    return argumentsOf(field, { ...fieldNode('field'), arguments: [argument] }, variables).value;
  } catch {
    return undefined;
  }
}
