import type { GraphQLSchema } from 'graphql';
import { isUnobserved, markUnobserved } from '../../engine/execution/unobserved.js';
import { andThen } from '../../engine/values/maybe-promise.js';
import { isObject } from '../../engine/values/objects.js';
import { fieldsOf, type Field } from '../../language/value-path.js';
import { CLIENT_RESPONSE } from '../../upstreams/transport/client-response.js';

interface Options {
  readonly plugins?: readonly object[];
  readonly stringifyResult?: unknown;
}

interface PluginRequest {
  readonly contextValue: object;
  readonly schema: GraphQLSchema;
}

/**
 * Tells whether a plugin of Apollo Server observes a request's fields or its result. Its own cache
 * control observes fields, but learns all that it needs from one call of each resolver.
 */
export class ApolloObservers {
  /** Apollo adds usage reporting by itself, so it is not among the plugins that are watched. */
  reportsUsage = false;
  private isWatching = false;
  private mayKeepResults = true;
  private readonly trusted = new Set<object>();
  private readonly observed = new WeakSet<object>();
  private hasStarted = false;
  private beforeInstrumenting?: Field[];

  /** For a plugin that is known to observe no field and to keep no result. */
  trust(plugin: unknown): unknown {
    if (isObject(plugin)) this.trusted.add(plugin);
    return plugin;
  }

  /** The app's plugins, each of which now tells when it asks for `willResolveField`. */
  watch({ plugins = [], stringifyResult }: Options): object[] {
    const seesRequests = (plugin: object): boolean =>
      'requestDidStart' in plugin && !this.trusted.has(plugin) && !isCacheControl(plugin);
    this.isWatching = true;
    this.mayKeepResults = stringifyResult !== undefined || plugins.some(seesRequests);
    const watched = plugins.map((plugin) =>
      seesRequests(plugin)
        ? after(plugin, 'requestDidStart', (listener) => this.watchListener(listener))
        : plugin,
    );
    const listener = { executionDidStart: (request: PluginRequest) => this.noteResolvers(request) };
    return [...watched, { requestDidStart: () => (this.hasStarted ? undefined : listener) }];
  }

  /** For the executor, which runs right after Apollo has instrumented the schema. */
  mayObserve(context: object, wantsTrace: boolean): boolean {
    for (const { resolve } of this.beforeInstrumenting ?? []) markUnobserved(resolve);
    this.beforeInstrumenting = undefined;
    return !this.isWatching || this.reportsUsage || wantsTrace || this.observed.has(context);
  }

  /** Whether the result goes into an HTTP response, and reaches no code of the app's on the way. */
  isOnlyWritten(context: object, { http }: { readonly http?: object }): boolean {
    // `executeOperation` gives its result to the caller, who may pass a real request's context on.
    const isOverHttp = http !== undefined && CLIENT_RESPONSE in context;
    return isOverHttp && !this.mayKeepResults && !this.reportsUsage;
  }

  private watchListener(listener: unknown): unknown {
    if (!isObject(listener) || !listener.executionDidStart) return listener;
    return after(listener, 'executionDidStart', (execution, [request]) => {
      const observes = isObject(execution) && execution.willResolveField;
      const context = isObject(request) ? request.contextValue : undefined;
      if (observes && isObject(context)) this.observed.add(context);
      return execution;
    });
  }

  /** Apollo is about to wrap every resolver, once. That wrapper only calls the plugins. */
  private noteResolvers({ schema }: PluginRequest): void {
    if (this.hasStarted) return;
    this.hasStarted = true;
    this.beforeInstrumenting = Object.values(schema.getTypeMap())
      .flatMap((type) => Object.values(fieldsOf(type)))
      .filter(({ resolve }) => isUnobserved(resolve));
  }
}

function isCacheControl(plugin: object): boolean {
  return '__internal_plugin_id__' in plugin && plugin.__internal_plugin_id__ === 'CacheControl';
}

/** The object with `then` run on the result of one method. Its methods keep their `this`. */
function after(
  target: object,
  method: string,
  then: (result: unknown, args: unknown[]) => unknown,
): object {
  // Over an empty object, as a proxy may not change what a frozen target gives.
  return new Proxy(
    {},
    {
      has: (_empty, key) => key in target,
      get(_empty, key): unknown {
        const value: unknown = Reflect.get(target, key);
        if (typeof value !== 'function') return value;
        return (...args: unknown[]): unknown => {
          const result: unknown = Reflect.apply(value, target, args);
          return key === method ? andThen(result, (settled) => then(settled, args)) : result;
        };
      },
    },
  );
}
