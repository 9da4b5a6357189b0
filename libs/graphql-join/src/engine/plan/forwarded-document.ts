import {
  Kind,
  type ArgumentNode,
  type FieldNode,
  type OperationTypeNode,
  type SelectionNode,
} from 'graphql';
import {
  inlineFragmentNode,
  nameNode,
  selectionSetNode,
  variableNode,
} from '../../language/nodes.js';
import type { Args } from '../values/arguments.js';
import {
  assembleDocument,
  dependenciesOf,
  type AssembledDocument,
  type Dependencies,
  type OwnVariable,
} from './assemble-document.js';
import type { NestedRoot } from './nested-roots.js';
import type { FieldPlan, OperationPlan } from './operation-plan.js';
import type { Rewriter } from './rewriter.js';
import { inRootFragments } from './root-fragments.js';

/** A root field of the client's that has passed its guards. */
export interface ForwardedField {
  readonly plan: FieldPlan;
  /** The arguments that the app's code has changed. One that it took out is undefined. */
  readonly changed: Args;
  readonly nested: readonly (readonly [NestedRoot, ForwardedField])[];
}

export interface ForwardedDocument extends AssembledDocument {
  readonly clientVariables: Dependencies['clientVariables'];
  /** One for each of `changedValuesOf`. */
  readonly variables: readonly OwnVariable[];
}

/** The fields in the client's own words: its aliases, literals, variables and directives. */
export function forwardedDocument(
  rewriter: Rewriter,
  operation: OperationTypeNode,
  fields: readonly ForwardedField[],
): ForwardedDocument {
  const { facts, upstream } = rewriter;
  const variables: OwnVariable[] = [];

  function argumentsOf({ plan, changed }: ForwardedField): ArgumentNode[] {
    const written = (plan.nodes[0] && rewriter.argumentsOf(plan.nodes[0])) ?? [];
    const replaced = givenArgumentsOf(plan, changed).map(({ name, type }): ArgumentNode => {
      const variable = `${facts.prefix}${variables.length}${name}`;
      variables.push({ name: variable, type });
      return { kind: Kind.ARGUMENT, name: nameNode(name), value: variableNode(variable) };
    });
    return [...written.filter(({ name }) => !Object.hasOwn(changed, name.value)), ...replaced];
  }

  function nodesOf(field: ForwardedField): FieldNode[] {
    const { objectType, nodes } = field.plan;
    const args = argumentsOf(field);
    // GraphQL merges these with the fields of the same route, whose root types select nothing.
    const nested = field.nested.map(([root, inner]) =>
      alongRoute(field.plan, root, nodesOf(inner)),
    );
    return nodes.map((node, index) => ({
      ...node,
      arguments: args,
      directives: rewriter.directivesOf(node),
      selectionSet:
        objectType &&
        selectionSetNode([
          ...rewriter.selectionOf([node], objectType),
          ...(index === 0 ? nested.flat() : []),
        ]),
    }));
  }

  function alongRoute(from: FieldPlan, root: NestedRoot, nodes: FieldNode[]): SelectionNode[] {
    const holder = root.route.at(-1)?.plan ?? from;
    const rootName = upstream.ownRoots?.[root.operation] ?? root.type.name;
    return root.route.reduceRight<SelectionNode[]>(
      (inner, { typeName, plan }) => {
        const steps = plan.nodes.slice(0, 1).map((node) => ({
          ...node,
          arguments: rewriter.argumentsOf(node),
          directives: rewriter.directivesOf(node),
          selectionSet: selectionSetNode(inner),
        }));
        return [inlineFragmentNode(typeName, steps)];
      },
      holder.objectType === root.type ? nodes : [inlineFragmentNode(rootName, nodes)],
    );
  }

  const originals = fields.flatMap(({ plan }) => plan.nodes);
  const { selections, fragments } = inRootFragments(rewriter, originals, fields.flatMap(nodesOf));
  const dependencies = dependenciesOf(rewriter, operation, [...selections, ...fragments]);
  const parts = { operation, selections, variables, fragments };
  const { clientVariables } = dependencies;
  return { ...assembleDocument(rewriter, dependencies, parts), clientVariables, variables };
}

export function changedValuesOf(fields: readonly ForwardedField[]): unknown[] {
  return fields.flatMap(({ plan, changed, nested }) => [
    ...givenArgumentsOf(plan, changed).map(({ name }) => changed[name]),
    ...changedValuesOf(nested.map(([, inner]) => inner)),
  ]);
}

/** The same text for fields that have the same document. */
export function signatureOf(plan: OperationPlan, fields: readonly ForwardedField[]): string {
  let signature = '';
  for (const { plan: field, changed, nested } of fields) {
    signature += `${plan.idOf(field)}(`;
    for (const name in changed) signature += `${name}${changed[name] === undefined ? '-' : '+'}`;
    for (const [root, inner] of nested)
      signature += `${plan.idOf(root)}:${signatureOf(plan, [inner])}`;
    signature += ')';
  }
  return signature;
}

function givenArgumentsOf({ field }: FieldPlan, changed: Args): OwnVariable[] {
  return field.args.filter(
    ({ name }) => Object.hasOwn(changed, name) && changed[name] !== undefined,
  );
}
