import { checkConfig, cursorTypeOf, isList, type Field } from '@graphql-join/language';
import {
  getNamedType,
  getNullableType,
  isInterfaceType,
  isNonNullType,
  isRequiredArgument,
  type GraphQLSchema,
} from 'graphql';
import type { ForeignKey } from './keys.js';
import { type Entity, type RootField, rootFieldsOf } from './root-fields.js';
import { type Slot, slotsFor } from './slots.js';
import { stemOf, wordsOf } from './words.js';

/** One direction of a foreign key. */
export interface Relation {
  readonly key: ForeignKey;
  readonly isReverse: boolean;
  readonly parent: Entity;
  readonly parentKey: Field;
  readonly child: Entity;
  readonly childKey: Field;
  readonly isMany: boolean;
}

/** One way to write a relation as a join. */
export interface Candidate {
  readonly relation: Relation;
  readonly root: RootField;
  readonly fieldType: string;
  readonly text: string;
  readonly isBatched: boolean;
}

/** The largest page that common APIs allow. */
const PAGE_SIZE = 100;

export function forward(key: ForeignKey): Relation {
  const { owner: parent, field: parentKey, target: child, targetKey: childKey } = key;
  const isMany = isList(parentKey.type);
  return { key, isReverse: false, parent, parentKey, child, childKey, isMany };
}

export function reverse(key: ForeignKey, isMany: boolean): Relation {
  const { owner: child, field: childKey, target: parent, targetKey: parentKey } = key;
  return { key, isReverse: true, parent, parentKey, child, childKey, isMany };
}

/** Best first. They have yet to pass the checker. */
export function candidatesFor(schema: GraphQLSchema, relation: Relation): Candidate[] {
  const candidates = rootFieldsOf(schema, relation.child).flatMap((root) =>
    slotsFor(root, relation.childKey, !relation.isReverse).flatMap(
      (slot) => (slot.takesMany ? batched : unbatched)(relation, root, slot) ?? [],
    ),
  );
  const faults = ({ root, isBatched }: Candidate): boolean[] => [
    !root.isPlain,
    !isBatched,
    root.field.deprecationReason != null,
    root.wrappers.length > 0,
  ];
  const cost = (candidate: Candidate): number =>
    faults(candidate).reduce((sum, fault) => sum * 2 + Number(fault), 0);
  return candidates.sort((a, b) => cost(a) - cost(b));
}

/** Checks all candidates in one run of the checker, each as a field of its own. */
export function passingChecker(
  schema: GraphQLSchema,
  candidates: readonly Candidate[],
): Candidate[] {
  const trials = candidates.map(({ relation: { parent }, fieldType, text }, index) => {
    const fieldName = `_candidate${index}`;
    const keyword = isInterfaceType(parent) ? 'interface' : 'type';
    const typeDefs = `extend ${keyword} ${parent.name} { ${fieldName}: ${fieldType} }`;
    return { typeName: parent.name, fieldName, text, typeDefs };
  });
  const typeDefs = trials.map((trial) => trial.typeDefs);
  const { joins } = checkConfig({ schema, typeDefs, joins: trials });
  return candidates.filter(({ relation }, index) =>
    joins.has(`${relation.parent.name}._candidate${index}`),
  );
}

function batched(relation: Relation, root: RootField, slot: Slot): Candidate | undefined {
  if (!root.isMany || (isCutShort(root) && !readsAllPages(root))) return undefined;
  const { parentKey, child, childKey, isMany } = relation;
  const needsFirst = root.field.args.some((arg) => arg.name === 'first' && isRequiredArgument(arg));
  const pair = [...new Set([parentKey.name, childKey.name])].join(': ');
  const selection = root.wrappers.reduceRight(
    (inner, name) => `{ ${name} ${inner} }`,
    `{ ${pair} }`,
  );
  const page = needsFirst && readsAllPages(root) ? `, first: ${PAGE_SIZE}` : '';
  const coerce = coercion(parentKey, slot.scalar, getNamedType(childKey.type).name);
  const text = `${root.field.name}(${argumentFor(slot, parentKey)}${page})${coerce} ${selection}`;
  const fieldType = isMany ? `[${child.name}!]!` : child.name;
  return { relation, root, fieldType, text, isBatched: true };
}

function unbatched(relation: Relation, root: RootField, slot: Slot): Candidate | undefined {
  const { parentKey, isMany, isReverse } = relation;
  if (root.isMany !== isMany || root.wrappers.length > 0 || isCutShort(root)) return undefined;
  // A null would be sent as it is, and many servers take that for "no filter".
  if (!isReverse && slot.takesNull && !isNonNullType(parentKey.type)) return undefined;
  const coerce = coercion(parentKey, slot.scalar);
  const text = `${root.field.name}(${argumentFor(slot, parentKey)}) @unbatched${coerce}`;
  const fieldType = String(isMany ? root.field.type : getNullableType(root.field.type));
  return { relation, root, fieldType, text, isBatched: false };
}

function argumentFor({ path }: Slot, { name }: Field): string {
  return path.reduceRight(
    (inner, step, depth) => (depth === 0 ? `${step}: ${inner}` : `{ ${step}: ${inner} }`),
    `$${name}`,
  );
}

function coercion({ type }: Field, ...scalars: string[]): string {
  return scalars.every((scalar) => scalar === getNamedType(type).name) ? '' : ' @coerce';
}

/** A default page size would silently drop rows of the batch. */
function isCutShort({ field }: RootField): boolean {
  const isSize = (name: string): boolean =>
    /^(first|last|limit|take|top|count|size|perpage|pagesize)$/.test(stemOf(wordsOf(name)));
  const hasSize = ({ name, defaultValue }: { name: string; defaultValue?: unknown }): boolean =>
    typeof defaultValue === 'object' && defaultValue !== null
      ? Object.keys(defaultValue).some(isSize)
      : typeof defaultValue === 'number' && isSize(name);
  return field.args.some(hasSize);
}

function readsAllPages({ field }: RootField): boolean {
  return cursorTypeOf(field) !== undefined;
}
