import { GraphQLError, locatedError, responsePathAsArray, type GraphQLResolveInfo } from 'graphql';
import { firstError } from './nested-lists.js';
import { isArray, isObject } from './objects.js';

export type PathKey = string | number;

let failures = 0;

/** A remote error, standing where it left a null. */
export class Failure extends Error {
  /** The only enumerable property, by which `restoreFailures` knows a copy. */
  readonly joinFailureId = failures++;
  readonly #below: readonly PathKey[];
  readonly #isCollateral: boolean;

  constructor(cause: Error, below: readonly PathKey[] = [], isCollateral = false) {
    super(cause.message, { cause });
    this.#below = below;
    this.#isCollateral = isCollateral;
  }

  /** The path from here to the non-null field that failed. */
  get below(): readonly PathKey[] {
    return this.#below;
  }

  /** Nothing is wrong with this value. It was lost with a neighbour, so asking again may get it. */
  get isCollateral(): boolean {
    return this.#isCollateral;
  }

  get error(): Error {
    return this.cause instanceof Error ? this.cause : this;
  }

  /** What this means for one item or field of the value that was lost. */
  at(key: PathKey): Failure {
    const isCause = this.below[0] === key;
    return new Failure(this.error, isCause ? this.below.slice(1) : [], !isCause);
  }

  /** The same failure, seen from the list that holds it. */
  under(index: number): Failure {
    return new Failure(this.error, [index, ...this.below]);
  }
}

/** Makes a value ready for the executor: each error in it will get this field's own path. */
export function present(value: unknown, listDepth: number, info: GraphQLResolveInfo): unknown {
  if (value instanceof Error) throw locate(value, info, []);
  return listDepth > 0 && firstError(value, listDepth)
    ? locateItems(value, listDepth, info, [])
    : value;
}

function locateItems(
  value: unknown,
  listDepth: number,
  info: GraphQLResolveInfo,
  indices: readonly number[],
): unknown {
  if (value instanceof Error) return locate(value, info, indices);
  if (listDepth === 0 || !isArray(value)) return value;
  return value.map((item, index) => locateItems(item, listDepth - 1, info, [...indices, index]));
}

function locate(error: Error, info: GraphQLResolveInfo, indices: readonly number[]): Error {
  if (!(error instanceof Failure)) return withoutPath(error);
  if (error.below.length === 0) return error.error;
  const path = [...responsePathAsArray(info.path), ...indices, ...error.below];
  return locatedError(error.error, info.fieldNodes, path);
}

/** The executor keeps the path of an error that has one, and a path from upstream is not the client's. */
export function withoutPath(error: Error): Error {
  if (!(error instanceof GraphQLError) || !error.path) return error;
  const { message, extensions, originalError } = error;
  const cause = originalError && withoutPath(originalError);
  const ownExtensions = isObject(cause) && isObject(cause.extensions) ? cause.extensions : {};
  const isUnchanged =
    cause?.message === message &&
    Object.entries(extensions).every(([key, value]) => ownExtensions[key] === value);
  return isUnchanged ? cause : new GraphQLError(message, { extensions, originalError: cause });
}

/** Puts failures back into a copy of a response, such as a serialising interceptor makes. */
export function restoreFailures(copy: unknown, original: unknown): unknown {
  const byId = new Map<unknown, Failure>();
  const gather = (value: unknown): void => {
    if (value instanceof Failure) byId.set(value.joinFailureId, value);
    else if (isObject(value)) Object.values(value).forEach(gather);
  };
  const restore = (value: unknown): unknown => {
    if (isArray(value)) return value.map(restore);
    if (!isObject(value) || Object.getPrototypeOf(value) !== Object.prototype) return value;
    const entries = (): [string, unknown][] =>
      Object.entries(value).map(([key, inner]) => [key, restore(inner)]);
    return byId.get(value.joinFailureId) ?? Object.fromEntries(entries());
  };
  gather(original);
  return restore(copy);
}
