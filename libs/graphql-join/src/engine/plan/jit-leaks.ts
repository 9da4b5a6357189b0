import { Kind, type FieldNode, type SelectionNode } from 'graphql';
import { responseKeyOf, selectionSetNode } from '../../language/nodes.js';
import { fragmentOf, type DocumentFacts } from './document-facts.js';

type Parent = Pick<FieldNode, 'selectionSet'>;

interface Occurrence<Node> {
  readonly node: Node;
  /** Neither it nor anything around it is skipped. */
  readonly runs: boolean;
}

/**
 * graphql-jit does not pass a field's `@skip` or `@include` on to the fragments inside it. If another
 * node selects the same field, it resolves those fragments after all, so they have to be fetched.
 */
export class JitLeaks {
  private readonly leaks = new Map<SelectionNode, SelectionNode | undefined>();
  private merged?: Set<FieldNode>;

  constructor(
    private readonly facts: DocumentFacts,
    private readonly isIncluded: (node: SelectionNode) => boolean,
  ) {}

  /** What may still be resolved of a selection that is skipped. */
  of(skipped: SelectionNode): SelectionNode | undefined {
    if (!this.leaks.has(skipped)) {
      this.leaks.set(
        skipped,
        skipped.kind === Kind.FIELD ? this.ofField(skipped) : this.ofFragment(skipped),
      );
    }
    return this.leaks.get(skipped);
  }

  private ofField(node: FieldNode): FieldNode | undefined {
    if (!(this.merged ??= this.findMerged()).has(node)) return undefined;
    const leaked = (node.selectionSet?.selections ?? []).flatMap((inner) =>
      inner.kind === Kind.FIELD ? (this.of(inner) ?? []) : inner,
    );
    return leaked.length
      ? { ...node, directives: [], selectionSet: selectionSetNode(leaked) }
      : undefined;
  }

  private ofFragment(node: Exclude<SelectionNode, FieldNode>): SelectionNode | undefined {
    const fragment = fragmentOf(this.facts, node);
    const leaked = fragment?.selectionSet.selections.flatMap((inner) => this.of(inner) ?? []);
    if (!fragment || !leaked?.length) return undefined;
    const { typeCondition } = fragment;
    return { kind: Kind.INLINE_FRAGMENT, typeCondition, selectionSet: selectionSetNode(leaked) };
  }

  /** The fields that share a position with one that is not skipped. graphql-jit has walked as far. */
  private findMerged(): Set<FieldNode> {
    const merged = new Set<FieldNode>();
    const visit = (parents: readonly Occurrence<Parent>[]): void => {
      const byKey = new Map<string, Occurrence<FieldNode>[]>();
      const gather = (
        { selectionSet }: Parent,
        fieldsRun: boolean,
        fragmentsRun: boolean,
      ): void => {
        for (const node of selectionSet?.selections ?? []) {
          const isField = node.kind === Kind.FIELD;
          const runs = (isField ? fieldsRun : fragmentsRun) && this.isIncluded(node);
          if (!isField) gather(fragmentOf(this.facts, node) ?? {}, runs, runs);
          else
            byKey.set(responseKeyOf(node), [
              ...(byKey.get(responseKeyOf(node)) ?? []),
              { node, runs },
            ]);
        }
      };
      for (const { node, runs } of parents) gather(node, runs, true);
      for (const same of byKey.values()) {
        if (!same.some(({ runs }) => runs)) continue;
        for (const { node } of same) merged.add(node);
        visit(same);
      }
    };
    visit([{ node: this.facts.operation, runs: true }]);
    return merged;
  }
}
