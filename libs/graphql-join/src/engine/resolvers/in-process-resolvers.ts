import {
  GraphQLError,
  OperationTypeNode,
  defaultFieldResolver,
  type GraphQLResolveInfo,
} from 'graphql';
import { runEnhanced } from '../fetch/guards.js';
import type { Execution } from '../execution/execution.js';
import type { Executions } from '../execution/registry.js';
import { lookAheadFromRoot } from '../execution/look-ahead.js';
import type { Resolver, Resolvers, Upstream } from '../fetch/upstream.js';
import { andThen } from '../values/maybe-promise.js';
import { isObject, settle } from '../values/nested-lists.js';

/** A resolver that picks its columns from `info` must see the keys of joins, and not the joins. */
export function showingKeys(
  executions: Executions,
  upstream: Upstream,
  resolve: Resolver,
): Resolver {
  return (source, args, context, info) => {
    if (!executions.graph.planner.mayJoin(info)) return resolve(source, args, context, info);
    return resolve(
      source,
      args,
      context,
      infoWithKeys(executions.of(context, info), upstream, info),
    );
  };
}

function infoWithKeys(
  execution: Execution,
  upstream: Upstream,
  info: GraphQLResolveInfo,
): GraphQLResolveInfo {
  const { plan } = execution.placeOf(info);
  execution.checkDepth(plan);
  return plan.joinDepth > 0 ? { ...info, ...execution.subqueries.infoOf(plan, upstream) } : info;
}

export function inProcessRootResolvers(
  executions: Executions,
  upstream: Upstream,
  operation: OperationTypeNode,
  { resolve = defaultFieldResolver, subscribe = defaultFieldResolver }: Resolvers,
): Resolvers {
  const guarded = (resolver: Resolver): Resolver =>
    upstream.enhance
      ? (source, args, context, info) =>
          runEnhanced(upstream, operation, [source, args, context, info], (allowed) =>
            resolver(source, allowed, context, info),
          )
      : resolver;

  if (operation !== OperationTypeNode.SUBSCRIPTION) {
    return { resolve: lookingAhead(executions, upstream, guarded(resolve), false) };
  }
  const start = showingKeys(executions, upstream, guarded(subscribe));
  const resolveEvent = lookingAhead(executions, upstream, resolve, true);
  return upstream.enhance
    ? onlyOnceSubscribed(start, resolveEvent)
    : { subscribe: start, resolve: resolveEvent };
}

function lookingAhead(
  executions: Executions,
  upstream: Upstream,
  resolve: Resolver,
  isEvent: boolean,
): Resolver {
  return (source, args, context, info) => {
    if (!executions.graph.planner.mayJoin(info)) return resolve(source, args, context, info);
    const execution = isEvent ? executions.start(context, info) : executions.of(context, info);
    const place = execution.placeOf(info);
    const result = resolve(source, args, context, infoWithKeys(execution, upstream, info));
    if (place.plan.joinDepth === 0) return result;

    return andThen(settle(result, place.plan.listDepth), (value) =>
      andThen(lookAheadFromRoot(execution, place, upstream, value), () => value),
    );
  };
}

/** A subscription that is sent as a query reaches `resolve` without passing the guards on `subscribe`. */
function onlyOnceSubscribed(subscribe: Resolver, resolve: Resolver): Resolvers {
  const subscribed = new WeakSet<object>();
  return {
    async subscribe(source, args, context, info) {
      const events = await subscribe(source, args, context, info);
      if (isObject(context) && !(events instanceof Error)) subscribed.add(context);
      return events;
    },
    resolve(source, args, context, info) {
      if (isObject(context) && !subscribed.has(context)) throw notSubscribed(info);
      return resolve(source, args, context, info);
    },
  };
}

export function notSubscribed({ fieldName }: GraphQLResolveInfo): GraphQLError {
  return new GraphQLError(
    `"${fieldName}" is a subscription. Subscribe to it over WebSocket or SSE.`,
    {
      extensions: { code: 'BAD_REQUEST' },
    },
  );
}
