import {
  getNullableType,
  isInputObjectType,
  isLeafType,
  isListType,
  isSpecifiedScalarType,
  type GraphQLLeafType,
  type GraphQLType,
} from 'graphql';
import { mapItems } from '../engine/values/nested-lists.js';
import { isArray, isObject, mapValues } from '../engine/values/objects.js';
import { toError } from '../engine/values/to-error.js';

// Only a scalar or an enum that an in-process upstream implements differs from its form on the wire.

/** An input value as a resolver gets it, in the form in which a client would send it. */
export function toWire(value: unknown, type: GraphQLType | undefined): unknown {
  return mapCustomLeaves(value, type, (leaf, leafType) => leafType.serialize(leaf));
}

/** Maps each enum and custom scalar inside an input value. */
export function mapCustomLeaves(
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

/** A result from the wire, as the value that the type will serialise. */
export function fromWire(value: unknown, type: GraphQLLeafType, listDepth: number): unknown {
  return mapItems(value, listDepth, (item) => {
    try {
      return type.parseValue(item);
    } catch (error) {
      return toError(error);
    }
  });
}
