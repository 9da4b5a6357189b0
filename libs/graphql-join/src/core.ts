export type { Limits, RequestVariable, SubqueryEvent } from './engine/settings.js';
export type { Diagnostic, DiagnosticCode } from './language/diagnostic.js';
export { JoinConfigError } from './language/join-config-error.js';
export { createJoinedSchema } from './schema/create-joined-schema.js';
export { executeJoined } from './schema/execute-joined.js';
export {
  GraphQLJoinTransform,
  GraphQLJoinTransform as default,
  type JoinTransformOptions,
} from './schema/join-transform.js';
export type {
  ExecutorUpstream,
  GraphQLTools,
  JoinDefinitions,
  JoinOptions,
  SchemaUpstream,
  UpstreamOptions,
  UrlUpstream,
} from './schema/options.js';
