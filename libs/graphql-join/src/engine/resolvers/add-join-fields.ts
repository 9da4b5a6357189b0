import {
  GraphQLScalarType,
  isScalarType,
  type GraphQLFieldConfig,
  type GraphQLNamedType,
  type GraphQLSchema,
} from 'graphql';
import { scalarConfigOf } from '../../language/graphql-versions.js';
import type { Computed } from '../../language/check-computed.js';
import type { CheckedConfig } from '../../language/check-config.js';
import type { Join } from '../../language/join.js';
import { fieldsOf, type Field } from '../../language/value-path.js';
import type { Resolver } from '../fetch/upstream.js';
import { mapValues } from '../values/objects.js';
import { WireValue, isSharedScalar } from '../values/wire-value.js';
import { rebuildSchema, rootNamesOf, withFields, type FieldConfigs } from './rebuild-schema.js';

interface Wiring {
  resolverOf(join: Join): Resolver;
  computing(computed: Computed, field: Field): Resolver;
  /** Makes the fields that a type has from its upstream ready to run. Undefined if they are. */
  wiringOf(type: GraphQLNamedType): ((fields: FieldConfigs) => FieldConfigs) | undefined;
}

const NO_WIRING: Wiring = {
  resolverOf: () => () => null,
  computing: () => () => null,
  wiringOf: () => undefined,
};

/** The checked schema with its join fields. Without `wiring` it can be planned on, but not run. */
export function addJoinFields(
  { schema, declarations, joins, computed }: CheckedConfig,
  wiring = NO_WIRING,
): GraphQLSchema {
  const added = new Map<string, FieldConfigs>();
  for (const [coordinate, { field }] of declarations) {
    const [typeName = ''] = coordinate.split('.');
    const join = joins.get(coordinate);
    const code = computed.get(coordinate);
    // The transform's typeDefs may repeat a field that exists.
    if (!field || (!join && !code && fieldsOf(schema.getType(typeName))[field.name])) continue;
    const resolve = join
      ? wiring.resolverOf(join)
      : code
        ? wiring.computing(code, field)
        : () => null;
    added.set(typeName, { ...added.get(typeName), [field.name]: { ...configOf(field), resolve } });
  }

  const types = mapValues(schema.getTypeMap(), (type) => {
    if (isScalarType(type)) return showingWireValues(type);
    const [wire, more] = [wiring.wiringOf(type), added.get(type.name)];
    if (!wire && !more) return type;
    return withFields(type, (fields) => ({ ...(wire?.(fields) ?? fields), ...more }));
  });
  return rebuildSchema(types, rootNamesOf(schema), schema.toConfig());
}

function configOf({ args, ...field }: Field): GraphQLFieldConfig<unknown, unknown> {
  return { ...field, args: Object.fromEntries(args.map((argument) => [argument.name, argument])) };
}

/** Clients get a remote value as it came, whatever the app's scalar of that name would make of it. */
function showingWireValues(type: GraphQLScalarType): GraphQLScalarType {
  if (!isSharedScalar(type)) return type;
  return new GraphQLScalarType({
    ...scalarConfigOf(type),
    serialize: (value) => (value instanceof WireValue ? value.raw : type.serialize(value)),
  });
}
