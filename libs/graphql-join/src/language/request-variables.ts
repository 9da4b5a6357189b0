import {
  GraphQLError,
  isInputType,
  parseType,
  type GraphQLInputType,
  type GraphQLSchema,
} from 'graphql';
import type { Diagnostic } from './diagnostic.js';
import { resolveType } from './join-field.js';
import { suggestName } from './reporter.js';

/** Resolves the types that the `variables` option gives as text. */
export function readRequestVariables(
  schema: GraphQLSchema,
  variables: Readonly<Record<string, string>>,
  diagnostics: Diagnostic[],
): Map<string, GraphQLInputType> {
  const types = new Map<string, GraphQLInputType>();
  for (const [name, text] of Object.entries(variables)) {
    const type = inputTypeOf(schema, text);
    if (type) {
      types.set(name, type);
      continue;
    }
    const known = Object.values(schema.getTypeMap()).filter(isInputType).map(String);
    const message =
      `"variables.${name}.type" must be an input type of the schema, like "ID!", but got "${text}".` +
      suggestName(text.replace(/\W/g, ''), known);
    diagnostics.push({ code: 'invalid-option', severity: 'error', message });
  }
  return types;
}

function inputTypeOf(schema: GraphQLSchema, text: string): GraphQLInputType | undefined {
  try {
    const type = resolveType(schema, parseType(text));
    return isInputType(type) ? type : undefined;
  } catch (error) {
    if (error instanceof GraphQLError) return undefined;
    throw error;
  }
}
