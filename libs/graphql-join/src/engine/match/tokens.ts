import { isSpecifiedScalarType, type GraphQLLeafType } from 'graphql';
import type { ParentUse } from '../../language/join.js';
import { flatten } from '../values/nested-lists.js';
import { isArray, isObject } from '../values/objects.js';

/** Stands for a key in a `Map`: equal keys have the same token. */
export type Token = string | number | boolean;

/** Marks the text of an object, so that it cannot equal a string key. */
const OBJECT = '\0';

/** The token of a serialised key, as it would be after a trip through JSON. */
export function tokenOf(key: unknown, byText: boolean): Token {
  if (typeof key === 'string') return key;
  if (typeof key === 'number' || typeof key === 'boolean') return byText ? String(key) : key;
  if (typeof key === 'bigint') {
    return tokenOf(Number.isSafeInteger(Number(key)) ? Number(key) : String(key), byText);
  }
  if (hasToJSON(key)) return tokenOf(key.toJSON(), byText);
  return OBJECT + canonicalText(key);
}

/** The token of any value, null and lists included. */
export function tokenOfOne(value: unknown): Token {
  return value === null ? OBJECT : tokenOf(value, false);
}

/** One token for several values together. */
export function tokenOfAll(values: readonly unknown[]): Token {
  return OBJECT + canonicalText(values);
}

function hasToJSON(value: unknown): value is { toJSON(): unknown } {
  return isObject(value) && typeof value.toJSON === 'function';
}

function canonicalText(value: unknown): string {
  if (isArray(value)) return `[${value.map(canonicalText).join()}]`;
  if (hasToJSON(value)) return canonicalText(value.toJSON());
  if (!isObject(value)) return typeof value === 'string' ? JSON.stringify(value) : String(value);
  const entries = Object.keys(value).sort();
  return `{${entries.map((key) => `${JSON.stringify(key)}:${canonicalText(value[key])}`).join()}}`;
}

/** A remote scalar cannot be asked what it accepts, and one bad key would fail the whole batch. */
const WELL_KNOWN_SCALARS: readonly (readonly [name: RegExp, text: RegExp])[] = [
  [/^[ug]uid$/i, /^[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}$/i],
  [/^(bigint|int8)$/i, /^-?\d+$/],
];

/** A serialised key as an argument's value. With `coerce`, undefined if it cannot be one. */
export function inputOf(key: unknown, type: GraphQLLeafType | undefined, coerce: boolean): unknown {
  if (!type) return key;
  if (!coerce) return type.parseValue(key);

  const text = String(tokenOf(key, true));
  const format = WELL_KNOWN_SCALARS.find(([name]) => name.test(type.name))?.[1];
  if (format && !format.test(text)) return undefined;
  const preferred = format || isSpecifiedScalarType(type) ? [text, key] : [key, text];
  for (const candidate of [...preferred, ...valuesOfText(text)]) {
    try {
      const value: unknown = type.parseValue(candidate);
      if (value !== undefined) return value;
    } catch {
      // The next form may suit.
    }
  }
  return undefined;
}

/** One parent's value, lists and nulls included, as an argument's. Undefined if it cannot be sent. */
export function ownInputOf(
  own: unknown,
  use: ParentUse,
  listDepth: number,
  coerce: boolean,
): unknown {
  const convert = (value: unknown, depth: number): unknown => {
    if (value === null) return null;
    if (depth === 0 || !isArray(value)) return inputOf(value, use.expectedType, coerce);
    return value.map((item) => convert(item, depth - 1)).filter((item) => item !== undefined);
  };
  if (own === null) return use.required ? undefined : null;
  return use.isFlattened ? convert(flatten(own, listDepth), 1) : convert(own, listDepth);
}

/** Only a value whose own text is the same could match, so "007" is not 7. */
function valuesOfText(text: string): unknown[] {
  return [Number(text), true, false].filter((value) => String(value) === text);
}
