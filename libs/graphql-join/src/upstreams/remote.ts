import { isAsyncIterable, mapAsyncIterator, memoize1 } from '@graphql-tools/utils';
import type { GraphQLOutputType, GraphQLSchema } from 'graphql';
import type {
  ForwardedCall,
  GuardRootField,
  RemoteUpstream,
  Reply,
  UpstreamCall,
} from '../engine/fetch/upstream.js';
import type { Target } from '../engine/plan/target.js';
import { badReply } from '../engine/values/error-codes.js';
import type { ErrorSink } from '../engine/values/failure.js';
import { withFailedFilters, withFilters } from './filtered-request.js';
import { combine } from './plant-errors.js';
import { refuseFiles } from './refuse-files.js';
import { forwardedReply, joinReply, resultOf } from './reply.js';
import { forwardedRequest, joinRequest, type CheckValue, type Request } from './requests.js';
import { valueReader } from './response-fields.js';

export type { Request };

/** Like a graphql-tools executor, and also told which call the request is for. */
export type Send = (request: Request, call: UpstreamCall | ForwardedCall) => unknown;

export interface RemoteSource {
  readonly schema: GraphQLSchema;
  readonly send: Send;
  /** Default: as many as the batch size allows. */
  readonly lookupsPerCall?: number;
  readonly isTransactional?: boolean;
  /** Its requests leave this process, as JSON. */
  readonly isElsewhere?: boolean;
}

/** It is sent planned documents, and gives finished rows. */
export function remoteUpstream(
  name: string,
  source: RemoteSource & Pick<Target, 'ownRoots'>,
  guard?: GuardRootField,
): RemoteUpstream {
  const { schema, ownRoots, lookupsPerCall = Infinity, isTransactional = false } = source;
  const check: CheckValue = source.isElsewhere
    ? (value) => refuseFiles(name, value)
    : () => undefined;
  const send: Send = (request, call) => source.send(withFilters(request, call), call);
  const readerOf = memoize1((type: GraphQLOutputType) => valueReader(name, type, (leaf) => leaf));
  const read = (value: unknown, type: GraphQLOutputType): unknown => readerOf(type)(value);

  function replyTo(call: ForwardedCall, result: unknown): Reply {
    const reply = forwardedReply(
      withFailedFilters(resultOf(name, call.forwarded.document, result), call),
      call,
    );
    const values = call.plans.map(({ field }, index) => read(reply.values[index], field.type));
    return { values, errors: reply.errors, besideData: reply.besideData };
  }

  return {
    kind: 'remote',
    name,
    schema,
    ownRoots,
    guard,
    lookupsPerCall,
    isTransactional,
    read,
    async fetch(call, argSets) {
      const { request, keys } = joinRequest(call, argSets, check);
      const result = resultOf(name, request.document, await send(request, call));
      const { values, errors, stray } = joinReply(withFailedFilters(result, call), keys, call);
      return { values: values.map(readerOf(call.subquery.root.field.type)), errors, stray };
    },
    async forward(call) {
      return replyTo(call, await send(forwardedRequest(call, check), call));
    },
    async subscribe(call) {
      const events = await send(forwardedRequest(call, check), call);
      if (isAsyncIterable(events)) {
        return mapAsyncIterator(
          events,
          (event) => (sideErrors: ErrorSink) => replyTo({ ...call, sideErrors }, event),
        );
      }
      const { errors } = resultOf(name, call.forwarded.document, events);
      throw errors.length > 0 ? combine(errors) : badReply(name, 'a subscription got no events');
    },
  };
}
