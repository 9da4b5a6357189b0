import type { ExecutionResult } from '@graphql-tools/utils';
import {
  OperationTypeNode,
  execute,
  subscribe,
  type ExecutionArgs,
  type GraphQLError,
  type GraphQLSchema,
} from 'graphql';
import type { Request } from './remote.js';

type Outcome = ExecutionResult | AsyncIterable<ExecutionResult>;

/** Runs requests on a schema in this process, as a server would. */
export function localExecutor(
  schema: GraphQLSchema,
): (request: Request) => Outcome | Promise<Outcome> {
  return (request) => {
    const args: ExecutionArgs = {
      schema,
      document: request.document,
      variableValues: request.variables,
      contextValue: request.context,
      rootValue: request.rootValue,
    };
    if (request.operationType === OperationTypeNode.SUBSCRIPTION) return subscribe(args);
    return Promise.resolve(execute(args)).then((result) =>
      result.errors ? { ...result, errors: result.errors.flatMap(separate) } : result,
    );
  };
}

/** Delegation bundles the errors under one null, which hides their paths and extensions. */
function separate(error: GraphQLError): GraphQLError[] {
  const { originalError } = error;
  if (!(originalError instanceof AggregateError)) return [error];
  const parts: unknown[] = originalError.errors;
  return parts.length > 0 && parts.every(hasPath) ? parts : [error];
}

function hasPath(error: unknown): error is GraphQLError {
  return error instanceof Error && 'path' in error && Array.isArray(error.path);
}
