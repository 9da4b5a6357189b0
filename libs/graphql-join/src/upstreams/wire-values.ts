import {
  Kind,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isSpecifiedScalarType,
  valueFromASTUntyped,
  type GraphQLScalarType,
  type GraphQLType,
  type ValueNode,
} from 'graphql';
import type { Args } from '../engine/values/arguments.js';
import { isArray, isObject, isPlainObject, isSameValue } from '../engine/values/objects.js';
import { isSharedScalar } from '../engine/values/wire-value.js';
import { defaultOf, valueOfLiteral } from '../language/graphql-versions.js';
import { isLong } from '../language/nodes.js';
import type { Input } from '../language/value-path.js';
import { LongNumber } from './long-numbers.js';
import { originOf } from './shared-scalars.js';

/**
 * An input value as a resolver gets it, in the form in which a client would send it. Where `written`
 * tells how it was written, defaults are left to the upstream, and scalars keep their own form.
 */
export function toWire(
  value: unknown,
  type: GraphQLType | undefined,
  written?: ValueNode,
): unknown {
  if (value === null || value === undefined) return value;
  const nullable = getNullableType(type);
  if (isLeafType(nullable)) {
    if (isSpecifiedScalarType(nullable)) return value;
    return isEnumType(nullable)
      ? nullable.serialize(value)
      : scalarToWire(value, nullable, written);
  }
  if (isListType(nullable)) {
    const itemType = getNullableType(nullable.ofType);
    if (isLeafType(itemType) && isSpecifiedScalarType(itemType)) return value;
    // One written item stands for all the tuples that it was repeated for.
    const items = written?.kind === Kind.LIST ? written.values : [written];
    const itemToWire = (item: unknown, index = 0): unknown =>
      toWire(item, itemType, items[index] ?? items[0]);
    return isArray(value) ? value.map(itemToWire) : itemToWire(value);
  }
  if (!isInputObjectType(nullable) || !isObject(value)) return value;
  const fields = written?.kind === Kind.OBJECT ? fieldsOf(written) : undefined;
  return inputsToWire(value, Object.values(nullable.getFields()), fields);
}

/** The same for a field's arguments, or an input object's fields. */
export function inputsToWire(
  values: Readonly<Args>,
  inputs: readonly Input[],
  written: ReadonlyMap<string, ValueNode> | undefined,
): Args {
  const wire: Args = {};
  for (const input of inputs) {
    const { name, type } = input;
    const value = Object.hasOwn(values, name) ? values[name] : undefined;
    if (value === undefined) continue;
    if (written && !written.has(name) && isSameValue(value, defaultOf(input))) continue;
    wire[name] = toWire(value, type, written?.get(name));
  }
  return wire;
}

function scalarToWire(value: unknown, type: GraphQLScalarType, written?: ValueNode): unknown {
  if (!isSharedScalar(type)) return written ? withDigits(value, written) : value;
  const isAsWritten = written && isSameValue(valueOfLiteral(written, type), value);
  if (isAsWritten) return withDigits(valueFromASTUntyped(written), written);
  return originOf(value) ?? type.serialize(value);
}

/** Puts back the digits that were lost when a literal was read. */
function withDigits(value: unknown, written: ValueNode | undefined): unknown {
  if (written?.kind === Kind.LIST && isArray(value)) {
    return value.map((item, index) => withDigits(item, written.values[index]));
  }
  if (written?.kind === Kind.OBJECT && isPlainObject(value)) {
    const fields = fieldsOf(written);
    return Object.fromEntries(
      Object.entries(value).map(([key, inner]) => [key, withDigits(inner, fields.get(key))]),
    );
  }
  const isRounded = written && isLong(written) && Number(value) === valueFromASTUntyped(written);
  return isRounded ? new LongNumber(written) : value;
}

function fieldsOf({ fields }: ValueNode & { kind: Kind.OBJECT }): Map<string, ValueNode> {
  return new Map(fields.map(({ name, value }) => [name.value, value]));
}
