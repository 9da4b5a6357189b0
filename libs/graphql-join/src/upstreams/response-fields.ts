import {
  getNullableType,
  isEnumType,
  isLeafType,
  isListType,
  isNonNullType,
  isSpecifiedScalarType,
  type GraphQLLeafType,
  type GraphQLOutputType,
} from 'graphql';
import { REHEARSAL } from '../engine/execution/unobserved.js';
import type { Resolver } from '../engine/fetch/upstream.js';
import { badReply, missingField } from '../engine/values/error-codes.js';
import { LocalObject } from '../engine/values/local-object.js';
import { listDepthOf } from '../engine/values/nested-lists.js';
import { isArray, isRecord } from '../engine/values/objects.js';
import { hasErrors, present } from '../engine/values/present.js';
import { KEEP_SERIALISED } from '../engine/values/serialised.js';
import { WireValue, isSharedScalar } from '../engine/values/wire-value.js';

type Response = Readonly<Record<string | number, unknown>>;
type Read = (value: unknown) => unknown;

/** Gives the merged schema's form of a remote upstream's scalar or enum. */
export type MergedLeaf = (type: GraphQLLeafType) => GraphQLLeafType;

/** Resolves a field of a remote object, which the reply holds under its response key. */
export function responseResolver(
  upstream: string,
  type: GraphQLOutputType,
  merged: MergedLeaf,
): Resolver {
  const listDepth = listDepthOf(type);
  const nullable = getNullableType(type);
  const keep = KEEP_SERIALISED.get(nullable);
  // Most fields of a large schema are never selected.
  let read: Read | undefined;

  return (object, args, context, info) => {
    // The executor never passes null, and a value that is no object has no such key.
    const value = (object as Response)[info.path.key];
    if (keep?.(value) !== undefined) return value;
    if (object === REHEARSAL) return null;
    if (object instanceof LocalObject) return LocalObject.resolve(object, args, context, info);
    const checked = (read ??= valueReader(upstream, type, merged))(value);
    return hasErrors(checked, listDepth) ? present(checked, listDepth, info) : checked;
  };
}

/** Puts an error wherever a value is not what its type promises, so that it is never taken for no match. */
export function valueReader(upstream: string, type: GraphQLOutputType, merged: MergedLeaf): Read {
  const [nullable, isNonNull] = [getNullableType(type), isNonNullType(type)];
  let read: Read = (value) =>
    isRecord(value) ? value : badReply(upstream, 'an object is not an object');
  if (isListType(nullable))
    read = listReader(upstream, valueReader(upstream, nullable.ofType, merged));
  else if (isLeafType(nullable)) read = leafReader(upstream, merged(nullable));

  return (value) => {
    if (value === undefined) return missingField(upstream);
    if (value === null) return isNonNull ? badReply(upstream, 'a non-null value is null') : null;
    return value instanceof Error ? value : read(value);
  };
}

function listReader(upstream: string, readItem: Read): Read {
  return (value) => {
    if (!isArray(value)) return badReply(upstream, 'a list is not a list');
    return value.every((item) => readItem(item) === item) ? value : value.map(readItem);
  };
}

function leafReader(upstream: string, type: GraphQLLeafType): Read {
  if (isEnumType(type)) {
    return (name): unknown => {
      const known = typeof name === 'string' ? type.getValue(name) : undefined;
      return known ? known.value : unknownMember(upstream, type.name);
    };
  }
  if (isSharedScalar(type)) return (value) => new WireValue(value);
  if (!isSpecifiedScalarType(type)) return (value) => value;
  return (value) => {
    try {
      type.serialize(value);
      return value;
    } catch {
      return badReply(upstream, `a value is no ${type.name}`);
    }
  };
}

export function unknownMember(upstream: string, typeName: string): Error {
  return badReply(
    upstream,
    `it has a kind of "${typeName}" that its schema lacked at start-up. Restart with its new schema`,
  );
}
