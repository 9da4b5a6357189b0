import type { GqlModuleOptions } from '@nestjs/graphql';
import {
  execute,
  subscribe,
  type DocumentNode,
  type ExecutionArgs,
  type GraphQLSchema,
} from 'graphql';
import type { Outcome } from '../../engine/execution/with-side-errors.js';
import { cachePolicyOf, type CacheHint } from '../../engine/fetch/cache-policy.js';
import type { Args } from '../../engine/values/arguments.js';
import { isObject, isRecord } from '../../engine/values/objects.js';
import { CLIENT_RESPONSE, isHttpResponse } from '../../upstreams/transport/client-response.js';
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
  readonly request: { readonly variables?: Args; readonly operationName?: string };
  readonly overallCachePolicy: { restrict(hint: CacheHint): void };
}

const executeWithChannel = withSideChannel(execute);

/** Apollo Server takes an executor only from a `gateway`. Plugins and `formatError` run as before. */
export function forApollo(options: ApolloOptions): ApolloOptions {
  const { schema, rootValue, fieldResolver, executionOptions } = options;

  async function executor(requestContext: RequestContext): Promise<Outcome> {
    const { document, context, request } = requestContext;
    const result = await executeWithChannel({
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
    load: () => Promise.resolve({ executor }),
    stop: () => Promise.resolve(),
  };
  const context = withResponse(options.context);
  return { ...options, gateway, context, subscriptions: overWebSocket(options.subscriptions) };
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
