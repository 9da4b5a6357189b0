import type { GqlModuleOptions } from '@nestjs/graphql';
import {
  execute,
  subscribe,
  type DocumentNode,
  type ExecutionArgs,
  type GraphQLSchema,
} from 'graphql';
import type { Outcome } from '../../engine/execution/finish-result.js';
import { cachePolicyOf, type CacheHint } from '../../engine/fetch/cache-policy.js';
import type { Args } from '../../engine/values/arguments.js';
import { isObject, isRecord } from '../../engine/values/objects.js';
import { CLIENT_RESPONSE, isHttpResponse } from '../../upstreams/transport/client-response.js';
import { ApolloObservers } from './apollo-observers.js';
import { releasingResults } from './apollo-release.js';
import { withSideChannel, type Execute } from './with-side-channel.js';

interface ApolloOptions extends GqlModuleOptions {
  gateway?: object;
  rootValue?: unknown;
  fieldResolver?: ExecutionArgs['fieldResolver'];
  executionOptions?: ExecutionArgs['options'];
  subscriptions?: Readonly<Record<string, unknown>>;
}

/** What Apollo Server gives a gateway's executor. */
interface RequestContext {
  readonly schema: GraphQLSchema;
  readonly document: DocumentNode;
  readonly context: object;
  readonly request: {
    readonly variables?: Args;
    readonly operationName?: string;
    readonly http?: { readonly headers: { has(name: string): boolean } };
  };
  readonly overallCachePolicy: { restrict(hint: CacheHint): void };
}

const executeObserved = withSideChannel(execute);
const COPYING = { takesCopies: true, readsCacheHints: true };
const executeCopying = withSideChannel(execute, COPYING);
const executeSharing = withSideChannel(execute, { ...COPYING, mayShareCopies: true });

export function forApollo(driver: object): (options: ApolloOptions) => ApolloOptions {
  const observers = watchPlugins(driver);
  return (options) => withExecutor(options, observers);
}

/** Apollo Server takes an executor only from a `gateway`. Plugins and `formatError` run as before. */
function withExecutor(options: ApolloOptions, observers: ApolloObservers): ApolloOptions {
  const { schema, rootValue, fieldResolver, executionOptions } = options;

  async function executor(requestContext: RequestContext): Promise<Outcome> {
    const { document, context, request } = requestContext;
    const wantsTrace = request.http?.headers.has('apollo-federation-include-trace') ?? false;
    const copying = observers.isOnlyWritten(context, request) ? executeSharing : executeCopying;
    const result = await (observers.mayObserve(context, wantsTrace) ? executeObserved : copying)({
      schema: requestContext.schema,
      document,
      contextValue: context,
      variableValues: request.variables,
      operationName: request.operationName,
      rootValue: isFunction(rootValue) ? rootValue(document) : rootValue,
      fieldResolver,
      options: executionOptions,
    });
    const policy = cachePolicyOf(context);
    if (policy) requestContext.overallCachePolicy.restrict(policy);
    return result;
  }

  const gateway = {
    onSchemaLoadOrUpdate(listener: (update: { apiSchema?: GraphQLSchema }) => void): () => void {
      listener({ apiSchema: schema });
      return () => undefined;
    },
    load({ apollo }: { apollo: { key?: string } }) {
      observers.reportsUsage = apollo.key !== undefined;
      return Promise.resolve({ executor });
    },
    stop: () => Promise.resolve(),
  };
  const context = withResponse(options.context);
  return { ...options, gateway, context, subscriptions: overWebSocket(options.subscriptions) };
}

function watchPlugins(driver: object): ApolloObservers {
  const observers = new ApolloObservers();
  // Nest's own plugins read only a response's status and errors.
  for (const name of ['createPreserveHttpStatusPlugin', 'createRequestLifecycleHooksPlugin']) {
    wrapMethod(driver, name, (create, args) => observers.trust(create(...args)));
  }
  // Only these methods see the plugins that are Nest providers too.
  for (const name of ['registerExpress', 'registerFastify']) {
    wrapMethod(driver, name, (register, [options, ...rest]) => {
      if (!isObject(options)) return register(options, ...rest);
      const plugins = [...observers.watch(options), releasingResults(observers)];
      return register({ ...options, plugins }, ...rest);
    });
  }
  return observers;
}

type Method = (...args: unknown[]) => unknown;

/** Not if a subclass overrides it: that may add any plugin out of sight, so nothing is assumed. */
function wrapMethod(
  target: object,
  name: string,
  around: (method: Method, args: unknown[]) => unknown,
): void {
  const method: unknown = Reflect.get(target, name);
  if (!isFunction(method) || countDefinitions(target, name) > 1) return;
  Reflect.set(target, name, (...args: unknown[]) => around(method.bind(target), args));
}

function countDefinitions(object: object | null, name: string): number {
  if (!object) return 0;
  return (
    Number(Object.hasOwn(object, name)) + countDefinitions(Reflect.getPrototypeOf(object), name)
  );
}

/** Under Fastify, only the context function's second argument leads to the response. */
function withResponse(createContext: unknown): unknown {
  if (!isFunction(createContext)) return createContext;
  return async (...args: unknown[]): Promise<unknown> => {
    const context = await createContext(...args);
    const response = [isRecord(args[0]) ? args[0].res : undefined, args[1]].find(isHttpResponse);
    if (!response || !isObject(context)) return context;
    // A copy, such as Apollo Server makes next: the app may give all requests one object.
    return { __proto__: Reflect.getPrototypeOf(context), ...context, [CLIENT_RESPONSE]: response };
  };
}

/** graphql-ws executes by itself, apart from Apollo Server. */
function overWebSocket(subscriptions: ApolloOptions['subscriptions']): typeof subscriptions {
  const settings = subscriptions?.['graphql-ws'];
  if (!settings) return subscriptions;
  const own: { execute?: Execute; subscribe?: Execute } = isRecord(settings) ? settings : {};
  const wrapped = {
    execute: withSideChannel(own.execute ?? execute),
    subscribe: withSideChannel(own.subscribe ?? subscribe),
  };
  return { ...subscriptions, 'graphql-ws': { ...own, ...wrapped } };
}

function isFunction(value: unknown): value is Method {
  return typeof value === 'function';
}
