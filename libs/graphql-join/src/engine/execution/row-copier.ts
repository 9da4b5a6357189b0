import { memoize2 } from '@graphql-tools/utils';
import {
  assertObjectType,
  doTypesOverlap,
  getNullableType,
  isAbstractType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
  type FieldNode,
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
} from 'graphql';
import { isRootType } from '../../language/value-path.js';
import { perType } from '../match/field-readers.js';
import { OperationPlan, type FieldPlan } from '../plan/operation-plan.js';
import { LocalObject } from '../values/local-object.js';
import { isArray, isRecord } from '../values/objects.js';
import { REMARKS } from '../values/present.js';
import { leafCopier, refuse, type Copy } from './copy-leaf.js';
import type { Execution, Position } from './execution.js';
import { REHEARSAL, isUnobserved } from './unobserved.js';

type Row = Readonly<Record<string, unknown>>;
type CopyRow = (row: Row) => unknown;

/**
 * Copies the value at a position as the executor would build it, with the joins that looking ahead has
 * found. It refuses all that is not plain: an error, a wrong shape, a field that something observes.
 */
export function valueCopier(
  execution: Execution,
  position: Position,
  info: GraphQLResolveInfo,
): Copy {
  function copierOf(type: GraphQLOutputType): Copy {
    const nullable = getNullableType(type);
    const ifNull = isNonNullType(type) ? undefined : null;
    let copy: Copy;
    if (isListType(nullable)) copy = listCopier(copierOf(nullable.ofType));
    else if (isLeafType(nullable)) copy = leafCopier(nullable, !position.plan.join);
    else copy = objectCopier(execution, position, info, nullable);
    return (value) => (value === null ? ifNull : copy(value));
  }
  return copierOf(info.returnType);
}

function listCopier(copyItem: Copy): Copy {
  return (list) => {
    if (!isArray(list)) return undefined;
    const copies = list.slice();
    for (let index = 0; index < copies.length; index++) {
      if ((copies[index] = copyItem(copies[index])) === undefined) return undefined;
    }
    return copies;
  };
}

function objectCopier(
  execution: Execution,
  position: Position,
  info: GraphQLResolveInfo,
  type: GraphQLCompositeType,
): Copy {
  const isPlain = (value: unknown): value is Row =>
    isRecord(value) &&
    !(value instanceof Error || value instanceof LocalObject) &&
    !(execution.hasRemoteErrors && REMARKS in value);

  // Each is made at its first row: a field that no row has must not add its cache hint.
  if (!isAbstractType(type)) {
    let copy: CopyRow | undefined;
    return (row) =>
      isPlain(row) ? (copy ??= rowCopier(execution, position, info, type))(row) : undefined;
  }
  const { resolveType } = type;
  if (!resolveType || !isUnobserved(resolveType)) return refuse;
  const byTypename = new Map<unknown, CopyRow>();
  const copierFor = (row: Row): CopyRow => {
    try {
      const name = resolveType(row, execution.context, info, type);
      const found = typeof name === 'string' ? info.schema.getType(name) : undefined;
      return isObjectType(found) ? rowCopier(execution, position, info, found) : refuse;
    } catch {
      return refuse;
    }
  };
  return (row) => {
    if (!isPlain(row)) return undefined;
    let copy = byTypename.get(row.__typename);
    if (!copy) byTypename.set(row.__typename, (copy = copierFor(row)));
    return copy(row);
  };
}

const selectedFieldsOf = memoize2(({ schema, selections }: OperationPlan, { nodes }: FieldPlan) =>
  perType((typeName) => {
    const type = assertObjectType(schema.getType(typeName));
    return selections.collect(nodes, (on) => doTypesOverlap(schema, on, type));
  }),
);

function rowCopier(
  execution: Execution,
  position: Position,
  info: GraphQLResolveInfo,
  type: GraphQLObjectType,
): CopyRow {
  if (!isObjectType(execution.graph.schema.getType(type.name))) return refuse;
  const selected = selectedFieldsOf(execution.plan, position.plan)(type.name);
  // The fields of a root type have guards to pass.
  if (type.isTypeOf || isRootType(info.schema, type) || selected.has('__proto__')) return refuse;

  const template: Record<string, unknown> = {};
  const fields: { key: string; copy: CopyRow }[] = [];
  for (const [key, nodes] of selected) {
    template[key] = type.name;
    if (nodes[0]?.name.value === '__typename') continue;
    const copy = fieldCopier(execution, position, infoBelow(info, type, key, nodes));
    if (!copy) return refuse;
    fields.push({ key, copy });
  }
  return (row) => {
    const object = { ...template };
    for (const { key, copy } of fields) {
      if ((object[key] = copy(row)) === undefined) return undefined;
    }
    return object;
  };
}

function fieldCopier(
  execution: Execution,
  parent: Position,
  info: GraphQLResolveInfo | undefined,
): CopyRow | undefined {
  const plan = info && execution.plan.field(info.parentType.name, info.fieldNodes);
  if (!info || !plan || isObserved(execution, info)) return undefined;
  const { responseKey: key, join } = plan;
  const position = execution.positionAt(plan, `${parent.path}.${key}`);
  const copy = valueCopier(execution, position, info);

  if (execution.channel?.readsCacheHints) {
    info.parentType.getFields()[info.fieldName]?.resolve?.(REHEARSAL, {}, execution.context, info);
  }
  return join ? (row) => copy(position.results?.of(row)) : (row) => copy(row[key]);
}

export function isObserved({ graph }: Execution, info: GraphQLResolveInfo): boolean {
  const { parentType, fieldName } = info;
  return (
    !isUnobserved(parentType.getFields()[fieldName]?.resolve) ||
    graph.settings.hasRule?.(parentType.name, fieldName) === true
  );
}

function infoBelow(
  info: GraphQLResolveInfo,
  parentType: GraphQLObjectType,
  key: string,
  fieldNodes: readonly FieldNode[],
): GraphQLResolveInfo | undefined {
  const fieldName = fieldNodes[0]?.name.value ?? '';
  const returnType = parentType.getFields()[fieldName]?.type;
  const path = { prev: info.path, key, typename: parentType.name };
  return returnType && { ...info, parentType, fieldName, fieldNodes, returnType, path };
}
