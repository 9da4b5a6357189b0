import type { CreateProxyingResolverFn, SubschemaConfig, Transform } from '@graphql-tools/delegate';
import { defaultCreateProxyingResolver, wrapSchema } from '@graphql-tools/wrap';
import type { GraphQLSchema } from 'graphql';

// Joins are resolvers, and graphql-tools delegates past resolvers, straight to the upstream. What
// comes after the join transform has to delegate to the joined schema instead.

/** `stitchSchemas` makes a `Subschema` of each config. Reading that property would run the transforms. */
export function isStitched(subschema: SubschemaConfig): boolean {
  return 'transformedSchema' in subschema;
}

/** Type merging delegates by itself, so the stitcher's subschema becomes the joined schema. */
export function stitchOnto(
  joined: GraphQLSchema,
  later: Transform[],
  subschema: SubschemaConfig,
): GraphQLSchema {
  subschema.schema = joined;
  subschema.transforms = later;
  subschema.executor = subschema.batch = subschema.createProxyingResolver = undefined;
  return wrapSchema({ schema: joined, createProxyingResolver: proxyTo(subschema) });
}

/** Requests pass through the later transforms, which may rename things, and then reach the joins. */
export function wrapUnder(
  joined: GraphQLSchema,
  later: Transform[],
  config: SubschemaConfig,
): GraphQLSchema {
  const toJoined = proxyTo({ schema: joined, transforms: later });
  // `WrapType` and `HoistField` ask the user's config for the resolvers of their new root fields.
  // Copies of that config are for the upstream still.
  const original = config.createProxyingResolver ?? defaultCreateProxyingResolver;
  const value: CreateProxyingResolverFn = (options) =>
    (options.subschemaConfig === config ? toJoined : original)(options);
  Reflect.defineProperty(config, 'createProxyingResolver', {
    value,
    configurable: true,
    writable: true,
  });
  return wrapSchema({ schema: joined, createProxyingResolver: toJoined });
}

function proxyTo(subschemaConfig: SubschemaConfig): CreateProxyingResolverFn {
  return (options) => defaultCreateProxyingResolver({ ...options, subschemaConfig });
}
