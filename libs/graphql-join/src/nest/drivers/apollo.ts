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
import { withSideChannel, type Execute } from './with-side-channel.js';

interface ApolloOptions extends GqlModuleOptions {
  gateway?: object;
  plugins?: readonly object[];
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
const executeCopying = withSideChannel(execute, { takesCopies: true, readsCacheHints: true });

/** Apollo Server takes an executor only from a `gateway`. Plugins and `formatError` run as before. */
export function forApollo(options: ApolloOptions, driver: object): ApolloOptions {
  const observers = watchPlugins(driver);
  const { schema, rootValue, fieldResolver, executionOptions } = options;

  async function executor(requestContext: RequestContext): Promise<Outcome> {
    const { document, context, request } = requestContext;
    const wantsTrace = request.http?.headers.has('apollo-federation-include-trace') ?? false;
    const isObserved = observers.mayObserve(context, wantsTrace);
    const result = await (isObserved ? executeObserved : executeCopying)({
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

/** Only these methods see the plugins that are Nest providers too. */
function watchPlugins(driver: object): ApolloObservers {
  const observers = new ApolloObservers();
  for (const name of ['registerExpress', 'registerFastify']) {
    const register: unknown = Reflect.get(driver, name);
    if (!isFunction(register)) continue;
    Reflect.set(driver, name, (options: ApolloOptions, ...rest: unknown[]) =>
      register.call(
        driver,
        { ...options, plugins: observers.watch(options.plugins ?? []) },
        ...rest,
      ),
    );
  }
  return observers;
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

function isFunction(value: unknown): value is (...args: unknown[]) => unknown {
  return typeof value === 'function';
}
