import type { JoinOptions, UpstreamOptions } from 'nestjs-graphql-join/core';
import { perRelation, relationTypeDefs } from '../workload/relations.js';
import { perService, type ServiceName } from '../workload/services.js';

/** This package, with its default limits. `prefix` is what the upstreams put before each type. */
export function joinOptions(
  upstreamOf: (name: ServiceName) => UpstreamOptions,
  prefix = '',
): JoinOptions {
  return {
    upstreams: perService(upstreamOf),
    typeDefs: relationTypeDefs(prefix),
    resolvers: perRelation(
      prefix,
      ({ rootField, parentKey, childKey }) =>
        `${rootField}(ids: $${parentKey}) { ${parentKey}: ${childKey} }`,
    ),
  };
}
