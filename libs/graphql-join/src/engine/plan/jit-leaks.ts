import { Kind, type FieldNode, type SelectionNode } from 'graphql';
import { responseKeyOf, selectionSetNode } from '../../language/nodes.js';
import { fragmentOf, type DocumentFacts } from './document-facts.js';

/**
 * graphql-jit does not pass a field's `@skip` or `@include` on to the fragments inside it. If another
 * node selects the same field, it resolves those fragments after all, so they have to be fetched.
 */
export class JitLeaks {
  private readonly leaks = new Map<SelectionNode, SelectionNode | undefined>();

  constructor(private readonly facts: DocumentFacts) {}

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
    if (!this.facts.repeatedKeys.has(responseKeyOf(node))) return undefined;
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
}
