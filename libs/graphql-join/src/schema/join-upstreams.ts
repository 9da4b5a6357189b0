import { print, validateSchema, type GraphQLSchema } from 'graphql';
import type { MergedUpstreams } from '../engine/fetch/graph.js';
import { createEngine } from '../engine/resolvers/create-engine.js';
import type { EngineSettings, Log } from '../engine/settings.js';
import { mapValues } from '../engine/values/objects.js';
import { checkConfig, type CheckedConfig } from '../language/check-config.js';
import type { JoinConfig, JoinEntry } from '../language/config.js';
import type { Diagnostic } from '../language/diagnostic.js';
import { JoinConfigError, formatDiagnostic } from '../language/join-config-error.js';
import type { ComputedResolver, JoinDefinitions } from './options.js';
import { clientSchema } from './visibility/client-schema.js';
import { checkVisibility, type Visibility } from './visibility/hidden-fields.js';
import { findWaysRound } from './visibility/ways-round.js';

export interface JoinSetup extends Pick<Visibility, 'hide' | 'expose'> {
  readonly definitions: readonly JoinDefinitions[];
  readonly settings: EngineSettings;
  readonly warn: Log;
  readonly lenient?: boolean;
}

export interface Joined {
  /** What clients get. */
  readonly schema: GraphQLSchema;
  /** The same with its hidden fields. */
  readonly wholeSchema: GraphQLSchema;
  readonly upstreams: MergedUpstreams;
  readonly checked: CheckedConfig;
}

/** Throws one `JoinConfigError` for all that is wrong. */
export function addJoins(upstreams: MergedUpstreams, setup: JoinSetup): Joined {
  const { definitions, settings, warn, hide, expose, lenient } = setup;
  const visibility: Visibility = {
    hide,
    expose,
    upstreamOf: (operation, field) => upstreams.upstreamOfRootField(operation, field).name,
  };
  const config: JoinConfig = {
    schema: upstreams.schema,
    typeDefs: definitions
      .flatMap(({ typeDefs = [] }) => typeDefs)
      .map((sdl) => (typeof sdl === 'string' ? sdl : print(sdl))),
    joins: definitions
      .flatMap(({ resolvers = {} }) => Object.entries(resolvers))
      .flatMap(([typeName, fields]) =>
        Object.entries(fields).map(([fieldName, given]) => ({
          typeName,
          fieldName,
          ...entryOf(given),
        })),
      ),
    variables: mapValues(settings.variables, ({ type }) => type),
    lenient,
  };

  const checked = checkConfig(config);
  const errors: Diagnostic[] = [];
  for (const diagnostic of [...checked.diagnostics, ...checkVisibility(checked, visibility)]) {
    if (diagnostic.severity === 'error') errors.push(diagnostic);
    else warn(formatDiagnostic(diagnostic));
  }
  if (errors.length > 0) throw new JoinConfigError(errors, config);

  for (const message of findWaysRound(checked, visibility))
    warn(`graphql-join warning: ${message}`);

  const wholeSchema = createEngine(upstreams, checked, settings);
  const schema = clientSchema(wholeSchema, checked, visibility);
  const invalid = validateSchema(schema).map(({ message }): Diagnostic => ({
    code: 'invalid-schema',
    severity: 'error',
    message: `The joined schema is not valid GraphQL. ${message}`,
  }));
  if (invalid.length > 0) throw new JoinConfigError(invalid);
  return { schema, wholeSchema, upstreams, checked };
}

function entryOf(given: string | ComputedResolver): Pick<JoinEntry, 'text' | 'computed'> {
  if (typeof given === 'string') return { text: given };
  return { text: given.selectionSet ?? '', computed: { resolve: given.resolve.bind(given) } };
}
