import { delegateRequest, type SubschemaConfig, type Transform } from '@graphql-tools/delegate';
import { GraphQLScalarType, type GraphQLSchema } from 'graphql';
import type { Send } from '../remote.js';

const WHOLE_RESULT = new GraphQLScalarType({ name: 'WholeResult' });

/** Sends each request through the transforms as it is, and gives the whole result. */
export function wholeRequests(subschema: SubschemaConfig, transformed: GraphQLSchema): Send {
  return (request, call): unknown => {
    const fieldName = ('join' in call ? call.subquery.root : call.plans[0])?.field.name ?? '';
    // graphql-tools would give one field's value, with errors moved. As a scalar, it all passes as it is.
    const keepWhole: Transform = {
      transformResult: (result) => ({ data: { [fieldName]: result } }),
    };
    const rootValue: unknown = subschema.rootValue ?? request.rootValue;
    const options = {
      request: { ...request, rootValue },
      schema: subschema,
      targetSchema: transformed,
      transforms: [keepWhole],
      fieldName,
      returnType: WHOLE_RESULT,
    };
    // The types ask for `info`. With it, graphql-tools would merge fields that differ only in their
    // directives, and fill in variables that the request lacks.
    return delegateRequest(options as Parameters<typeof delegateRequest>[0]);
  };
}
