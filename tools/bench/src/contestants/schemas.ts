import type { GraphQLSchema } from 'graphql';
import type { ExecutorUpstream } from 'nestjs-graphql-join/core';
import { serviceSchema } from '../workload/schemas.js';
import { SERVICE_SDL } from '../workload/services.js';
import type { Store } from '../workload/store.js';
import { cannedExecutor } from './canned.js';
import { joinOptions } from './joined.js';
import { loaderSchema } from './loaders.js';
import { prejoinedSchema } from './prejoined.js';
import { renaming } from './renaming.js';

const PREFIX = 'Music';

/** The contestants that need no server. A process loads only the library that it measures. */
export const SCHEMAS = {
  remote: (store) => joinRemote(store),
  prefixed: (store) => joinRemote(store, PREFIX, { prefix: { types: PREFIX } }),
  delegated: (store) => joinRemote(store, PREFIX, renaming(PREFIX)),
  inProcess: (store) => join((name) => ({ schema: serviceSchema(name, store) })),
  stitching: (store) => stitch(store),
  stitchingRenamed: (store) => stitch(store, PREFIX),
  loaders: loaderSchema,
  prejoined: prejoinedSchema,
  withModule: async (store) => (await import('./own-schema.js')).ownSchema(store, true),
  withoutModule: async (store) => (await import('./own-schema.js')).ownSchema(store, false),
} satisfies Record<string, (store: Store) => GraphQLSchema | Promise<GraphQLSchema>>;

export type SchemaName = keyof typeof SCHEMAS;

async function join(...args: Parameters<typeof joinOptions>): Promise<GraphQLSchema> {
  const { createJoinedSchema } = await import('nestjs-graphql-join/core');
  return createJoinedSchema(joinOptions(...args));
}

function joinRemote(
  store: Store,
  prefix?: string,
  renames?: Pick<ExecutorUpstream, 'prefix' | 'transforms'>,
): Promise<GraphQLSchema> {
  return join(
    (name) => ({ executor: cannedExecutor(name, store), sdl: SERVICE_SDL[name], ...renames }),
    prefix,
  );
}

async function stitch(store: Store, prefix?: string): Promise<GraphQLSchema> {
  const { stitchedSchema } = await import('./stitched.js');
  return stitchedSchema((name) => cannedExecutor(name, store), prefix);
}
