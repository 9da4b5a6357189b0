import {
  Kind,
  isInputObjectType,
  type GraphQLSchema,
  type InputObjectTypeExtensionNode,
  type InputValueDefinitionNode,
} from 'graphql';
import { describeField } from '../join-field.js';
import { spanOf } from '../nodes.js';
import { remove, type Reporter } from '../reporter.js';

/** The types that a filter can be declared on. */
export function inputTypeNames(schema: GraphQLSchema): string[] {
  return Object.values(schema.getTypeMap()).filter(isInputObjectType).map(String);
}

export function extendsKnownInput(
  upstreams: GraphQLSchema,
  { name }: InputObjectTypeExtensionNode,
  reporter: Reporter,
): boolean {
  if (isInputObjectType(upstreams.getType(name.value))) return true;
  reporter.reportUnknown('unknown-type', {
    at: name,
    name: name.value,
    known: inputTypeNames(upstreams),
    message: `"extend input" adds filters to the input types of the upstreams, but none has an input type "${name.value}".`,
  });
  return false;
}

/** Conditions nest, so a field that is always there would search at every level of each one. */
export function isOptionalField(node: InputValueDefinitionNode, reporter: Reporter): boolean {
  const { type, defaultValue } = node;
  const { end } = spanOf(type);
  if (type.kind === Kind.NON_NULL_TYPE) {
    const message = 'A filter field must be nullable, so that clients can leave it out.';
    const fix = remove({ start: end - 1, end }, 'Remove "!"');
    reporter.report('invalid-type-defs', type, message, [fix]);
  } else if (defaultValue) {
    const message = 'A filter field takes no default, as each nested condition would get it too.';
    const fix = remove({ start: end, end: spanOf(defaultValue).end }, 'Remove the default');
    reporter.report('invalid-type-defs', defaultValue, message, [fix]);
  } else {
    return describeField(node, reporter) !== undefined;
  }
  return false;
}
