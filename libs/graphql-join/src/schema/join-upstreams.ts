import { print, validateSchema, type GraphQLSchema } from 'graphql';
import type { MergedUpstreams } from '../engine/fetch/graph.js';
import { createEngine } from '../engine/resolvers/create-engine.js';
import type { EngineSettings, Log } from '../engine/settings.js';
import { mapValues } from '../engine/values/objects.js';
import { checkConfig } from '../language/check-config.js';
import type { JoinConfig } from '../language/config.js';
import type { Diagnostic } from '../language/diagnostic.js';
import { JoinConfigError, formatDiagnostic } from '../language/join-config-error.js';
import { checkHide, hideRootFields } from './hide.js';
import type { JoinDefinitions } from './options.js';

export interface JoinSetup {
  readonly definitions: readonly JoinDefinitions[];
  readonly settings: EngineSettings;
  readonly warn: Log;
  readonly hide?: readonly string[];
  readonly lenient?: boolean;
}

/** The schema that clients get. Throws one `JoinConfigError` for all that is wrong. */
export function joinUpstreams(upstreams: MergedUpstreams, setup: JoinSetup): GraphQLSchema {
  const { definitions, settings, warn, hide = [], lenient } = setup;
  const config: JoinConfig = {
    schema: upstreams.schema,
    typeDefs: definitions
      .flatMap(({ typeDefs = [] }) => typeDefs)
      .map((sdl) => (typeof sdl === 'string' ? sdl : print(sdl))),
    joins: definitions
      .flatMap(({ resolvers = {} }) => Object.entries(resolvers))
      .flatMap(([typeName, fields]) =>
        Object.entries(fields).map(([fieldName, text]) => ({ typeName, fieldName, text })),
      ),
    variables: mapValues(settings.variables, ({ type }) => type),
    lenient,
  };

  const checked = checkConfig(config);
  const errors: Diagnostic[] = [];
  for (const diagnostic of [...checked.diagnostics, ...checkHide(upstreams.schema, hide)]) {
    if (diagnostic.severity === 'error') errors.push(diagnostic);
    else warn(formatDiagnostic(diagnostic));
  }
  if (errors.length > 0) throw new JoinConfigError(errors, config);

  const schema = hideRootFields(createEngine(upstreams, checked, settings), upstreams.schema, hide);
  const invalid = validateSchema(schema).map(({ message }): Diagnostic => ({
    code: 'invalid-schema',
    severity: 'error',
    message: `The joined schema is not valid GraphQL. ${message}`,
  }));
  if (invalid.length > 0) throw new JoinConfigError(invalid);
  return schema;
}
