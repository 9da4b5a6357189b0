import { memoize2 } from '@graphql-tools/utils';
import {
  assertObjectType,
  getNamedType,
  isCompositeType,
  isScalarType,
  type FieldNode,
  type GraphQLOutputType,
} from 'graphql';
import type { Computed } from '../../language/check-computed.js';
import type { ExecutionRegistry } from '../execution/registry.js';
import type { Graph } from '../fetch/graph.js';
import type { Resolver } from '../fetch/upstream.js';
import { byType, fieldReader, perType, type Read } from '../match/field-readers.js';
import { fieldsFor, neededFields } from '../plan/computed-needs.js';
import type { OperationPlan } from '../plan/operation-plan.js';
import { REMOTE_MARKER } from '../plan/target.js';
import { LocalObject } from '../values/local-object.js';
import { all, andThen } from '../values/maybe-promise.js';
import { firstError, listDepthOf, mapItems, settle } from '../values/nested-lists.js';
import { isObject } from '../values/objects.js';
import { withoutPath } from '../values/present.js';
import { toError } from '../values/to-error.js';
import { WireValue } from '../values/wire-value.js';

/** Gives the app's function a parent that has the fields of its `selectionSet`, under their own names. */
export function computedResolver(registry: ExecutionRegistry, computed: Computed): Resolver {
  const readersOf = memoize2((graph: Graph, plan: OperationPlan) =>
    perType((typeName) => {
      const type = assertObjectType(graph.schema.getType(typeName));
      return objectReader(graph, plan, typeName, neededFields(plan, type, computed));
    }),
  );
  return (source, args, context, info) => {
    const { graph, plan } = registry.of(context, info);
    const read = readersOf(graph, plan)(info.parentType.name);
    return andThen(read(source, { context, info }), (parent) => {
      if (parent instanceof Error) throw withoutPath(parent);
      return asLocal(graph, computed.resolve?.(parent, args, context, info), info.returnType);
    });
  };
}

function objectReader(
  graph: Graph,
  plan: OperationPlan,
  typeName: string,
  fields: ReadonlyMap<string, FieldNode>,
): Read {
  const keys = [...fields.keys()];
  const readers = [...fields.values()].map((node) => valueReader(graph, plan, typeName, node));
  const isRemoteType = graph.upstreams.upstreamOfType(typeName)?.kind === 'remote';

  return (object, readContext) =>
    andThen(all(readers.map((read) => read(object, readContext))), (values) => {
      const failure = values.find((value) => value instanceof Error);
      if (failure) return failure;
      const named = Object.fromEntries(keys.map((key, index) => [key, values[index]]));
      if (!isObject(object)) return keys.length > 0 ? named : object;
      // The rest of a reply is under the client's aliases, which code must not trust.
      if (isRemoteType || REMOTE_MARKER in object) return named;
      if (keys.every((key) => (object[key] ?? null) === named[key])) return object;
      return { __proto__: Reflect.getPrototypeOf(object), ...object, ...named };
    });
}

function valueReader(graph: Graph, plan: OperationPlan, typeName: string, node: FieldNode): Read {
  if (node.name.value === '__typename') return () => typeName;
  const { read, type, listDepth } = fieldReader(graph, typeName, node);
  const selections = node.selectionSet?.selections ?? [];
  const readItem: Read = isCompositeType(type)
    ? byType(graph, type, (name) => {
        const fields = fieldsFor(plan, assertObjectType(graph.schema.getType(name)), selections);
        return objectReader(graph, plan, name, fields);
      })
    : (value) => {
        try {
          return value instanceof WireValue && isScalarType(type) ? type.parseValue(value) : value;
        } catch (error) {
          return toError(error);
        }
      };

  return (object, readContext) =>
    andThen(read(object, readContext), (value) => {
      const items = mapItems(value, listDepth, (item) => readItem(item, readContext));
      return andThen(settle(items, listDepth), (whole) => firstError(whole, listDepth) ?? whole);
    });
}

function asLocal(graph: Graph, value: unknown, type: GraphQLOutputType): unknown {
  const named = getNamedType(type);
  if (!isCompositeType(named) || graph.upstreams.upstreamOfType(named.name)?.kind !== 'remote') {
    return value;
  }
  const listDepth = listDepthOf(type);
  const wrap = (inner: unknown, innerType: GraphQLOutputType): unknown =>
    asLocal(graph, inner, innerType);
  return andThen(settle(value, listDepth), (settled) =>
    mapItems(settled, listDepth, (item) => new LocalObject(item, wrap)),
  );
}
