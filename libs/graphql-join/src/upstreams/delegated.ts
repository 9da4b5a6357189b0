import { batchDelegateToSchema } from '@graphql-tools/batch-delegate';
import {
  defaultMergedResolver,
  delegateRequest,
  delegateToSchema,
  type CreateProxyingResolverFn,
  type SubschemaConfig,
  type Transform,
} from '@graphql-tools/delegate';
import { wrapSchema } from '@graphql-tools/wrap';
import {
  GraphQLError,
  GraphQLScalarType,
  Kind,
  isIntrospectionType,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import type { Resolver } from '../engine/fetch/upstream.js';
import { fieldsOf } from '../language/value-path.js';
import { localExecutor } from './local-executor.js';
import type { RemoteSource, Send } from './remote.js';

/** Your own copies of the graphql-tools functions, to use in place of the bundled ones. */
export interface GraphQLTools {
  batchDelegateToSchema?: typeof batchDelegateToSchema;
  delegateToSchema?: typeof delegateToSchema;
  stitchSchemas?(options: { subschemas: SubschemaConfig[] }): GraphQLSchema;
}

/**
 * An upstream behind graphql-tools transforms. Most only rewrite requests and results, so sub-queries
 * go straight through them. If one adds resolvers, or the user brings their own functions, sub-queries
 * are executed on the wrapped schema instead.
 */
export function delegatedSource(config: SubschemaConfig, tools?: GraphQLTools): RemoteSource {
  const batched = new WeakSet<OperationDefinitionNode>();
  const proxies = new Set<unknown>([undefined, defaultMergedResolver]);
  const noteProxies: Transform = {
    transformSchema(schema) {
      resolversOf(schema).forEach((resolver) => proxies.add(resolver));
      return schema;
    },
  };
  const createProxy = proxyFactory(tools ?? {}, batched);
  const subschema: SubschemaConfig = {
    ...config,
    transforms: [noteProxies, ...(config.transforms ?? [])],
    createProxyingResolver:
      config.createProxyingResolver ??
      ((options) => {
        const proxy = createProxy(options);
        proxies.add(proxy);
        return proxy;
      }),
  };

  const schema = tools?.stitchSchemas?.({ subschemas: [subschema] }) ?? wrapSchema(subschema);
  const onlyProxies = resolversOf(schema).every((resolver) => proxies.has(resolver));
  if (onlyProxies && !tools && !config.createProxyingResolver) {
    return { schema, send: throughTransforms(subschema, schema) };
  }

  const execute = localExecutor(schema);
  const send: Send = (request, call) => {
    const [operation] = request.document.definitions;
    const isBatch = 'join' in call && call.join.rows;
    if (isBatch && operation?.kind === Kind.OPERATION_DEFINITION) batched.add(operation);
    return execute(request);
  };
  // Each look-up is delegated by itself, so putting many in one call would only lift the limit on them.
  return { schema, send, lookupsPerCall: 1 };
}

export function resolversOf(schema: GraphQLSchema): unknown[] {
  return Object.values(schema.getTypeMap())
    .filter((type) => !isIntrospectionType(type))
    .flatMap((type) => Object.values(fieldsOf(type)))
    .flatMap(({ resolve, subscribe }) => [resolve, subscribe]);
}

const WHOLE_RESULT = new GraphQLScalarType({ name: 'WholeResult' });

function throughTransforms(subschema: SubschemaConfig, transformed: GraphQLSchema): Send {
  return (request, call): unknown => {
    const fieldName = ('join' in call ? call.subquery.root : call.plans[0])?.field.name ?? '';
    // graphql-tools would give one field's value, with errors moved. As a scalar, it all passes as it is.
    const keepWhole: Transform = {
      transformResult: (result) => ({ data: { [fieldName]: result } }),
    };
    const rootValue: unknown = subschema.rootValue ?? request.rootValue;
    return delegateRequest({
      request: { ...request, rootValue },
      schema: subschema,
      targetSchema: transformed,
      transforms: [keepWhole],
      fieldName,
      returnType: WHOLE_RESULT,
      // It expands abstract types by this schema, and fills in variables that the request lacks.
      info: { ...call.clientInfo, schema: transformed, variableValues: {} },
    });
  };
}

function proxyFactory(
  tools: GraphQLTools,
  batched: WeakSet<OperationDefinitionNode>,
): CreateProxyingResolverFn {
  const delegate = tools.delegateToSchema ?? delegateToSchema;
  const batchDelegate = tools.batchDelegateToSchema ?? batchDelegateToSchema;
  return ({ subschemaConfig: schema, operation }): Resolver =>
    async (_source, args, context, info): Promise<unknown> => {
      // graphql-tools types the context and the root value as records, but only passes them on.
      const options = { schema, operation, context: context as Record<string, unknown>, info };
      if (!batched.has(info.operation)) return delegate({ ...options, args });

      // The engine has made the batch, so it is the one key. Loaders live on `rootValue`, and a new
      // one keeps this loader from any other call.
      const result: unknown = await batchDelegate({
        ...options,
        info: { ...info, rootValue: {} },
        rootValue: (schema.rootValue ?? info.rootValue) as Record<string, unknown>,
        key: 'batch',
        argsFromKeys: () => args,
        valuesFromResults: (rows: unknown) => [rows],
        returnType: info.returnType,
        onLocatedError: (error) => error,
      });
      // It moves an error to the root field, but the path below says which row failed.
      return result instanceof GraphQLError ? (result.originalError ?? result) : result;
    };
}
