import {
  Kind,
  doTypesOverlap,
  getNamedType,
  isAbstractType,
  isCompositeType,
  isObjectType,
  type DirectiveNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type FragmentSpreadNode,
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type InlineFragmentNode,
  type SelectionNode,
  type VariableDefinitionNode,
} from 'graphql';
import { fieldNode, inlineFragmentNode, nameNode, selectionSetNode } from '../../language/nodes.js';
import {
  fieldsOf,
  isRootType,
  keyFieldsOf,
  objectTypesOf,
  valuePath,
} from '../../language/value-path.js';
import type { Frame } from './assemble-document.js';
import { fieldsFor, neededFields } from './computed-needs.js';
import type { DocumentFacts } from './document-facts.js';
import type { KeyNodes } from './key-nodes.js';
import type { OperationPlan } from './operation-plan.js';
import { REMOTE_MARKER, type Target } from './target.js';

const TYPENAME = fieldNode('__typename');
const MARKER: FieldNode = { ...TYPENAME, alias: nameNode(REMOTE_MARKER) };

/** The gateway acts on these itself. */
const OWN_DIRECTIVES = new Set(['skip', 'include', 'defer', 'stream']);

type Branch = FieldNode | InlineFragmentNode | FragmentDefinitionNode;

/**
 * Turns the client's selections into what one upstream should see: key fields in place of join
 * fields. Named fragments stay named, so the result is never much longer than the client's query.
 */
export class Rewriter implements Frame {
  readonly fragments = new Map<string, FragmentDefinitionNode>();

  constructor(
    readonly plan: OperationPlan,
    readonly keys: KeyNodes,
    readonly upstream: Target,
    private readonly sharedTypes: ReadonlySet<string>,
    private readonly hasRule?: (typeName: string, fieldName: string) => boolean,
  ) {}

  get facts(): DocumentFacts {
    return this.plan.facts;
  }

  get variableDefinitions(): VariableDefinitionNode[] {
    const { facts, filtered } = this.plan;
    return [...(facts.operation.variableDefinitions ?? []), ...(filtered?.definitions ?? [])];
  }

  argumentsOf(node: FieldNode): FieldNode['arguments'] {
    return this.plan.filtered?.argumentsOf(node) ?? node.arguments;
  }

  /** The selection of a field, which is never empty and always tells an object's type. */
  selectionOf(nodes: readonly FieldNode[], type: GraphQLCompositeType): SelectionNode[] {
    const selections = this.rewrite(nodes, type);
    if (this.upstream.kind === 'in-process') return selections.length ? selections : [TYPENAME];
    if (selections.length === 0 || isAbstractType(type)) selections.push(TYPENAME);
    return [...selections, ...this.markerFor(type)];
  }

  markerFor(type: GraphQLCompositeType): FieldNode[] {
    if (this.upstream.kind === 'in-process' || this.sharedTypes.size === 0) return [];
    const types = objectTypesOf(this.plan.schema, type);
    return types.some(({ name }) => this.sharedTypes.has(name)) ? [MARKER] : [];
  }

  private rewrite(nodes: readonly Branch[], type: GraphQLCompositeType): SelectionNode[] {
    // The fields of a nested root type are added once their guards have passed, or called apart.
    if (this.plan.isRootType(type)) return [];
    return this.plan.selections
      .below(nodes)
      .flatMap((node) =>
        node.kind === Kind.FIELD ? this.field(node, type) : this.fragment(node, type),
      );
  }

  private field(node: FieldNode, parentType: GraphQLCompositeType): SelectionNode[] {
    const name = node.name.value;
    if (!isAbstractType(parentType))
      return [...this.plainOrAdded(node, parentType), ...this.idForRule(parentType, name)];
    const types = this.objectTypesOf(parentType);
    const differs = ({ name: typeName }: GraphQLCompositeType): unknown =>
      this.plan.joinAt(typeName, name) ??
      this.plan.computedAt(typeName, name) ??
      this.hasRule?.(typeName, name);
    return types.some(differs)
      ? types.flatMap((type) => inside(type, this.field(node, type)))
      : this.plainOrAdded(node, parentType);
  }

  /** A rule on a remote field decides by whose it is, whatever the client has selected. */
  private idForRule(type: GraphQLObjectType, name: string): FieldNode[] {
    if (this.upstream.kind === 'in-process' || !this.hasRule?.(type.name, name)) return [];
    const id = keyFieldsOf(this.upstream.schema.getType(type.name)).find(
      (each) => each.name === 'id',
    );
    const path = id && valuePath([fieldNode('id')], [id]);
    return path ? [this.keys.parentKey(type.name, path)] : [];
  }

