import {
  getNullableType,
  isInputObjectType,
  isLeafType,
  isListType,
  isSpecifiedScalarType,
  type GraphQLLeafType,
  type GraphQLType,
} from 'graphql';
import { isArray, isObject, mapItems, toError } from '../engine/values.js';

// Only a scalar or an enum that an in-process upstream implements differs from its form on the wire.

/** An input value as a resolver gets it, in the form in which a client would send it. */
export function toWire(value: unknown, type: GraphQLType | undefined): unknown {
  if (value === null || value === undefined) return value;
  const nullable = getNullableType(type);
  if (isLeafType(nullable))
    return isSpecifiedScalarType(nullable) ? value : nullable.serialize(value);
  if (isListType(nullable)) {
    const itemType = getNullableType(nullable.ofType);
    if (isLeafType(itemType) && isSpecifiedScalarType(itemType)) return value;
    return isArray(value) ? value.map((item) => toWire(item, itemType)) : toWire(value, itemType);
  }
  if (!isInputObjectType(nullable) || !isObject(value)) return value;
  const fields = nullable.getFields();
  return Object.fromEntries(
    Object.entries(value).map(([name, inner]) => [name, toWire(inner, fields[name]?.type)]),
  );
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
