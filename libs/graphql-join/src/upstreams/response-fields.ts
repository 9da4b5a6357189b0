import { getNamedType, isLeafType, type GraphQLOutputType } from 'graphql';
import { badReply } from '../engine/errors.js';
import { present } from '../engine/failure.js';
import type { Resolver } from '../engine/upstream.js';
import { isArray, listDepthOf } from '../engine/values.js';
import { fromWire } from './wire-values.js';

type Response = Readonly<Record<string | number, unknown>>;

/**
 * Resolves a field of a remote object, which the reply holds under its response key. `implemented`
 * is the field's scalar or enum, if an in-process upstream gives it values of its own.
 */
export function responseResolver(
  upstream: string,
  type: GraphQLOutputType,
  implemented: (typeName: string) => GraphQLOutputType | undefined,
): Resolver {
  const listDepth = listDepthOf(type);
  const leaf = implemented(getNamedType(type).name);

  const complete: Resolver = (value, _args, _context, info) => {
    if (value === undefined) throw badReply(upstream, 'a field that was asked for is missing');
    const checked = checkedLists(value, listDepth, upstream);
    return present(
      isLeafType(leaf) ? fromWire(checked, leaf, listDepth) : checked,
      listDepth,
      info,
    );
  };
  const isPlain = listDepth === 0 && !leaf;
  return (object, args, context, info) => {
    // The executor never passes null, and a value that is no object has no such key.
    const value = (object as Response)[info.path.key];
    if (isPlain && value !== undefined && !(value instanceof Error)) return value;
    return complete(value, args, context, info);
  };
}

/** The value, or an error if it lacks a list that its type has. */
export function checkedLists(value: unknown, listDepth: number, upstream: string): unknown {
  return hasLists(value, listDepth) ? value : badReply(upstream, 'a list is not a list');
}

function hasLists(value: unknown, listDepth: number): boolean {
  if (listDepth === 0 || value === null || value instanceof Error) return true;
  return (
    isArray(value) && (listDepth === 1 || value.every((item) => hasLists(item, listDepth - 1)))
  );
}
