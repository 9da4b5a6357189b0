import type { FieldNode } from 'graphql';
import type { KeyPair, RowLayout, ValuePath } from '../../language/join.js';
import { nameNode, selectionSetNode } from '../../language/nodes.js';
import type { DocumentFacts } from './document-facts.js';

/** Selects key fields so that nothing the client wrote can collide with them. */
export class KeyNodes {
  constructor(
    private readonly facts: DocumentFacts,
    private readonly remoteTypes: ReadonlySet<string>,
  ) {}

  // The alias has the type in it, as two members of a union may not give one alias two types.
  parentKey(typeName: string, path: ValuePath): FieldNode {
    return this.select(typeName, path, (field) => `${typeName}_${field}`);
  }

  childKey(layout: RowLayout, key: KeyPair): FieldNode {
    return this.select(key.on, key.child, () => `key${layout.keys.indexOf(key)}`);
  }

  /** The variable for an argument of the field that is `step` levels below the root field. */
  innerVariable(step: number, argument: string): string {
    return `${this.facts.prefix}in${step}_${argument}`;
  }

  private select(typeName: string, path: ValuePath, aliasOf: (field: string) => string): FieldNode {
    const node = path.steps
      .map((step): FieldNode => ({ ...step, alias: undefined }))
      .reduceRight((inner, outer) => ({ ...outer, selectionSet: selectionSetNode([inner]) }));
    const field = node.name.value;
    // A resolver that picks its columns from `info` is best served by the field's own name.
    if (!this.remoteTypes.has(typeName) && !this.facts.aliases.has(field)) return node;
    return { ...node, alias: nameNode(this.facts.prefix + aliasOf(field)) };
  }
}
