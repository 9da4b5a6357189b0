import {
  createDefaultExecutor,
  defaultMergedResolver,
  type SubschemaConfig,
  type Transform,
} from '@graphql-tools/delegate';
import { wrapSchema } from '@graphql-tools/wrap';
import { isIntrospectionType, type GraphQLSchema } from 'graphql';
import { fieldsOf } from '../language/value-path.js';
import type { RemoteSource } from './remote.js';
import { fieldByField } from './transforms/field-by-field.js';
import { changesDefaults, takesWholeRequests } from './transforms/known-transforms.js';
import { noteDirectiveVariables, restoringRequests } from './transforms/restore-request.js';
import { proxyFactory, type GraphQLTools } from './transforms/root-proxies.js';
import { wholeRequests } from './transforms/whole-requests.js';

export type { GraphQLTools };

/**
 * An upstream behind graphql-tools transforms. Where they are known only to rewrite documents, a
 * request goes through them whole. Otherwise it is executed on the wrapped schema, so that each
 * transform sees one root field at a time, as in a direct call.
 */
export function delegatedSource(config: SubschemaConfig, tools?: GraphQLTools): RemoteSource {
  const { transforms = [] } = config;
  const proxies = new Set<unknown>([undefined, defaultMergedResolver]);
  const noteProxies: Transform = {
    transformSchema(schema) {
      resolversOf(schema).forEach((resolver) => proxies.add(resolver));
      return schema;
    },
  };
  const execution = fieldByField();
  const createProxy = proxyFactory(tools ?? {}, execution.isBatch, () => isKnown);
  const executor = config.executor ?? createDefaultExecutor(config.schema);
  const subschema: SubschemaConfig = {
    ...config,
    executor: restoringRequests(executor, config.schema),
    transforms: [noteProxies, noteDirectiveVariables, ...transforms, execution.transform],
    createProxyingResolver:
      config.createProxyingResolver ??
      ((options) => {
        const proxy = createProxy(options);
        proxies.add(proxy);
        return proxy;
      }),
  };

  const schema = tools?.stitchSchemas?.({ subschemas: [subschema] }) ?? wrapSchema(subschema);
  const isKnown: boolean =
    transforms.every(takesWholeRequests) && !changesDefaults(config.schema, schema);
  const onlyProxies = resolversOf(schema).every((resolver) => proxies.has(resolver));
  if (isKnown && onlyProxies && !tools && !config.createProxyingResolver) {
    return { schema, send: wholeRequests(subschema, schema) };
  }
  // Each look-up is delegated by itself, so putting many in one call would only lift the limit on them.
  return { schema, send: execution.on(schema), lookupsPerCall: 1 };
}

export function resolversOf(schema: GraphQLSchema): unknown[] {
  return Object.values(schema.getTypeMap())
    .filter((type) => !isIntrospectionType(type))
    .flatMap((type) => Object.values(fieldsOf(type)))
    .flatMap(({ resolve, subscribe }) => [resolve, subscribe]);
}
