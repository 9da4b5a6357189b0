import {
  doTypesOverlap,
  type FieldNode,
  type GraphQLObjectType,
  type SelectionNode,
} from 'graphql';
import type { Computed } from '../../language/check-computed.js';
import { nameNode, selectionSetNode } from '../../language/nodes.js';
import type { OperationPlan } from './operation-plan.js';

/** The fields that some selections have for an object of one type, by response key. */
export function fieldsFor(
  plan: OperationPlan,
  type: GraphQLObjectType,
  selections: readonly SelectionNode[],
): Map<string, FieldNode> {
  const collected = plan.selections.collect([{ selectionSet: { selections } }], (on) =>
    doTypesOverlap(plan.schema, on, type),
  );
  const merged = new Map<string, FieldNode>();
  for (const [key, [first, ...others]] of collected) {
    if (!first) continue;
    const below = [first, ...others].flatMap(({ selectionSet }) => selectionSet?.selections ?? []);
    merged.set(key, { ...first, selectionSet: first.selectionSet && selectionSetNode(below) });
  }
  return merged;
}

/** A computed field's `selectionSet`, under aliases that nothing in a reply can collide with. */
export function neededFields(
  plan: OperationPlan,
  type: GraphQLObjectType,
  { index, selections }: Computed,
): Map<string, FieldNode> {
  const fields = [...fieldsFor(plan, type, selections)];
  const aliasOf = (key: string): string => `${plan.facts.prefix}c${index}_${type.name}_${key}`;
  return new Map(fields.map(([key, node]) => [key, { ...node, alias: nameNode(aliasOf(key)) }]));
}