  private plainOrAdded(node: FieldNode, parentType: GraphQLCompositeType): SelectionNode[] {
    const name = node.name.value;
    const computed = this.plan.computedAt(parentType.name, name);
    if (computed && isObjectType(parentType)) {
      // A resolver that picks its columns from `info` is best served by their own names.
      const needed =
        this.upstream.kind === 'remote'
          ? neededFields(this.plan, parentType, computed)
          : fieldsFor(this.plan, parentType, computed.selections);
      return [...needed.values()].flatMap((each) => this.plainOrAdded(each, parentType));
    }
    const join = this.plan.joinAt(parentType.name, name);
    if (join) {
      return join.parentValues.map((value) =>
        this.marked(this.keys.parentKey(parentType.name, value), parentType),
      );
    }
    // The executor answers `__typename` itself, and a field without a join has nothing to fetch.
    if (!fieldsOf(this.upstream.schema.getType(parentType.name))[name]) return [];

    const type = getNamedType(fieldsOf(parentType)[name]?.type);
    const selectionSet = isCompositeType(type)
      ? selectionSetNode(this.selectionOf([node], type))
      : undefined;
    const directives = this.directivesOf(node);
    return [{ ...node, arguments: this.argumentsOf(node), directives, selectionSet }];
  }

  /** A path to a key, with what it takes to tell the type of each object on the way. */
  marked(node: FieldNode, parentType: GraphQLCompositeType): FieldNode {
    const type = getNamedType(fieldsOf(parentType)[node.name.value]?.type);
    const [next] = node.selectionSet?.selections ?? [];
    if (next?.kind !== Kind.FIELD || !isCompositeType(type)) return node;
    const selections = [this.marked(next, type), ...this.identityOf(type)];
    return { ...node, selectionSet: selectionSetNode(selections) };
  }

  /** What a selection that the client did not write needs, for its objects to be read. */
  identityOf(type: GraphQLCompositeType): FieldNode[] {
    return [...(isAbstractType(type) ? [TYPENAME] : []), ...this.markerFor(type)];
  }

  private fragment(
    node: InlineFragmentNode | FragmentSpreadNode,
    parentType: GraphQLCompositeType,
  ): SelectionNode[] {
    const { schema, selections } = this.plan;
    const fragment = selections.fragmentOf(node);
    const condition = fragment && (selections.conditionOf(fragment) ?? parentType);
    if (!condition || !doTypesOverlap(schema, condition, parentType)) return [];

    // Through a shared type, a fragment can be on a union that only another upstream has.
    // And `typeDefs` may have added an interface to a type.
    if (!this.meansTheSameUpstream(condition)) {
      return this.objectTypesOf(parentType)
        .filter((type) => doTypesOverlap(schema, condition, type))
        .flatMap((type) => inside(type, this.rewrite([fragment], type)));
    }

    const directives = this.directivesOf(
      node,
      node.kind === Kind.FRAGMENT_SPREAD ? 'FRAGMENT_SPREAD' : 'INLINE_FRAGMENT',
    );
    if (fragment.kind === Kind.INLINE_FRAGMENT) {
      const inner = this.rewrite([fragment], condition);
      return inner.length
        ? [{ ...fragment, directives, selectionSet: selectionSetNode(inner) }]
        : [];
    }
    if (this.plan.isRootType(condition)) return [];
    const name = fragment.name.value;
    if (!this.fragments.has(name)) {
      const inner = this.rewrite([fragment], condition);
      const selectionSet = selectionSetNode(inner.length ? inner : [TYPENAME]);
      this.fragments.set(name, {
        ...fragment,
        directives: this.directivesOf(fragment, 'FRAGMENT_DEFINITION'),
        selectionSet,
      });
    }
    return [{ kind: Kind.FRAGMENT_SPREAD, name: fragment.name, directives }];
  }

  directivesOf<Node extends DirectiveNode>(
    { directives = [] }: { directives?: readonly Node[] },
    location = 'FIELD',
  ): Node[] {
    return directives.flatMap((node) => {
      const declared = this.upstream.schema.getDirective(node.name.value);
      if (OWN_DIRECTIVES.has(node.name.value)) return [];
      if (!declared?.locations.some((each: string) => each === location)) return [];
      // Two upstreams may declare one name with different arguments.
      const args = node.arguments?.filter(({ name }) =>
        declared.args.some((each) => each.name === name.value),
      );
      return { ...node, arguments: args };
    });
  }

  private meansTheSameUpstream(condition: GraphQLCompositeType): boolean {
    const { schema } = this.upstream;
    const theirs = schema.getType(condition.name);
    return (
      isCompositeType(theirs) &&
      this.objectTypesOf(condition).length ===
        objectTypesOf(schema, theirs).filter((each) => !isRootType(schema, each)).length
    );
  }

  private objectTypesOf(type: GraphQLCompositeType): GraphQLCompositeType[] {
    return objectTypesOf(this.plan.schema, type).filter(
      (each) => this.upstream.schema.getType(each.name) && !this.plan.isRootType(each),
    );
  }
}

function inside(type: GraphQLCompositeType, selections: SelectionNode[]): SelectionNode[] {
  return selections.length > 0 ? [inlineFragmentNode(type.name, selections)] : [];
}
