export { JoinConfigError } from './language/join-config-error.js';
export { GraphQLJoinModule } from './nest/graphql-join.module.js';
export { UPSTREAM_OVERRIDES } from './nest/graphql-join.module-definition.js';
export { Computed } from './nest/fields/computed.decorator.js';
export { Join } from './nest/fields/join.decorator.js';
export { Upstreams } from './nest/upstreams.service.js';

export type { Limits, RequestVariable, SubqueryEvent } from './engine/settings.js';
export type {
  GraphQLJoinFeatureOptions,
  GraphQLJoinModuleOptions,
  GuardedUpstreamOptions,
} from './nest/graphql-join.options.js';
export type { ComputedFieldOptions } from './nest/fields/computed.decorator.js';
export type { JoinFieldOptions } from './nest/fields/field-options.js';
export type { Diagnostic, DiagnosticCode } from './language/diagnostic.js';
export type { JoinDefinitions } from './schema/options.js';
export type { GraphQLTools } from './upstreams/delegated.js';
