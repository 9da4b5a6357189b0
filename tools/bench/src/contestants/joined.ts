import type { JoinOptions, UpstreamOptions } from 'nestjs-graphql-join/core';
import { perRelation, relationTypeDefs } from '../workload/relations.js';
import { perService, type ServiceName } from '../workload/services.js';
import { renaming } from './renaming.js';

/** This package, with its default limits. */
export function joinOptions(
  upstreamOf: (name: ServiceName) => UpstreamOptions,
  prefix = '',
): JoinOptions {
  return {
    upstreams: perService((name) => ({ ...upstreamOf(name), ...renaming(prefix) })),
    typeDefs: relationTypeDefs(prefix),
    resolvers: perRelation(
      prefix,
      ({ rootField, parentKey, childKey }) =>
        `${rootField}(ids: $${parentKey}) { ${parentKey}: ${childKey} }`,
    ),
  };
}
