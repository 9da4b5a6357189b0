import {
  GraphQLError,
  OperationTypeNode,
  defaultFieldResolver,
  type GraphQLResolveInfo,
} from 'graphql';
import type { Execution } from '../execution/execution.js';
import { lookAheadFromRoot } from '../execution/look-ahead.js';
import type { ExecutionRegistry } from '../execution/registry.js';
import { runGuarded } from '../fetch/guards.js';
import type { Resolver, Resolvers, Upstream } from '../fetch/upstream.js';
import { andThen } from '../values/maybe-promise.js';
import { settle } from '../values/nested-lists.js';
import { isObject } from '../values/objects.js';
import type { Filtering } from './filtering.js';

/** A resolver that picks its columns from `info` must see the keys of joins, and not the joins. */
export function showingKeys(
  registry: ExecutionRegistry,
  upstream: Upstream,
  resolve: Resolver,
): Resolver {
  return (source, args, context, info) => {
    if (!registry.graph.planner.mayJoin(info)) return resolve(source, args, context, info);
    return resolve(source, args, context, infoWithKeys(registry.of(context, info), upstream, info));
  };
}

function infoWithKeys(
  execution: Execution,
  upstream: Upstream,
  info: GraphQLResolveInfo,
): GraphQLResolveInfo {
  const { plan } = execution.positionOf(info);
  execution.checkDepth(plan);
  return plan.joinDepth > 0 || execution.plan.mayCompute || execution.plan.filtered
    ? { ...info, ...execution.upstreamPlan.infoOf(plan, upstream) }
    : info;
}

export function inProcessRootResolvers(
  registry: ExecutionRegistry,
  upstream: Upstream,
  operation: OperationTypeNode,
  own: Resolvers,
  filtering: Filtering,
): Resolvers {
  const resolve = filtering(own.resolve ?? defaultFieldResolver);
  const guarded = (resolver: Resolver): Resolver =>
    upstream.guard
      ? (source, args, context, info) =>
          runGuarded(upstream, operation, [source, args, context, info], (allowed) =>
            resolver(source, allowed, context, info),
          )
      : resolver;

  if (operation !== OperationTypeNode.SUBSCRIPTION) {
    return { resolve: lookingAhead(registry, upstream, guarded(resolve), false) };
  }
  const subscribe = filtering(own.subscribe ?? defaultFieldResolver);
  const start = showingKeys(registry, upstream, guarded(subscribe));
  const resolveEvent = lookingAhead(registry, upstream, resolve, true);
  return upstream.guard
    ? onlyOnceSubscribed(start, resolveEvent)
    : { subscribe: start, resolve: resolveEvent };
}

function lookingAhead(
  registry: ExecutionRegistry,
  upstream: Upstream,
  resolve: Resolver,
  isEvent: boolean,
): Resolver {
  return (source, args, context, info) => {
    if (!registry.graph.planner.mayJoin(info)) return resolve(source, args, context, info);
    const execution = isEvent ? registry.start(context, info) : registry.of(context, info);
    const position = execution.positionOf(info);
    const result = resolve(source, args, context, infoWithKeys(execution, upstream, info));
    if (position.plan.joinDepth === 0) return result;

    return andThen(settle(result, position.plan.listDepth), (value) =>
      andThen(lookAheadFromRoot(execution, position, upstream, value), () => value),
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
