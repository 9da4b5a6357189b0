import { Kind, type FieldNode, type FragmentDefinitionNode, type SelectionNode } from 'graphql';
import { nameNode, selectionSetNode } from '../../language/nodes.js';
import type { Branch } from './operation-plan.js';
import type { Rewriter } from './rewriter.js';

interface RootSelections {
  readonly selections: readonly SelectionNode[];
  readonly fragments: readonly FragmentDefinitionNode[];
}

/**
 * Puts the `rewritten` form of each of the operation's `originals` back inside those fragments around
 * it that have directives for the upstream. Other fragments mean nothing on a root type.
 */
export function inRootFragments(
  rewriter: Rewriter,
  originals: readonly FieldNode[],
  rewritten: readonly FieldNode[],
): RootSelections {
  const { plan, facts, upstream } = rewriter;
  const unplaced = new Map(originals.map((node, index) => [node, rewritten[index]]));
  const rootName = upstream.ownRoots?.[facts.operation.operation] ?? '';
  const fragments: FragmentDefinitionNode[] = [];
  const visited = new Set<Branch>();

  const select = (branch: Branch): SelectionNode[] =>
    plan.selections.below([branch]).flatMap((node): SelectionNode | SelectionNode[] => {
      if (node.kind === Kind.FIELD) {
        const field = unplaced.get(node);
        unplaced.delete(node);
        return field ?? [];
      }
      const fragment = plan.selections.fragmentOf(node);
      if (!fragment || visited.has(fragment)) return [];
      visited.add(fragment);
      const inner = select(fragment);
      if (inner.length === 0) return [];

      const selectionSet = selectionSetNode(inner);
      if (fragment.kind === Kind.INLINE_FRAGMENT) {
        const directives = rewriter.directivesOf(fragment, 'INLINE_FRAGMENT');
        return directives.length ? { kind: Kind.INLINE_FRAGMENT, directives, selectionSet } : inner;
      }
      const directives = rewriter.directivesOf(node, 'FRAGMENT_SPREAD');
      const own = rewriter.directivesOf(fragment, 'FRAGMENT_DEFINITION');
      if (directives.length + own.length === 0) return inner;
      const name = nameNode(facts.prefix + fragment.name.value);
      const typeCondition = { ...fragment.typeCondition, name: nameNode(rootName) };
      fragments.push({ ...fragment, name, typeCondition, directives: own, selectionSet });
      return { kind: Kind.FRAGMENT_SPREAD, name, directives };
    });

  const placed = select(facts.operation);
  // A nested root field that is a call of its own is not among the operation's.
  const others = [...unplaced.values()].filter((node) => node !== undefined);
  return { selections: [...placed, ...others], fragments };
}
