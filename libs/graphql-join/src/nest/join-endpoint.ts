import { GraphQLFactory, type GqlModuleOptions } from '@nestjs/graphql';
import type { GraphQLSchema } from 'graphql';
import type { Log } from '../engine/settings.js';
import { buildGateway } from '../schema/build-gateway.js';
import { splitCoordinate } from '../schema/field-names.js';
import type { Gateway } from '../schema/host.js';
import { withOverrides } from '../schema/overrides.js';
import { amendDefinitions } from './definitions-file.js';
import type { JoinedEndpoint } from './endpoints.js';
import { type FieldMetadata, metadataOf } from './fields/declared-field.js';
import { findDecoratedJoins, findStrayJoins } from './fields/decorated-joins.js';
import { findClass } from './fields/type-classes.js';
import { NEST_OPTIONS } from './graphql-join.options.js';
import { dressAddedFields } from './rules/added-fields.js';
import { AppTransform, rootFields } from './rules/app-transform.js';
import type { FieldDecorators } from './rules/field-decorators.js';
import { FieldRules } from './rules/field-rules.js';

export interface EndpointSetting {
  readonly endpoint: JoinedEndpoint;
  readonly decorators: FieldDecorators;
  readonly overrides: unknown;
  readonly warn: Log;
  readonly log: Log;
  /** Gets the gateway as soon as there is one to close. */
  readonly onGateway: (gateway: Gateway) => void;
}

const NO_METADATA: FieldMetadata = { directives: [], extensions: {}, middleware: [] };

/** From the schema that Nest generated, if any, to the one to serve: joined, under the app's rules. */
export async function joinEndpoint(
  { endpoint, decorators, overrides, warn, log, onGateway }: EndpointSetting,
  generated: GraphQLSchema | undefined,
  { transformSchema, buildSchemaOptions = {} }: GqlModuleOptions,
): Promise<GraphQLSchema> {
  const { options, features } = endpoint;
  const transform = new AppTransform(transformSchema, options);
  const isGatewayOnly =
    rootFields(generated).length === 0 && Object.keys(options.upstreams ?? {}).length > 0;
  const ownSchema = isGatewayOnly ? generated : await transform.beforeJoins(generated);
  const declared = findDecoratedJoins(ownSchema, generated, buildSchemaOptions);

  const gateway = await buildGateway(withOverrides(options, overrides), {
    ownSchema,
    definitions: [...features, ...declared.map(({ definitions }) => definitions)],
    guard: decorators.guard,
    hasRule: (typeName, fieldName) => rules.has(typeName, fieldName),
    ownOptions: NEST_OPTIONS,
    warn,
    log,
  });
  const rules: FieldRules = new FieldRules(gateway);
  onGateway(gateway);

  // From the inside out, as on the app's own fields: guards, middleware, directives.
  await decorators.apply(gateway, rules, []);
  dressAddedFields(gateway, rules, (coordinate) => {
    const { typeName, fieldName } = splitCoordinate(coordinate);
    // A type may have the field from an interface.
    const owner = gateway.checked.declarations.get(coordinate)?.typeName;
    const found = declared.find(
      (each) => each.typeName === owner && each.field.fieldName === fieldName,
    );
    const heir = findClass(ownSchema, typeName) ?? findClass(generated, typeName);
    const own = found ? metadataOf(found.field, heir) : NO_METADATA;
    return {
      ...own,
      middleware: [...(buildSchemaOptions.fieldMiddleware ?? []), ...own.middleware],
    };
  });
  if (!isGatewayOnly) await transform.onJoinFields(gateway, rules);
  const schema = isGatewayOnly ? await transform.afterJoins(gateway.schema, rules) : gateway.schema;

  amendDefinitions(
    endpoint.graphqlModule.getProviderByKey<GraphQLFactory>(GraphQLFactory).instance,
    gateway,
  );
  for (const warning of [...transform.warnings, ...findStrayJoins()]) {
    (options.onWarning ?? warn)(`graphql-join warning: ${warning}`);
  }
  return schema;
}
