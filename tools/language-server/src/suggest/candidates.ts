import { checkConfig, isList, pagingOf } from '@graphql-join/language';
import { isInterfaceType, isNonNullType, type GraphQLSchema } from 'graphql';
import { batchedText, unbatchedText } from './join-text.js';
import { isNodeId, scalarOf } from './keys.js';
import type { Relation } from './relations.js';
import { type RootField, nodeFieldsOf, rootFieldsOf } from './root-fields.js';
import { type Slot, slotsFor } from './slots.js';
import { upstreamOfRootField, upstreamOfType } from './upstreams.js';
import { endsWith, wordsOf } from './words.js';

/** One way to write a relation as a join. */
export interface Candidate {
  readonly relation: Relation;
  readonly root: RootField;
  readonly fieldType: string;
  readonly text: string;
  readonly isBatched: boolean;
  /** It sends no keys, and matches among all rows. */
  readonly readsAll: boolean;
}

/** Best first. They have yet to pass the checker. */
export function candidatesFor(schema: GraphQLSchema, relation: Relation): Candidate[] {
  const { childKey, parentKey, isReverse } = relation;
  const candidates = rootsFor(schema, relation)
    .filter(givesEveryRow)
    .flatMap((root) => [
      ...slotsFor(root, childKey, isReverse ? parentKey : undefined).map((slot) =>
        (slot.takesMany ? batched : unbatched)(relation, root, slot),
      ),
      isTableOfLists(relation, root) ? batched(relation, root) : undefined,
    ])
    .filter((candidate) => candidate !== undefined);
  const faults = ({ root, isBatched, readsAll }: Candidate): boolean[] => [
    !root.isPlain,
    readsAll,
    !isBatched,
    root.field.deprecationReason != null,
    root.namespace !== undefined,
    root.wrappers.length > 0,
    !isBatched && root.isMany !== relation.isMany,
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

/** Two upstreams may share a type and each have rows of it. A key means those of its own. */
export function rootsFor(schema: GraphQLSchema, relation: Relation): RootField[] {
  const { key, child, childKey, parentKey, isReverse } = relation;
  const holdsNodeIds = !isReverse && scalarOf(parentKey) === 'ID' && isNodeId(child, childKey);
  const roots = [
    ...rootFieldsOf(schema, child),
    ...(holdsNodeIds ? nodeFieldsOf(schema, child) : []),
  ];
  const home = upstreamOfType(schema, key.owner);
  const own = roots.filter(
    (root) => upstreamOfRootField(schema, root.namespace ?? root.field) === home,
  );
  const hasRows = own.some(({ isPlain, noun }) => isPlain || endsWith(noun, wordsOf(child.name)));
  return hasRows ? own : roots;
}

/** Past a default page size, one key's rows can be had only by a cursor, an offset or a number. */
export function givesEveryRow({ field, wrappers }: RootField): boolean {
  const { defaultSize, cursor, offset, pageNumber } = pagingOf(field, wrappers);
  return defaultSize === undefined || (cursor ?? offset ?? pageNumber) !== undefined;
}

/** A server that generates a filter for each column may have none for "has one of these". */
function isTableOfLists({ childKey, child }: Relation, root: RootField): boolean {
  const { id } = child.getFields();
  if (!isList(childKey.type) || !id || root.by.length > 0) return false;
  return slotsFor(root, id).some(({ isOperator }) => isOperator);
}

function batched(relation: Relation, root: RootField, slot?: Slot): Candidate | undefined {
  if (!root.isMany) return undefined;
  const { child, isMany } = relation;
  const fieldType = isMany ? `[${child.name}!]!` : child.name;
  const text = batchedText(relation, root, slot);
  return { relation, root, fieldType, text, isBatched: true, readsAll: !slot };
}

function unbatched(relation: Relation, root: RootField, slot: Slot): Candidate | undefined {
  const { parentKey, child, isMany, isReverse } = relation;
  if ((isMany && !root.isMany) || isList(parentKey.type) || root.namespace) return undefined;
  // A null would be sent as it is, and many servers take that for "no filter".
  if (!isReverse && slot.takesNull && !isNonNullType(parentKey.type)) return undefined;
  const list = root.wrappers.length > 0 ? `[${child.name}!]!` : String(root.field.type);
  const fieldType = isMany ? list : child.name;
  const text = unbatchedText(relation, root, slot);
  return { relation, root, fieldType, text, isBatched: false, readsAll: false };
}
