import {
  Kind,
  getNamedType,
  parseType,
  visit,
  type ASTNode,
  type DirectiveNode,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLArgument,
  type OperationDefinitionNode,
  type OperationTypeNode,
  type SelectionNode,
  type VariableDefinitionNode,
} from 'graphql';
import type { Field } from '../../language/join.js';
import { fieldNode, nameNode, selectionSetNode, variableNode } from '../../language/nodes.js';
import type { DocumentFacts } from './document-facts.js';

/** A client could otherwise fill memory with every subset of a field's arguments. */
const MAX_SHAPES = 16;

export interface RootSelection {
  readonly operation: OperationTypeNode;
  readonly field: Field;
  /** Absent when the field is a scalar or an enum. */
  readonly selections?: readonly SelectionNode[];
  readonly directives?: readonly DirectiveNode[];
}

/** One run of the root field in a document. */
export interface Lookup {
  readonly node: FieldNode;
  readonly variables: readonly { readonly name: string; readonly argument: GraphQLArgument }[];
}

export interface SubqueryDocument {
  readonly document: DocumentNode;
  readonly operation: OperationDefinitionNode;
  readonly lookups: readonly Lookup[];
}

/** A root field with its selection. Every argument is a variable, so its documents are reused. */
export class Subquery {
  readonly fragments: Record<string, FragmentDefinitionNode> = {};
  /** The client's variables that the selection uses. */
  readonly clientVariables: readonly VariableDefinitionNode[];
  private readonly shapes = new Map<string, SubqueryDocument>();

  constructor(
    readonly root: RootSelection,
    private readonly facts: DocumentFacts,
    available: ReadonlyMap<string, FragmentDefinitionNode>,
  ) {
    Object.setPrototypeOf(this.fragments, null);
    const used = new Set<string>();
    const unread: ASTNode[] = [...(root.selections ?? []), ...(root.directives ?? [])];
    for (const node of unread) {
      visit(node, {
        Variable: ({ name }) => void used.add(name.value),
        FragmentSpread: ({ name }) => {
          const fragment = available.get(name.value);
          if (!fragment || this.fragments[name.value]) return;
          this.fragments[name.value] = fragment;
          unread.push(fragment);
        },
      });
    }
    this.clientVariables = (facts.operation.variableDefinitions ?? [])
      .filter(({ variable }) => used.has(variable.name.value))
      .map((definition) => ({ ...definition, directives: [] }));
  }

  /** An argument that is absent from a set is absent from the document, not null. */
  documentFor(argSets: readonly Readonly<Record<string, unknown>>[]): SubqueryDocument {
    const given = argSets.map((args) =>
      this.root.field.args.filter(({ name }) => args[name] !== undefined),
    );
    const [only] = given;
    if (!only || given.length > 1) return this.several(given);

    const shape = only.map(({ name }) => name).join();
    let document = this.shapes.get(shape);
    if (!document) {
      document = this.build([this.lookup(only, this.root.selections)], []);
      if (this.shapes.size >= MAX_SHAPES) this.shapes.clear();
      this.shapes.set(shape, document);
    }
    return document;
  }

  private several(given: readonly GraphQLArgument[][]): SubqueryDocument {
    const { selections, field } = this.root;
    const isShort = !selections || (selections.length === 1 && isPlainField(selections[0]));
    if (isShort) {
      return this.build(
        given.map((args, index) => this.lookup(args, selections, index)),
        [],
      );
    }
    const name = nameNode(`${this.facts.prefix}row`);
    const row: FragmentDefinitionNode = {
      kind: Kind.FRAGMENT_DEFINITION,
      name,
      typeCondition: { kind: Kind.NAMED_TYPE, name: nameNode(getNamedType(field.type).name) },
      selectionSet: selectionSetNode(selections),
    };
    const spread = [{ kind: Kind.FRAGMENT_SPREAD, name } as const];
    return this.build(
      given.map((args, index) => this.lookup(args, spread, index)),
      [row],
    );
  }

  private lookup(
    args: readonly GraphQLArgument[],
    selections: readonly SelectionNode[] | undefined,
    index?: number,
  ): Lookup {
    const stem = `${this.facts.prefix}${index ?? ''}`;
    const variables = args.map((argument) => ({ name: stem + argument.name, argument }));
    const node: FieldNode = {
      ...fieldNode(this.root.field.name, selections),
      alias: index === undefined ? undefined : nameNode(stem),
      directives: this.root.directives ?? [],
      arguments: variables.map(({ name, argument }) => ({
        kind: Kind.ARGUMENT,
        name: nameNode(argument.name),
        value: variableNode(name),
      })),
    };
    return { node, variables };
  }

  private build(lookups: Lookup[], extra: FragmentDefinitionNode[]): SubqueryDocument {
    const own = lookups
      .flatMap(({ variables }) => variables)
      .map(({ name, argument }): VariableDefinitionNode => ({
        kind: Kind.VARIABLE_DEFINITION,
        variable: variableNode(name),
        type: parseType(String(argument.type), { noLocation: true }),
      }));
    const operation: OperationDefinitionNode = {
      kind: Kind.OPERATION_DEFINITION,
      operation: this.root.operation,
      name: this.facts.operation.name,
      variableDefinitions: [...own, ...this.clientVariables],
      selectionSet: selectionSetNode(lookups.map(({ node }) => node)),
    };
    const definitions = [operation, ...extra, ...Object.values(this.fragments)];
    return { document: { kind: Kind.DOCUMENT, definitions }, operation, lookups };
  }
}

function isPlainField(selection: SelectionNode | undefined): boolean {
  return selection?.kind === Kind.FIELD && !selection.selectionSet;
}
