import type { GraphQLResolveInfo, OperationTypeNode } from 'graphql';
import type { Args } from '../values/arguments.js';
import { Failure, restoreFailures } from '../values/failure.js';
import { toError } from '../values/to-error.js';
import type { RequestState } from './request-state.js';
import type { Resolver, Upstream } from './upstream.js';

const NEXT = Symbol('what runs once the guards have passed');

type Next = (args: Args) => unknown;
type InfoWithNext = GraphQLResolveInfo & { readonly [NEXT]?: Next };

const resolversByUpstream = new WeakMap<Upstream, Map<string, Resolver>>();

// A field's guards are set up once, so what they guard travels with each call.
const runNext: Resolver = (_source, args, _context, info: InfoWithNext) => info[NEXT]?.(args);

/** Runs `next` inside the guards, interceptors and filters of the root field that `info` names. */
export function runGuarded(
  upstream: Upstream,
  operation: OperationTypeNode,
  [source, args, context, info]: Parameters<Resolver>,
  next: Next,
): unknown {
  if (!upstream.guard) return next(args);
  let resolvers = resolversByUpstream.get(upstream);
  if (!resolvers) resolversByUpstream.set(upstream, (resolvers = new Map<string, Resolver>()));

  const key = `${operation}.${info.fieldName}`;
  let resolver = resolvers.get(key);
  if (!resolver) {
    resolver = upstream.guard(
      { upstream: upstream.name, operation, field: info.fieldName },
      runNext,
    );
    resolvers.set(key, resolver);
  }
  // In Node 20, a key that is added after a spread gives each object a hidden class of its own.
  const infoWithNext: InfoWithNext = Object.assign({}, info, { [NEXT]: next });
  return resolver(source, args, context, infoWithNext);
}

/** The same for a `fetch` that gives its errors as values. It never rejects. */
export async function fetchGuarded(
  request: RequestState,
  upstream: Upstream,
  operation: OperationTypeNode,
  [source, args, context, info]: Parameters<Resolver>,
  fetch: (args: Args) => Promise<unknown>,
): Promise<unknown> {
  let fetched: unknown;
  const next = async (allowed: Args): Promise<unknown> => {
    fetched = await fetch(allowed);
    // Filters see the root field's own error, and not one from a field below it.
    if (fetched instanceof Failure && fetched.below.length > 0) return fetched;
    if (fetched instanceof Error) throw fetched instanceof Failure ? fetched.error : fetched;
    return fetched;
  };
  try {
    const value = await runGuarded(upstream, operation, [source, args, context, info], next);
    return request.hasRemoteErrors && value !== fetched ? restoreFailures(value, fetched) : value;
  } catch (error) {
    // An error that no filter has changed keeps the others that came with it.
    return fetched instanceof Failure && fetched.error === error ? fetched : toError(error);
  }
}
