import {
  Kind,
  isCompositeType,
  type FieldNode,
  type FragmentDefinitionNode,
  type FragmentSpreadNode,
  type GraphQLCompositeType,
  type GraphQLSchema,
  type InlineFragmentNode,
  type SelectionNode,
} from 'graphql';
import { responseKeyOf } from '../../language/nodes.js';
import { fragmentOf, type DocumentFacts } from './document-facts.js';
import { JitLeaks } from './jit-leaks.js';

interface Selecting {
  readonly selectionSet?: { readonly selections: readonly SelectionNode[] } | undefined;
}

/** Reads the client's selections as they stand for one set of `@skip` and `@include` values. */
export class ClientSelections {
  private readonly leaks?: JitLeaks;

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly facts: DocumentFacts,
    private readonly conditions: Readonly<Record<string, unknown>>,
    isJit: boolean,
  ) {
    if (isJit) this.leaks = new JitLeaks(facts, (node) => this.isIncluded(node));
  }

  /** The selections directly below `nodes`, less the skipped ones. */
  below(nodes: readonly Selecting[]): SelectionNode[] {
    const included: SelectionNode[] = [];
    for (const { selectionSet } of nodes) {
      for (const selection of selectionSet?.selections ?? []) {
        const kept = this.isIncluded(selection) ? selection : this.leaks?.of(selection);
        if (kept) included.push(kept);
      }
    }
    return included;
  }

  fragmentOf(
    node: InlineFragmentNode | FragmentSpreadNode,
  ): InlineFragmentNode | FragmentDefinitionNode | undefined {
    return fragmentOf(this.facts, node);
  }

  conditionOf({
    typeCondition,
  }: InlineFragmentNode | FragmentDefinitionNode): GraphQLCompositeType | undefined {
    const type = typeCondition && this.schema.getType(typeCondition.name.value);
    return isCompositeType(type) ? type : undefined;
  }

  /** The fields below `nodes` by response key, through the fragments whose condition `applies`. */
  collect(
    nodes: readonly Selecting[],
    applies: (condition: GraphQLCompositeType) => boolean,
  ): Map<string, FieldNode[]> {
    const fields = new Map<string, FieldNode[]>();
    const visited = new Set<Selecting>();
    const gather = (parents: readonly Selecting[]): void => {
      for (const selection of this.below(parents)) {
        if (selection.kind === Kind.FIELD) {
          const key = responseKeyOf(selection);
          const same = fields.get(key);
          if (same) same.push(selection);
          else fields.set(key, [selection]);
          continue;
        }
        const fragment = this.fragmentOf(selection);
        if (!fragment || visited.has(fragment)) continue;
        visited.add(fragment);
        const condition = this.conditionOf(fragment);
        if (!condition || applies(condition)) gather([fragment]);
      }
    };
    gather(nodes);
    return fields;
  }

  /** The nodes that count at a response path. graphql-jit passes the skipped ones too. */
  includedAt(path: string, nodes: readonly FieldNode[]): readonly FieldNode[] {
    const { leaks } = this;
    if (!leaks || nodes.length === 1) return nodes;
    let found: readonly FieldNode[] | undefined;
    for (const key of path.split('.'))
      found = this.collect(found ?? [this.facts.operation], () => true).get(key) ?? [];
    const included = found?.filter((each) =>
      nodes.some((node) => node === each || leaks.of(node) === each),
    );
    return included?.length ? included : nodes;
  }

  private isIncluded({ directives = [] }: SelectionNode): boolean {
    return directives.every(({ name, arguments: args }) => {
      const node = args?.[0]?.value;
      if (!node || (name.value !== 'skip' && name.value !== 'include')) return true;
      const value =
        node.kind === Kind.VARIABLE
          ? this.conditions[node.name.value]
          : node.kind === Kind.BOOLEAN && node.value;
      return value !== (name.value === 'skip');
    });
  }
}
