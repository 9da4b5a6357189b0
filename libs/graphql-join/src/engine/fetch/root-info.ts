import { assertObjectType, type GraphQLResolveInfo } from 'graphql';
import { asVariableValues, variablesOf } from '../../language/graphql-versions.js';
import type { Args } from '../values/arguments.js';
import type { UpstreamCall } from './upstream.js';

/** The `info` that the root field's resolver would get if a client made this call. */
export function rootInfo(
  { subquery, clientInfo, schema }: UpstreamCall,
  args: Args,
): GraphQLResolveInfo {
  const { field } = subquery.root;
  const { operation, lookups } = subquery.documentFor([args]);
  const parentType = assertObjectType(schema.getRootType(operation.operation));
  const variableValues = { ...variablesOf(clientInfo) };
  for (const { name, read } of lookups[0]?.variables ?? []) variableValues[name] = read(args);
  return {
    ...clientInfo,
    schema,
    parentType,
    fieldName: field.name,
    fieldNodes: lookups.map(({ node }) => node),
    returnType: parentType.getFields()[field.name]?.type ?? field.type,
    path: { prev: undefined, key: field.name, typename: parentType.name },
    operation,
    fragments: subquery.dependencies.fragments,
    variableValues: asVariableValues(variableValues),
  };
}
