import {
  GraphQLDeprecatedDirective,
  GraphQLError,
  GraphQLList,
  GraphQLNonNull,
  Kind,
  assertNullableType,
  getDirectiveValues,
  isInputType,
  isOutputType,
  print,
  specifiedScalarTypes,
  type FieldDefinitionNode,
  type GraphQLArgument,
  type GraphQLSchema,
  type GraphQLType,
  type InputValueDefinitionNode,
  type TypeNode,
} from 'graphql';
import { valueOfLiteral } from './graphql-versions.js';
import type { Field } from './join.js';
import type { Reporter } from './reporter.js';

/** Turns a declaration into a field of the schema's types, or reports why it cannot be one. */
export function buildJoinField(
  schema: GraphQLSchema,
  node: FieldDefinitionNode,
  reporter: Reporter,
): Field | undefined {
  const type = resolveType(schema, node.type);
  if (type && !isOutputType(type)) {
    const message = `A field needs an output type, but "${print(node.type)}" is an input type.`;
    reporter.report('invalid-type-defs', node.type, message);
  }
  const element = describeField(node, reporter);
  const args = node.arguments?.map((argument) => buildInput(schema, argument, reporter)) ?? [];
  if (!element || !isOutputType(type) || !args.every((each) => each !== undefined))
    return undefined;
  return { ...element, type, args, astNode: node };
}

/** A parameter of a join field, or a filter field. */
export function buildInput(
  schema: GraphQLSchema,
  node: InputValueDefinitionNode,
  reporter: Reporter,
  what = 'A parameter',
): GraphQLArgument | undefined {
  const type = resolveType(schema, node.type);
  if (!type) return undefined;
  if (!isInputType(type)) {
    const message = `${what} needs an input type, but "${print(node.type)}" is an output type.`;
    reporter.report('invalid-type-defs', node.type, message);
    return undefined;
  }
  const defaultValue: unknown = valueOfLiteral(node.defaultValue, type);
  if (node.defaultValue && defaultValue === undefined) {
    const message = `The default must be of type "${String(type)}", but got ${print(node.defaultValue)}.`;
    reporter.report('invalid-type-defs', node.defaultValue, message);
    return undefined;
  }
  const element = describeField(node, reporter);
  return element && { ...element, type, defaultValue, astNode: node };
}

export function describeField(
  node: FieldDefinitionNode | InputValueDefinitionNode,
  reporter: Reporter,
): Pick<Field, 'name' | 'description' | 'deprecationReason' | 'extensions'> | undefined {
  const name = node.name.value;
  if (name.startsWith('__')) {
    reporter.report('invalid-type-defs', node.name, 'GraphQL reserves names that begin with "__".');
    return undefined;
  }
  try {
    const reason = getDirectiveValues(GraphQLDeprecatedDirective, node)?.reason;
    const deprecationReason = typeof reason === 'string' ? reason : undefined;
    return { name, description: node.description?.value, deprecationReason, extensions: {} };
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    reporter.reportGraphQLError('invalid-type-defs', error);
    return undefined;
  }
}

/** Like `typeFromAST`, but it also knows the built-in scalars that the schema does not use. */
export function resolveType(schema: GraphQLSchema, node: TypeNode): GraphQLType | undefined {
  if (node.kind === Kind.NAMED_TYPE) {
    const name = node.name.value;
    return schema.getType(name) ?? specifiedScalarTypes.find((scalar) => scalar.name === name);
  }
  const inner = resolveType(schema, node.type);
  if (!inner) return undefined;
  if (node.kind === Kind.LIST_TYPE) return new GraphQLList(inner);
  return new GraphQLNonNull(assertNullableType(inner));
}
