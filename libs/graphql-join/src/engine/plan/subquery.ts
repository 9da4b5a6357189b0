import {
  Kind,
  getNamedType,
  isNonNullType,
  visit,
  type DirectiveNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type OperationTypeNode,
  type SelectionNode,
  type ValueNode,
} from 'graphql';
import { fieldNode, nameNode, selectionSetNode, variableNode } from '../../language/nodes.js';
import type { Field } from '../../language/value-path.js';
import { INNER_VARIABLES, type Args } from '../values/arguments.js';
import {
  assembleDocument,
  dependenciesOf,
  type AssembledDocument,
  type Dependencies,
  type Frame,
  type OwnVariable,
} from './assemble-document.js';
import type { FieldPlan } from './operation-plan.js';

/** A client could otherwise fill memory with every subset of a field's arguments. */
const MAX_SHAPES = 16;

export interface RootSelection {
  readonly operation: OperationTypeNode;
  readonly field: Field;
  /** Absent when the field is a scalar or an enum. */
  readonly selections?: readonly SelectionNode[];
  readonly directives?: readonly DirectiveNode[];
  /** The join's own variables inside `selections`. */
  readonly variables?: readonly InnerVariable[];
}

interface InnerVariable extends OwnVariable {
  /** The argument as the join has it, which tells its own input fields from defaults. */
  readonly written?: ValueNode;
}

interface LookupVariable extends OwnVariable {
  /** Reads its value from the look-up's arguments. */
  readonly read: (args: Args) => unknown;
}

/** One run of the root field in a document. */
export interface Lookup {
  readonly node: FieldNode;
  readonly variables: readonly LookupVariable[];
}

export interface SubqueryDocument extends AssembledDocument {
  readonly lookups: readonly Lookup[];
}

/** The arguments of the root field and the variables below it that one look-up has values for. */
interface Given {
  readonly root: readonly OwnVariable[];
  readonly inner: readonly OwnVariable[];
}

type Selections = RootSelection['selections'];

/** A join's root field with its selection. Every argument is a variable, so its documents are reused. */
export class Subquery {
  readonly dependencies: Dependencies;
  private readonly shapes = new Map<string, SubqueryDocument>();

  constructor(
    readonly root: RootSelection,
    private readonly frame: Frame,
    /** The join field that it is for. */
    readonly plan: FieldPlan,
  ) {
    const nodes = [...(root.selections ?? []), ...(root.directives ?? [])];
    this.dependencies = dependenciesOf(frame, root.operation, nodes);
  }

  /** An argument that is absent from a set is absent from the document, not null. */
  documentFor(argSets: readonly Args[]): SubqueryDocument {
    const [only] = argSets;
    if (!only || argSets.length > 1) return this.several(argSets.map((args) => this.givenIn(args)));

    const shape = this.shapeOf(only);
    let document = this.shapes.get(shape);
    if (!document) {
      document = this.build([this.lookup(this.givenIn(only), this.root.selections)]);
      if (this.shapes.size >= MAX_SHAPES) this.shapes.clear();
      this.shapes.set(shape, document);
    }
    return document;
  }

  /** Which of the arguments and inner variables have a value. */
  private shapeOf(args: Args): string {
    const { field, variables = [] } = this.root;
    let shape = '';
    for (const { name } of field.args) shape += args[name] === undefined ? '-' : '+';
    for (const { name } of variables)
      shape += args[INNER_VARIABLES]?.[name] === undefined ? '-' : '+';
    return shape;
  }

  private givenIn(args: Args): Given {
    const { field, variables = [] } = this.root;
    return {
      root: field.args.filter(({ name }) => args[name] !== undefined),
      inner: variables.filter(
        ({ name, type }) => args[INNER_VARIABLES]?.[name] !== undefined || isNonNullType(type),
      ),
    };
  }

  private several(given: readonly Given[]): SubqueryDocument {
    const { selections, field, variables } = this.root;
    const isShort = !selections || (selections.length === 1 && isPlainField(selections[0]));
    if (isShort || variables?.length) {
      return this.build(given.map((args, index) => this.lookup(args, selections, index)));
    }
    const name = nameNode(`${this.frame.facts.prefix}row`);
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

  private lookup({ root: given, inner }: Given, selections: Selections, index?: number): Lookup {
    const stem = `${this.frame.facts.prefix}${index ?? ''}`;
    const suffix = index === undefined ? '' : `_${index}`;
    const { field, directives = [], variables: declared = [] } = this.root;
    const node: FieldNode = {
      ...fieldNode(field.name, selections && withVariables(selections, declared, inner, suffix)),
      alias: index === undefined ? undefined : nameNode(stem),
      directives,
      arguments: given.map(({ name }) => ({
        kind: Kind.ARGUMENT,
        name: nameNode(name),
        value: variableNode(stem + name),
      })),
    };
    const variables = [
      ...given.map(({ name, type }) => ({
        name: stem + name,
        type,
        read: (args: Args) => args[name],
      })),
      ...inner.map(({ name, type }) => ({
        name: name + suffix,
        type,
        read: (args: Args) => args[INNER_VARIABLES]?.[name],
      })),
    ];
    return { node, variables };
  }

  private build(lookups: Lookup[], fragments?: FragmentDefinitionNode[]): SubqueryDocument {
    const { document, operation } = assembleDocument(this.frame, this.dependencies, {
      operation: this.root.operation,
      selections: lookups.map(({ node }) => node),
      variables: lookups.flatMap(({ variables }) => variables),
      fragments,
    });
    return { document, operation, lookups };
  }
}

function isPlainField(selection: SelectionNode | undefined): boolean {
  return selection?.kind === Kind.FIELD && !selection.selectionSet;
}

/** Gives a look-up its own variables, and leaves out the arguments that it has no value for. */
function withVariables(
  selections: readonly SelectionNode[],
  declared: readonly OwnVariable[],
  given: readonly OwnVariable[],
  suffix: string,
): readonly SelectionNode[] {
  if (declared.length === 0) return selections;
  return visit(selectionSetNode(selections), {
    Argument: {
      leave(argument) {
        const name = argument.value.kind === Kind.VARIABLE && argument.value.name.value;
        const variable = declared.find((each) => each.name === name);
        if (!variable) return undefined;
        const value = variableNode(variable.name + suffix);
        return given.includes(variable) ? { ...argument, value } : null;
      },
    },
  }).selections;
}
