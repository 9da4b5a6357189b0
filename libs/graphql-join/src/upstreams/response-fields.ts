import {
  getNamedType,
  getNullableType,
  isLeafType,
  isListType,
  isNonNullType,
  type GraphQLOutputType,
} from 'graphql';
import type { Resolver } from '../engine/fetch/upstream.js';
import { badReply, missingField } from '../engine/values/error-codes.js';
import { present } from '../engine/values/failure.js';
import { listDepthOf } from '../engine/values/nested-lists.js';
import { isArray } from '../engine/values/objects.js';
import { fromWire } from './wire-values.js';

type Response = Readonly<Record<string | number, unknown>>;

/**
 * Resolves a field of a remote object, which the reply holds under its response key. `implemented`
 * gives the field's scalar or enum, if an in-process upstream gives it values of its own.
 */
export function responseResolver(
  upstream: string,
  type: GraphQLOutputType,
  implemented: (typeName: string) => GraphQLOutputType | undefined,
): Resolver {
  const listDepth = listDepthOf(type);
  const leaf = implemented(getNamedType(type).name);
  const checkShape = shapeChecker(upstream, type);
  const isPlain = listDepth === 0 && !leaf;

  return (object, _args, _context, info) => {
    // The executor never passes null, and a value that is no object has no such key.
    const value = (object as Response)[info.path.key];
    if (isPlain && value !== undefined && value !== null && !(value instanceof Error)) return value;
    const checked = checkShape(value);
    return present(
      isLeafType(leaf) ? fromWire(checked, leaf, listDepth) : checked,
      listDepth,
      info,
    );
  };
}

/** Puts an error wherever a value is not what its type promises, so that it is never taken for no match. */
export function shapeChecker(
  upstream: string,
  type: GraphQLOutputType,
): (value: unknown) => unknown {
  const [nullable, isNonNull] = [getNullableType(type), isNonNullType(type)];
  const checkItem = isListType(nullable) ? shapeChecker(upstream, nullable.ofType) : undefined;
  return (value) => {
    if (value === undefined) return missingField(upstream);
    if (value === null) return isNonNull ? badReply(upstream, 'a non-null value is null') : null;
    if (!checkItem || value instanceof Error) return value;
    if (!isArray(value)) return badReply(upstream, 'a list is not a list');
    return value.every((item) => checkItem(item) === item) ? value : value.map(checkItem);
  };
}
