import {
  assertLeafType,
  getNullableType,
  isInputObjectType,
  isLeafType,
  isListType,
  isSpecifiedScalarType,
  type GraphQLLeafType,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
} from 'graphql';
import { isArray, isObject, mapValues } from '../engine/values/objects.js';
import { fieldsOf, type Input } from '../language/value-path.js';

/**
 * A default is kept as a resolver gets it. A remote upstream's enums and scalars may have another
 * implementation once merged, so its defaults are converted, in place, in the new schema.
 */
export function convertDefaults(
  remote: GraphQLSchema,
  merged: GraphQLSchema,
  isFromRemote: (typeName: string) => boolean,
): void {
  const convert = (originals: readonly Input[], copies: readonly Input[] = []): void => {
    for (const { name, type, defaultValue } of originals) {
      const copy =
        defaultValue === undefined ? undefined : copies.find((each) => each.name === name);
      if (!copy) continue;
      copy.defaultValue = mapCustomLeaves(defaultValue, type, (leaf, leafType) =>
        assertLeafType(merged.getType(leafType.name)).parseValue(leafType.serialize(leaf)),
      );
    }
  };

  for (const type of Object.values(remote.getTypeMap())) {
    if (!isFromRemote(type.name)) continue;
    const copy = merged.getType(type.name);
    convert(inputFieldsOf(type), inputFieldsOf(copy));
    for (const { name, args } of Object.values(fieldsOf(type)))
      convert(args, fieldsOf(copy)[name]?.args);
  }
}

function inputFieldsOf(type: GraphQLNamedType | undefined): Input[] {
  return isInputObjectType(type) ? Object.values(type.getFields()) : [];
}

/** Maps each enum and custom scalar inside an input value. */
function mapCustomLeaves(
  value: unknown,
  type: GraphQLType | undefined,
  map: (leaf: unknown, type: GraphQLLeafType) => unknown,
): unknown {
  if (value === null || value === undefined) return value;
  const nullable = getNullableType(type);
  if (isLeafType(nullable)) return isSpecifiedScalarType(nullable) ? value : map(value, nullable);
  if (isListType(nullable)) {
    const itemType = getNullableType(nullable.ofType);
    if (isLeafType(itemType) && isSpecifiedScalarType(itemType)) return value;
    const mapItem = (item: unknown): unknown => mapCustomLeaves(item, itemType, map);
    return isArray(value) ? value.map(mapItem) : mapItem(value);
  }
  if (!isInputObjectType(nullable) || !isObject(value)) return value;
  const fields = nullable.getFields();
  return mapValues(value, (inner, name) => mapCustomLeaves(inner, fields[name]?.type, map));
}
