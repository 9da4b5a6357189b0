import { defaultMergedResolver, isExternalObject, type Transform } from '@graphql-tools/delegate';
import { isAsyncIterable, relocatedError, type ExecutionResult } from '@graphql-tools/utils';
import {
  Kind,
  responsePathAsArray,
  type GraphQLError,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import type { Resolver } from '../../engine/fetch/upstream.js';
import type { Args } from '../../engine/values/arguments.js';
import { isObject } from '../../engine/values/objects.js';
import { fieldsOf } from '../../language/value-path.js';
import { localExecutor } from '../local-executor.js';
import type { Send } from '../remote.js';
import { variablesOfDirectives, withVariables } from './restore-request.js';

/** One request, while it is executed on the wrapped schema. */
interface Run {
  readonly isBatch: boolean;
  readonly variables: Args;
  readonly errorsBesideData: GraphQLError[];
}

interface FieldByField {
  /** Goes last among the subschema's transforms, so it sees requests and results in clients' names. */
  readonly transform: Transform;
  readonly isBatch: (info: GraphQLResolveInfo) => boolean;
  on(wrapped: GraphQLSchema): Send;
}

/**
 * Executes requests on the wrapped schema, where graphql-tools delegates each root field by itself.
 * It would lose the operation's directives, and the errors that have no null to stand in.
 */
export function fieldByField(): FieldByField {
  const runs = new WeakMap<OperationDefinitionNode, Run>();

  const transform: Transform = {
    transformRequest(request, { info }) {
      const run = info && runs.get(info.operation);
      if (!run || !info.operation.directives?.length) return request;
      const { operation } = info;
      return withVariables(
        request,
        variablesOfDirectives(operation),
        run.variables,
        operation.directives,
      );
    },
    transformResult(result: ExecutionResult<Args>, { info, fieldName }) {
      const run = info && runs.get(info.operation);
      if (!run || !result.errors || info.parentType === info.schema.getSubscriptionType())
        return result;
      const beside = new Set(
        result.errors.filter((error) => isBesideData(error, result.data, fieldName)),
      );
      for (const error of beside) {
        const path = error.path && [...responsePathAsArray(info.path), ...error.path.slice(1)];
        run.errorsBesideData.push(relocatedError(error, path));
      }
      return { ...result, errors: result.errors.filter((error) => !beside.has(error)) };
    },
  };

  function on(wrapped: GraphQLSchema): Send {
    readAnyVersionsObjects(wrapped);
    const execute = localExecutor(wrapped);
    return async (request, call) => {
      const isBatch = 'join' in call && Boolean(call.join.rows);
      const run: Run = { isBatch, variables: request.variables ?? {}, errorsBesideData: [] };
      // Requests share their documents, so each gets an operation of its own to be known by.
      const definitions = request.document.definitions.map((node) => {
        if (node.kind !== Kind.OPERATION_DEFINITION) return node;
        const operation = { ...node };
        runs.set(operation, run);
        return operation;
      });
      const result = await execute({ ...request, document: { kind: Kind.DOCUMENT, definitions } });
      if (isAsyncIterable(result) || run.errorsBesideData.length === 0) return result;
      return { ...result, errors: [...(result.errors ?? []), ...run.errorsBesideData] };
    };
  }

  return { transform, on, isBatch: ({ operation }) => runs.get(operation)?.isBatch ?? false };
}

function isBesideData({ path }: GraphQLError, data: unknown, fieldName: string): boolean {
  let value = data;
  for (const key of path?.[0] === fieldName ? path : [fieldName]) {
    // A path that cannot be followed leaves the data standing.
    if (!isObject(value) || !(key in value)) return value !== data;
    value = value[key];
    if (value === null) return false;
  }
  return true;
}

/**
 * Each version of graphql-tools marks the objects that it fetched in its own way. Its resolver reads
 * any others by field name, which gives null under an alias. One install may mix versions.
 */
function readAnyVersionsObjects(wrapped: GraphQLSchema): void {
  for (const type of Object.values(wrapped.getTypeMap())) {
    for (const field of Object.values(fieldsOf(type))) {
      const theirs: Resolver | undefined = field.resolve;
      if (theirs?.name !== defaultMergedResolver.name) continue;
      field.resolve = (parent, args: Args, context, info): unknown =>
        isObject(parent) && !isExternalObject(parent) && info.path.key in parent
          ? parent[info.path.key]
          : theirs(parent, args, context, info);
    }
  }
}
