import {
  Kind,
  getNamedType,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLNamedType,
  type GraphQLSchema,
  type NamedTypeNode,
  type OperationDefinitionNode,
  type SelectionNode,
  type SelectionSetNode,
  type TypeNode,
} from 'graphql';
import { nameNode } from '../../language/nodes.js';
import { fieldsOf, isRootType } from '../../language/value-path.js';
import { typePrefixer, type Prefix } from './prefix-schema.js';

type Parent = GraphQLNamedType | null | undefined;

/**
 * Puts what is asked of a prefixed upstream back into its own names. A root field keeps its response
 * key through an alias, so a reply needs no rewriting. The engine reuses its nodes, so each is done once.
 */
export class Unprefixer {
  private readonly ownNames: ReadonlyMap<string, string>;
  private readonly done = new WeakMap<object, object>();

  constructor(
    /** In its own names. */
    private readonly schema: GraphQLSchema,
    private readonly prefix: Prefix,
  ) {
    const nameOf = typePrefixer(schema, prefix);
    this.ownNames = new Map(Object.keys(schema.getTypeMap()).map((name) => [nameOf(name), name]));
  }

  document(node: DocumentNode): DocumentNode {
    return this.once(node, () => ({
      ...node,
      loc: undefined,
      definitions: node.definitions.map((each) => {
        if (each.kind === Kind.OPERATION_DEFINITION) return this.operation(each);
        return each.kind === Kind.FRAGMENT_DEFINITION ? this.fragment(each) : each;
      }),
    }));
  }

  operation(node: OperationDefinitionNode): OperationDefinitionNode {
    return this.once(node, () => ({
      ...node,
      variableDefinitions: node.variableDefinitions?.map((each) => ({
        ...each,
        type: this.type(each.type),
      })),
      selectionSet: this.selectionSet(node.selectionSet, this.schema.getRootType(node.operation)),
    }));
  }

  fragment(node: FragmentDefinitionNode): FragmentDefinitionNode {
    return this.once(node, () => ({
      ...node,
      ...this.onType(node.typeCondition, node.selectionSet),
    }));
  }

  field(node: FieldNode, parent: GraphQLNamedType): FieldNode {
    return this.once(node, () => this.renameField(node, parent));
  }

  private once<Node extends object>(node: Node, rename: () => Node): Node {
    // Only this method writes to the map, and a node's copy is of its own kind.
    let copy = this.done.get(node) as Node | undefined;
    if (!copy) this.done.set(node, (copy = rename()));
    return copy;
  }

  private selectionSet(node: SelectionSetNode, parent: Parent): SelectionSetNode {
    const selections = node.selections.map((each): SelectionNode => {
      if (each.kind === Kind.FIELD) return this.renameField(each, parent);
      if (each.kind === Kind.FRAGMENT_SPREAD) return each;
      return each.typeCondition
        ? { ...each, ...this.onType(each.typeCondition, each.selectionSet) }
        : { ...each, selectionSet: this.selectionSet(each.selectionSet, parent) };
    });
    return { kind: Kind.SELECTION_SET, selections };
  }

  private onType(
    condition: NamedTypeNode,
    selectionSet: SelectionSetNode,
  ): Pick<FragmentDefinitionNode, 'typeCondition' | 'selectionSet'> {
    const typeCondition = this.namedType(condition);
    // The merged query type may have a name that this schema does not know.
    const type = this.schema.getType(typeCondition.name.value) ?? this.schema.getQueryType();
    return { typeCondition, selectionSet: this.selectionSet(selectionSet, type) };
  }

  private renameField(node: FieldNode, parent: Parent): FieldNode {
    const { rootFields } = this.prefix;
    const written = node.name.value;
    const isPrefixed =
      rootFields && written.startsWith(rootFields) && isRootType(this.schema, parent ?? undefined);
    const name = isPrefixed ? written.slice(rootFields.length) : written;
    const field = fieldsOf(parent)[name];
    if (!field || (!isPrefixed && !node.selectionSet)) return node;
    return {
      ...node,
      ...(isPrefixed && { alias: node.alias ?? node.name, name: nameNode(name) }),
      selectionSet:
        node.selectionSet && this.selectionSet(node.selectionSet, getNamedType(field.type)),
    };
  }

  private type<Node extends TypeNode>(node: Node): Node {
    const type: TypeNode = node;
    return type.kind === Kind.NAMED_TYPE
      ? { ...node, ...this.namedType(type) }
      : { ...node, type: this.type(type.type) };
  }

  private namedType(node: NamedTypeNode): NamedTypeNode {
    const name = this.ownNames.get(node.name.value);
    return name === undefined ? node : { kind: Kind.NAMED_TYPE, name: nameNode(name) };
  }
}
