import {
  Kind,
  defaultFieldResolver,
  defaultTypeResolver,
  assertLeafType,
  assertObjectType,
  getArgumentValues,
  getNamedType,
  isAbstractType,
  type FieldNode,
  type GraphQLLeafType,
  type GraphQLNamedType,
  type GraphQLResolveInfo,
} from 'graphql';
import { responseKeyOf } from '../language/nodes.js';
import { fieldsOf, isRootType } from '../language/value-path.js';
import type { Graph } from './graph.js';
import type { Resolver } from './upstream.js';
import {
  andThen,
  firstError,
  isObject,
  isPromise,
  listDepthOf,
  mapItems,
  settle,
  toError,
  type MaybePromise,
} from './values.js';

// Keys and wrappers are read through their own resolvers, whichever kind of upstream they are from.

/** What resolvers are called with. */
export interface Reading {
  readonly graph: Graph;
  readonly context: unknown;
  readonly info: GraphQLResolveInfo;
}

/** Gives a value or an `Error`, and never throws or rejects. */
export type Read = (object: unknown) => MaybePromise<unknown>;

export interface FieldReader {
  readonly read: Read;
  readonly type: GraphQLNamedType;
  readonly listDepth: number;
}

/** Reads one field of objects of one type. */
export function fieldReader(reading: Reading, typeName: string, node: FieldNode): FieldReader {
  const { graph, context } = reading;
  const name = node.name.value;
  const field = fieldsOf(graph.upstreams.schema.getType(typeName))[name];
  const parentType = assertObjectType(graph.schema.getType(typeName));
  // A root field is a call of its own, with guards that reading it here would skip.
  if (!field || isRootType(graph.schema, parentType)) {
    throw new Error(`A join cannot read "${typeName}.${name}" as a key or a wrapper.`);
  }

  const info: GraphQLResolveInfo = {
    ...reading.info,
    schema: graph.schema,
    parentType,
    fieldName: name,
    fieldNodes: [node],
    returnType: parentType.getFields()[name]?.type ?? field.type,
    path: { prev: reading.info.path, key: responseKeyOf(node), typename: typeName },
  };
  const args = field.args.length > 0 ? getArgumentValues(field, node) : {};
  const resolve = field.resolve ?? propertyResolver(reading, typeName, name);
  const listDepth = listDepthOf(field.type);
  const read: Read = (object) => {
    try {
      return settle(resolve(object, args, context, info), listDepth);
    } catch (error) {
      return toError(error);
    }
  };
  return { read, type: getNamedType(field.type), listDepth };
}

/** Mercurius adds its `loaders` to the served schema later, for fields that are no properties. */
function propertyResolver({ info }: Reading, typeName: string, name: string): Resolver {
  const later = fieldsOf(info.schema.getType(typeName))[name]?.resolve;
  if (!later) return defaultFieldResolver;
  return (object, ...rest) =>
    (isObject(object) && !(name in object) ? later : defaultFieldResolver)(object, ...rest);
}

/** Reads the serialised value at the end of a chain of single selections. Any error fails it all. */
export function leafReader(reading: Reading, typeName: string, node: FieldNode): Read {
  if (node.name.value === '__typename') return () => typeName;
  const { read, type, listDepth } = fieldReader(reading, typeName, node);
  const [next] = node.selectionSet?.selections ?? [];
  const readItem: Read =
    next?.kind === Kind.FIELD
      ? byType(reading, type, (name) => leafReader(reading, name, next))
      : serialiser(assertLeafType(type));

  const whole = (value: unknown): unknown => firstError(value, listDepth) ?? value;
  const complete: Read = (value) => {
    const items = mapItems(value, listDepth, readItem);
    return listDepth === 0 ? items : andThen(settle(items, listDepth), whole);
  };
  return (object) => andThen(read(object), complete);
}

function serialiser(type: GraphQLLeafType): Read {
  return (value) => {
    try {
      return type.serialize(value) ?? null;
    } catch (error) {
      return toError(error);
    }
  };
}

/** Reads each object with the reader for its own type, which is made when first needed. */
export function byType(
  reading: Reading,
  type: GraphQLNamedType,
  readerOf: (typeName: string) => Read,
): Read {
  if (!isAbstractType(type)) return readerOf(type.name);
  const typeOf = typeReader(reading, type.name);
  const readers = new Map<string, Read>();
  return (object) =>
    andThen(typeOf(object), (typeName) => {
      if (typeName instanceof Error) return typeName;
      let read = readers.get(typeName);
      if (!read) readers.set(typeName, (read = readerOf(typeName)));
      return read(object);
    });
}

/** Finds the object type of values of a type, as the executor will. */
export function typeReader(
  reading: Reading,
  typeName: string,
): (object: unknown) => MaybePromise<string | Error> {
  const { schema } = reading.graph;
  const type = schema.getType(typeName);
  if (!isAbstractType(type)) return () => typeName;

  const info = { ...reading.info, schema, returnType: type };
  const resolveType = type.resolveType ?? defaultTypeResolver;
  const possible = new Set<unknown>(schema.getPossibleTypes(type).map(({ name }) => name));
  const check = (name: unknown): string | Error =>
    typeof name === 'string' && possible.has(name)
      ? name
      : new Error(
          `Abstract type "${typeName}" must resolve to one of its object types at runtime.`,
        );
  return (object) => {
    try {
      const name = resolveType(object, reading.context, info, type);
      return isPromise(name) ? Promise.resolve(name).then(check, toError) : check(name);
    } catch (error) {
      return toError(error);
    }
  };
}
