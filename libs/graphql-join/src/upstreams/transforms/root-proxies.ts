import { batchDelegateToSchema } from '@graphql-tools/batch-delegate';
import {
  delegateToSchema,
  type CreateProxyingResolverFn,
  type SubschemaConfig,
} from '@graphql-tools/delegate';
import { GraphQLError, type GraphQLResolveInfo, type GraphQLSchema } from 'graphql';
import type { Resolver } from '../../engine/fetch/upstream.js';
import type { Args } from '../../engine/values/arguments.js';
import { hasLongNumber } from '../long-numbers.js';
import { inputsToWire } from '../wire-values.js';

/** Your own copies of the graphql-tools functions, to use in place of the bundled ones. */
export interface GraphQLTools {
  batchDelegateToSchema?: typeof batchDelegateToSchema;
  delegateToSchema?: typeof delegateToSchema;
  stitchSchemas?(options: { subschemas: SubschemaConfig[] }): GraphQLSchema;
}

/** Makes the resolvers of the wrapped schema's root fields. */
export function proxyFactory(
  tools: GraphQLTools,
  isBatch: (info: GraphQLResolveInfo) => boolean,
  leavesOutDefaults: () => boolean,
): CreateProxyingResolverFn {
  const delegate = tools.delegateToSchema ?? delegateToSchema;
  const batchDelegate = tools.batchDelegateToSchema ?? batchDelegateToSchema;
  return ({ subschemaConfig: schema, operation }): Resolver =>
    async (_source, coerced, context, info): Promise<unknown> => {
      const args = argumentsToSend(coerced, info, leavesOutDefaults());
      // graphql-tools types the context and the root value as records, but only passes them on.
      const options = { schema, operation, context: context as Record<string, unknown>, info };
      if (!isBatch(info)) return delegate({ ...options, args });

      // The engine has made the batch, so it is the one key. Loaders live on `rootValue`, and a new
      // one keeps this loader from any other call.
      const result: unknown = await batchDelegate({
        ...options,
        info: { ...info, rootValue: {}, fieldNodes: [...info.fieldNodes] },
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

/** Executing has rounded the long literals, and filled in defaults. */
function argumentsToSend(
  coerced: Args,
  info: GraphQLResolveInfo,
  leavesOutDefaults: boolean,
): Args {
  const inputs = info.parentType.getFields()[info.fieldName]?.args ?? [];
  const nodes = info.fieldNodes[0]?.arguments ?? [];
  const written = inputsToWire(
    coerced,
    inputs,
    new Map(nodes.map(({ name, value }) => [name.value, value])),
  );
  const args = { ...coerced };
  for (const { name } of inputs) {
    if (!leavesOutDefaults && !hasLongNumber(written[name])) continue;
    if (name in written) args[name] = written[name];
    else delete args[name];
  }
  return args;
}
