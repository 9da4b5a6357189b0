import {
  Kind,
  assertLeafType,
  assertObjectType,
  defaultFieldResolver,
  defaultTypeResolver,
  getArgumentValues,
  getNamedType,
  isAbstractType,
  isObjectType,
  type FieldNode,
  type GraphQLLeafType,
  type GraphQLNamedType,
  type GraphQLResolveInfo,
} from 'graphql';
import { argumentsOf, variablesOf } from '../../language/graphql-versions.js';
import type { Field } from '../../language/join.js';
import { responseKeyOf } from '../../language/nodes.js';
import { fieldsOf, isRootType } from '../../language/value-path.js';
import type { Args } from '../values/arguments.js';
import { andThen, isPromise, type MaybePromise } from '../values/maybe-promise.js';
import { firstError, listDepthOf, mapItems, settle } from '../values/nested-lists.js';
import { isObject } from '../values/objects.js';
import { KEEP_SERIALISED } from '../values/serialised.js';
import { toError } from '../values/to-error.js';
import type { ReadContext, Schemas } from './context.js';

// Keys and wrappers are read through their own resolvers, whichever kind of upstream they are from.

/** Gives a value or an `Error`, and never throws or rejects. */
export type Read<Value = unknown> = (
  object: unknown,
  readContext: ReadContext,
) => MaybePromise<Value | Error>;

export interface FieldReader {
  readonly read: Read;
  readonly type: GraphQLNamedType;
  readonly listDepth: number;
}

/** Reads one field of objects of one type. Only keys, which no client sees, may skip the app's rules. */
export function fieldReader(
  graph: Schemas,
  typeName: string,
  node: FieldNode,
  isKey = false,
): FieldReader {
  const name = node.name.value;
  const field = fieldsOf(graph.upstreams.schema.getType(typeName))[name];
  // A root field is a call of its own, with guards that reading it here would skip.
  if (!field || isRootType(graph.schema, graph.schema.getType(typeName))) {
    throw new Error(`A join cannot read "${typeName}.${name}" as a key or a wrapper.`);
  }
  const resolve = resolverOf(graph, typeName, field, node, isKey);
  const listDepth = listDepthOf(field.type);
  const read: Read = (object, readContext) => {
    try {
      return settle(resolve(object, readContext), listDepth);
    } catch (error) {
      return toError(error);
    }
  };
  return { read, type: getNamedType(field.type), listDepth };
}

/** Calls the field's resolver, unless all that it would do is read a property. */
function resolverOf(
  graph: Schemas,
  typeName: string,
  field: Field,
  node: FieldNode,
  isKey: boolean,
): Read {
  const { name, resolve } = field;
  const { schema } = graph;
  const key = responseKeyOf(node);
  const parentType = assertObjectType(schema.getType(typeName));
  const returnType = parentType.getFields()[name]?.type ?? field.type;
  const argsOf = argumentReader(field, node);
  const infoOf = perReadContext(({ info }) => {
    const path = { prev: info.path, key, typename: typeName };
    return { ...info, schema, parentType, fieldName: name, fieldNodes: [node], returnType, path };
  });

  if (!isKey && graph.settings.hasRule?.(typeName, name)) {
    const guarded = parentType.getFields()[name]?.resolve;
    return (object, readContext) => {
      if (!guarded) throw new Error(`A join cannot run the rules of "${typeName}.${name}".`);
      const { context, client = readContext } = readContext;
      return guarded(object, argsOf(readContext), context, infoOf(client));
    };
  }
  if (!resolve) {
    return (object, readContext) => {
      const value = isObject(object) ? object[name] : undefined;
      if (value !== undefined && typeof value !== 'function') return value;
      // Mercurius adds its `loaders` to the served schema later, for fields that are no properties.
      const added = value
        ? undefined
        : fieldsOf(readContext.info.schema.getType(typeName))[name]?.resolve;
      return (added ?? defaultFieldResolver)(
        object,
        argsOf(readContext),
        readContext.context,
        infoOf(readContext),
      );
    };
  }
  return (object, readContext) =>
    resolve(object, argsOf(readContext), readContext.context, infoOf(readContext));
}

