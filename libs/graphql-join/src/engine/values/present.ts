import {
  GraphQLError,
  getNullableType,
  isListType,
  isNonNullType,
  locatedError,
  responsePathAsArray,
  type GraphQLResolveInfo,
  type GraphQLType,
} from 'graphql';
import { Failure, type ErrorSink, type PathKey, type PathedError } from './failure.js';
import { isArray, isObject } from './objects.js';

/** On a joined object that came with errors beside its data. */
export const REMARKS = Symbol('the errors beside this object');

export class Remarks {
  isShown = false;

  constructor(
    readonly errors: readonly PathedError[],
    readonly sink: ErrorSink,
  ) {}
}

type Path = readonly PathKey[];

/** Makes a value ready for the executor: each error in it will get this field's own path. */
export function present(value: unknown, listDepth: number, info: GraphQLResolveInfo): unknown {
  if (!hasErrors(value, listDepth)) return value;
  const located = locateItems(value, info.returnType, info, []);
  if (located instanceof Error) throw located;
  return located;
}

export function hasErrors(value: unknown, listDepth: number): boolean {
  if (!isObject(value)) return false;
  if (listDepth === 0 || !isArray(value)) return value instanceof Error || REMARKS in value;
  for (const item of value) if (hasErrors(item, listDepth - 1)) return true;
  return false;
}

function locateItems(
  value: unknown,
  type: GraphQLType,
  info: GraphQLResolveInfo,
  indices: Path,
): unknown {
  if (value instanceof Failure) return locate(value, type, info, indices);
  if (value instanceof Error) return withoutPath(value);
  if (isObject(value) && REMARKS in value && value[REMARKS] instanceof Remarks) {
    const remarks = value[REMARKS];
    remarks.isShown = true;
    addAll(remarks.errors, remarks.sink, info, indices);
  }
  const list = getNullableType(type);
  if (!isListType(list) || !isArray(value)) return value;
  return value.map((item, index) => locateItems(item, list.ofType, info, [...indices, index]));
}

function locate(
  failure: Failure,
  type: GraphQLType,
  info: GraphQLResolveInfo,
  indices: Path,
): Error | null {
  const { sink, errors = [] } = failure.companions ?? {};
  if (sink) addAll(errors, sink, info, indices);
  if (failure.below.length === 0) return failure.error;

  const cause = { error: failure.error, path: failure.below };
  // graphql-jit, whose paths have no type names, would end the error's path at the null.
  if (sink?.reachesClient && info.path.typename === undefined && !isNonNullType(type)) {
    addAll([cause], sink, info, indices);
    return null;
  }
  const { error, path } = sink?.screen(cause, info) ?? cause;
  return locatedError(error, info.fieldNodes, clientPath(info, indices, path));
}

function addAll(
  errors: readonly PathedError[],
  sink: ErrorSink,
  info: GraphQLResolveInfo,
  indices: Path,
): void {
  for (const each of errors) {
    const { error, path } = sink.screen(each, info);
    sink.add({ error, path: clientPath(info, indices, path) });
  }
}

function clientPath(info: GraphQLResolveInfo, indices: Path, below: Path): PathKey[] {
  return [...responsePathAsArray(info.path), ...indices, ...below];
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
