import {
  isAsyncIterable,
  mapAsyncIterator,
  type ExecutionRequest,
  type ExecutionResult,
} from '@graphql-tools/utils';
import {
  getNamedType,
  isLeafType,
  isSpecifiedScalarType,
  typeFromAST,
  type GraphQLSchema,
} from 'graphql';
import type {
  GuardRootField,
  RemoteUpstream,
  Reply,
  UpstreamCall,
} from '../engine/fetch/upstream.js';
import type { Args } from '../engine/values/arguments.js';
import { badReply } from '../engine/values/error-codes.js';
import { Failure } from '../engine/values/failure.js';
import { listDepthOf } from '../engine/values/nested-lists.js';
import { isObject } from '../engine/values/objects.js';
import { responseKeyOf } from '../language/nodes.js';
import { readResult } from './reply.js';
import { shapeChecker } from './response-fields.js';
import { fromWire, toWire } from './wire-values.js';

export type Request = ExecutionRequest<Args>;

/** Like a graphql-tools executor, and also told which call the request is for. */
export type Send = (request: Request, call: UpstreamCall) => unknown;

export interface RemoteSource {
  readonly schema: GraphQLSchema;
  readonly send: Send;
  /** Default: as many as the batch size allows. */
  readonly lookupsPerCall?: number;
}

/** A join sends a planned sub-query, and gets finished rows. */
export function remoteUpstream(
  name: string,
  source: RemoteSource,
  guard?: GuardRootField,
): RemoteUpstream {
  const { schema, send, lookupsPerCall = Infinity } = source;

  function replyOf(result: unknown, { subquery }: UpstreamCall, keys: readonly string[]): Reply {
    if (!isResult(result)) throw badReply(name, 'it is no GraphQL result');
    const reply = readResult(name, result, keys);
    const { type } = subquery.root.field;
    const [named, listDepth] = [getNamedType(type), listDepthOf(type)];
    const checkShape = shapeChecker(name, type);
    const values = reply.values.map((raw) => {
      const value = checkShape(raw);
      const isCustomLeaf = isLeafType(named) && !isSpecifiedScalarType(named);
      return isCustomLeaf ? fromWire(value, named, listDepth) : value;
    });
    return { values, errors: reply.errors, stray: reply.stray };
  }

  return {
    kind: 'remote',
    name,
    schema,
    guard,
    lookupsPerCall,
    async fetch(call, argSets) {
      const { request, keys } = requestFor(call, argSets);
      return replyOf(await send(request, call), call, keys);
    },
    async subscribe(call, args) {
      const { request, keys } = requestFor(call, [args]);
      const events = await send(request, call);
      if (isAsyncIterable(events))
        return mapAsyncIterator(events, (event) => replyOf(event, call, keys));
      const [refusal] = replyOf(events, call, keys).values;
      if (refusal instanceof Failure) throw refusal.error;
      throw refusal instanceof Error ? refusal : badReply(name, 'a subscription got no events');
    },
  };
}

function requestFor(
  { subquery, clientInfo, context, schema }: UpstreamCall,
  argSets: readonly Args[],
): { request: Request; keys: string[] } {
  const { document, operation, lookups } = subquery.documentFor(argSets);
  const variables: Args = {};
  for (const { variable, type } of subquery.dependencies.clientVariables) {
    const name = variable.name.value;
    if (!Object.hasOwn(clientInfo.variableValues, name)) continue;
    variables[name] = toWire(clientInfo.variableValues[name], typeFromAST(schema, type));
  }
  lookups.forEach((lookup, index) => {
    for (const { name, type, read } of lookup.variables) {
      variables[name] = toWire(read(argSets[index] ?? {}), type);
    }
  });
  const request: Request = {
    document,
    variables,
    operationName: operation.name?.value,
    operationType: operation.operation,
    context,
    // Filled in by a copy later, which is much faster when it adds no key.
    signal: undefined,
    rootValue: clientInfo.rootValue,
    // graphql-tools' type adds methods that only its own executor provides.
    info: clientInfo as ExecutionRequest['info'],
  };
  return { request, keys: lookups.map(({ node }) => responseKeyOf(node)) };
}

function isResult(value: unknown): value is ExecutionResult {
  if (!isObject(value) || isAsyncIterable(value)) return false;
  const { errors } = value;
  return (
    errors === undefined || errors === null || (Array.isArray(errors) && errors.every(isObject))
  );
}