/** Only a field on the way to the rows has variables, and it has them as whole arguments. */
function argumentReader(field: Field, node: FieldNode): (readContext: ReadContext) => Args {
  if (node.arguments?.some(({ value }) => value.kind === Kind.VARIABLE)) {
    return ({ info }) => argumentsOf(field, node, variablesOf(info));
  }
  const args = getArgumentValues(field, node);
  return () => args;
}

function perReadContext(make: (readContext: ReadContext) => GraphQLResolveInfo): typeof make {
  return (readContext) => {
    readContext.infos ??= new Map();
    let info = readContext.infos.get(make);
    if (!info) readContext.infos.set(make, (info = make(readContext)));
    return info;
  };
}

/** Reads the serialised value at the end of a chain of single selections. Any error fails it all. */
export function leafReader(graph: Schemas, typeName: string, node: FieldNode): Read {
  if (node.name.value === '__typename') return () => typeName;
  const { read, type, listDepth } = fieldReader(graph, typeName, node, true);
  const [next] = node.selectionSet?.selections ?? [];
  const readItem: Read =
    next?.kind === Kind.FIELD
      ? byType(graph, type, (name) => leafReader(graph, name, next))
      : serialiser(assertLeafType(type));

  const whole = (value: unknown): unknown => firstError(value, listDepth) ?? value;
  const complete: Read = (value, readContext) => {
    if (value === null || value === undefined) return null;
    if (listDepth === 0) return value instanceof Error ? value : readItem(value, readContext);
    const items = mapItems(value, listDepth, (item) => readItem(item, readContext));
    return andThen(settle(items, listDepth), whole);
  };
  const readWhole: Read = (object, readContext) => {
    const value = read(object, readContext);
    return isPromise(value) ? later(value, complete, readContext) : complete(value, readContext);
  };

  // Most keys are a built-in scalar in a reply, which its resolver would only check.
  const isInReply = listDepth === 0 && graph.upstreams.upstreamOfType(typeName)?.kind === 'remote';
  const keep = isInReply ? KEEP_SERIALISED.get(type) : undefined;
  const key = responseKeyOf(node);
  if (!keep) return readWhole;
  return (object, readContext) =>
    (isObject(object) ? keep(object[key]) : undefined) ?? readWhole(object, readContext);
}

// A function of its own, as a closure in the reader would be allocated for every object.
function later(
  value: Promise<unknown>,
  complete: Read,
  readContext: ReadContext,
): Promise<unknown> {
  return value.then((settled) => complete(settled, readContext));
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

/** Reads each object with the reader for its own type. */
export function byType(
  graph: Schemas,
  type: GraphQLNamedType,
  readerOf: (typeName: string) => Read,
): Read {
  if (!isAbstractType(type)) return readerOf(type.name);
  const typeOf = typeReader(graph, type.name);
  const readerFor = perType(readerOf);
  return (object, readContext) =>
    andThen(typeOf(object, readContext), (typeName) =>
      typeName instanceof Error ? typeName : readerFor(typeName)(object, readContext),
    );
}

/** Makes something for each type when it is first needed, as an interface can have hundreds. */
export function perType<Value>(make: (typeName: string) => Value): (typeName: string) => Value {
  const made = new Map<string, Value>();
  let last: { typeName: string; value: Value } | undefined;
  return (typeName) => {
    if (last?.typeName === typeName) return last.value;
    let value = made.get(typeName);
    if (value === undefined) made.set(typeName, (value = make(typeName)));
    last = { typeName, value };
    return value;
  };
}

/** Finds the object type of values of a type, as the executor will. */
export function typeReader({ schema }: Schemas, typeName: string): Read<string> {
  const type = schema.getType(typeName);
  if (!isAbstractType(type)) return () => typeName;

  const infoOf = perReadContext(({ info }) => ({ ...info, schema, returnType: type }));
  const resolveType = type.resolveType ?? defaultTypeResolver;
  const check = (name: unknown): string | Error => {
    const found = typeof name === 'string' ? schema.getType(name) : undefined;
    return isObjectType(found) && schema.isSubType(type, found)
      ? found.name
      : new Error(
          `Abstract type "${typeName}" must resolve to one of its object types at runtime.`,
        );
  };
  return (object, readContext) => {
    try {
      const name = resolveType(object, readContext.context, infoOf(readContext), type);
      return isPromise(name) ? Promise.resolve(name).then(check, toError) : check(name);
    } catch (error) {
      return toError(error);
    }
  };
}
