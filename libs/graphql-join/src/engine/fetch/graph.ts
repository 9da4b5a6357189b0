import type { GraphQLSchema, OperationTypeNode } from 'graphql';
import type { Planner } from '../plan/planner.js';
import type { TypeOrigins } from '../plan/upstream-plan.js';
import type { EngineSettings } from '../settings.js';
import type { Upstream } from './upstream.js';

/** The upstreams as one schema. Every field but a remote root field can be resolved. */
export interface MergedUpstreams extends TypeOrigins {
  readonly schema: GraphQLSchema;
  upstreamOfRootField(operation: OperationTypeNode, field: string): Upstream;
  /** For a type that several upstreams share, the one whose implementation it has. */
  upstreamOfType(typeName: string): Upstream | undefined;
}

/** All that the engine knows before any request. */
export interface Graph {
  readonly upstreams: MergedUpstreams;
  /** With the join fields, and with the root fields that clients cannot see. */
  readonly schema: GraphQLSchema;
  readonly planner: Planner;
  readonly settings: EngineSettings;
}
