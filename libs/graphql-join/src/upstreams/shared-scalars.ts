import { GraphQLScalarType, valueFromASTUntyped } from 'graphql';
import { scalarConfigOf } from '../language/graphql-versions.js';
import { isObject } from '../engine/values/objects.js';
import { IS_SHARED, WireValue } from '../engine/values/wire-value.js';

/** What each parsed object was made from, so that it can be sent on as it came. */
const origins = new WeakMap<object, unknown>();

/**
 * A copy of the app's scalar that a remote upstream has too, perhaps with another format or more
 * digits. Values from the upstream pass through it whole.
 */
export function sharedScalar(type: GraphQLScalarType): GraphQLScalarType {
  const remember = (parsed: unknown, origin: unknown): unknown => {
    if (isObject(parsed) && parsed !== origin) origins.set(parsed, origin);
    return parsed;
  };
  return new GraphQLScalarType({
    ...scalarConfigOf(type),
    extensions: { ...type.extensions, [IS_SHARED]: true },
    // Only keys are serialised here, to be compared in the app's form. Clients get `WireValue.raw`.
    serialize: (value) =>
      value instanceof WireValue
        ? new WireValue(value.raw, type.serialize(type.parseValue(value.raw)))
        : type.serialize(value),
    parseValue(value) {
      const raw = value instanceof WireValue ? value.raw : value;
      return remember(type.parseValue(raw), raw);
    },
    parseLiteral: (node, variables) =>
      remember(type.parseLiteral(node, variables), valueFromASTUntyped(node, variables)),
  });
}

/** Undefined for a value that no scalar has parsed. */
export function originOf(parsed: unknown): unknown {
  return isObject(parsed) ? origins.get(parsed) : undefined;
}
