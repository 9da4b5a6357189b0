import type { ModulesContainer } from '@nestjs/core';
import { GraphQLFactory, type GqlModuleOptions } from '@nestjs/graphql';
import type { GraphQLSchema } from 'graphql';
import type { Log } from '../engine/settings.js';
import { buildGateway } from '../schema/build-gateway.js';
import type { Gateway } from '../schema/host.js';
import { withOverrides } from '../schema/overrides.js';
import { amendDefinitions } from './definitions-file.js';
import { refuseReplacedResolvers } from './drivers/replaced-resolvers.js';
import type { JoinedEndpoint } from './endpoints.js';
import { type Declared, computedDefinitions, describeAddedFields } from './fields/added-fields.js';
import { findComputedMethods } from './fields/computed-methods.js';
import { findDecoratedJoins, findStrayJoins } from './fields/decorated-joins.js';
import { findClass } from './fields/type-classes.js';
import { NEST_OPTIONS } from './graphql-join.options.js';
import { AppTransform, rootFields } from './rules/app-transform.js';
import type { FieldDecorators } from './rules/field-decorators.js';
import { applyFieldMetadata } from './rules/field-metadata.js';
import { FieldRules } from './rules/field-rules.js';
import type { Pipelines } from './rules/pipelines.js';

export interface EndpointSetting {
  readonly endpoint: JoinedEndpoint;
  readonly modules: ModulesContainer;
  readonly pipelines: Pipelines;
  readonly decorators: FieldDecorators;
  readonly overrides: unknown;
  readonly warn: Log;
  readonly log: Log;
  /** Gets the gateway as soon as there is one to close. */
  readonly onGateway: (gateway: Gateway) => void;
}

/** From the schema that Nest generated, if any, to the one to serve: joined, under the app's rules. */
export async function joinEndpoint(
  setting: EndpointSetting,
  generated: GraphQLSchema | undefined,
  graphqlOptions: GqlModuleOptions,
): Promise<GraphQLSchema> {
  const { endpoint, decorators, overrides, warn, log, onGateway } = setting;
  const { transformSchema, buildSchemaOptions: settings = {} } = graphqlOptions;
  const { options, features } = endpoint;
  const transform = new AppTransform(transformSchema, options);
  const isGatewayOnly =
    rootFields(generated).length === 0 && Object.keys(options.upstreams ?? {}).length > 0;
  const ownSchema = isGatewayOnly ? generated : await transform.beforeJoins(generated);
  const declared: Declared = {
    joins: findDecoratedJoins(ownSchema, generated, settings),
    computed: await findComputedMethods(setting, graphqlOptions),
    classOf: (typeName) => findClass(ownSchema, typeName) ?? findClass(generated, typeName),
    settings,
  };

  const gateway = await buildGateway(withOverrides(options, overrides), {
    ownSchema,
    definitions: [...features, ...declared.joins.map(({ definitions }) => definitions)],
    definitionsOn: (upstreams) => computedDefinitions(declared, upstreams),
    guard: decorators.guard,
    hasRule: (typeName, fieldName) => rules.has(typeName, fieldName),
    ownOptions: NEST_OPTIONS,
    warn,
    log,
  });
  const rules: FieldRules = new FieldRules(gateway);
  onGateway(gateway);

  // From the inside out, as on the app's own fields: guards, middleware, directives.
  const added = describeAddedFields(gateway, declared);
  await decorators.apply(gateway, rules, added);
  applyFieldMetadata(gateway, rules, added);
  if (!isGatewayOnly) await transform.onJoinFields(gateway, rules);
  const schema = isGatewayOnly ? await transform.afterJoins(gateway.schema, rules) : gateway.schema;

  refuseReplacedResolvers(graphqlOptions, gateway.checked, (field) => rules.wraps(field));
  amendDefinitions(
    endpoint.graphqlModule.getProviderByKey<GraphQLFactory>(GraphQLFactory).instance,
    gateway,
  );
  for (const warning of [...decorators.warnings, ...transform.warnings, ...findStrayJoins()]) {
    (options.onWarning ?? warn)(`graphql-join warning: ${warning}`);
  }
  return schema;
}
