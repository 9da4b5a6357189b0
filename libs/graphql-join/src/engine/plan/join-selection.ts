import {
  Kind,
  OperationTypeNode,
  assertCompositeType,
  getNamedType,
  getNullableType,
  isLeafType,
  isObjectType,
  isRequiredArgument,
  type ArgumentNode,
  type FieldNode,
  type GraphQLArgument,
  type GraphQLCompositeType,
  type SelectionNode,
} from 'graphql';
import type { Join, Leg, RowLayout, Step } from '../../language/join.js';
import {
  fieldNode,
  inlineFragmentNode,
  nameNode,
  selectionSetNode,
  variableNode,
} from '../../language/nodes.js';
import type { PageFact } from '../../language/paging/page-facts.js';
import { fieldsOf, valuePath } from '../../language/value-path.js';
import type { KeyNodes } from './key-nodes.js';
import type { FieldPlan } from './operation-plan.js';
import { Rewriter } from './rewriter.js';
import type { RootSelection } from './subquery.js';

/** What a join asks of its root field: the way to the client's fields, with keys and page facts. */
export function joinSelection(
  rewriter: Rewriter,
  plan: FieldPlan,
  join: Join,
  keysOnly: boolean,
): RootSelection {
  const { keys } = rewriter;
  const route = join.route.flatMap(({ steps }) => steps);
  const legs = keysOnly ? join.route : [...join.route, ...join.pick];
  const steps = legs.flatMap((leg) => leg.steps.map((step) => ({ step, leg })));

  function selectionsAt(index: number): SelectionNode[] | undefined {
    const [here, next] = [steps[index], steps[index + 1]];
    if (!here || isLeafType(getNamedType(here.step.field.type))) return undefined;
    const type = typeNamed(rewriter, getNamedType(here.step.field.type).name);
    const inner = next && selectionsAt(index + 1);
    const down = next && {
      ...nodeOf(keys, next.step, index + 1),
      selectionSet: inner && selectionSetNode(inner),
    };
    const isFirstList = here.step === join.route[0]?.steps.at(-1);
    const rowId = isFirstList ? rowIdOf(keys, join) : undefined;
    const selections = [
      ...(down ? [down] : keysOnly ? [] : wantedOn(rewriter, plan, type)),
      ...(join.rows && here.step === route.at(-1) ? keysOn(rewriter, join.rows, type) : []),
      ...factsAt(here.leg, here.step, down).map((node) => rewriter.marked(node, type)),
      ...(rowId ? [rowId] : []),
    ];
    const isBare = !down && !join.rows && type === plan.objectType;
    return isBare ? selections : [...selections, ...rewriter.identityOf(type)];
  }

  const { schema } = rewriter.plan;
  return {
    operation: OperationTypeNode.QUERY,
    field: fieldsOf(schema.getQueryType())[join.rootField.name] ?? join.rootField,
    selections: selectionsAt(0),
    variables: route.flatMap(({ node, varying }, index) =>
      varying.map((argument) => ({
        name: keys.innerVariable(index, argument.name),
        type: variableTypeOf(argument),
        written: node.arguments?.find(({ name }) => name.value === argument.name)?.value,
      })),
    ),
  };
}

/** Where the rows have an `id`, it shows whether pages that are read by offset overlap. */
export function rowIdOf(
  keys: KeyNodes,
  { paging, parentValues, route, rows }: Join,
): FieldNode | undefined {
  if (!(paging?.offset ?? paging?.pageNumber)) return undefined;
  const type = getNamedType(route[0]?.steps.at(-1)?.field.type);
  const { id } = fieldsOf(type);
  // A parent's key that is the id has one row, so it never needs a second page. A filter's search may.
  const isKey =
    parentValues.length > 0 && rows?.keys.some(({ child }) => child.steps[0]?.name.value === 'id');
  if (!isObjectType(type) || !id || isKey || id.args.some(isRequiredArgument)) return undefined;
  const path = valuePath([fieldNode('id')], [id]);
  return path && keys.parentKey(type.name, path);
}

export function factNode({ path }: PageFact): FieldNode {
  return path
    .map((name) => fieldNode(name))
    .reduceRight((inner, outer) => ({ ...outer, selectionSet: selectionSetNode([inner]) }));
}

function factsAt({ steps, paging }: Leg, step: Step, down: FieldNode | undefined): FieldNode[] {
  return [paging?.hasNextPage, paging?.nextCursor, paging?.total]
    .filter((fact) => fact !== undefined)
    .filter((fact) => steps[fact.step] === step)
    .map(factNode)
    .map((node) =>
      // `edges { cursor }` has to merge with the `edges` that lead to the rows.
      node.name.value === down?.name.value ? { ...node, arguments: down.arguments } : node,
    );
}

function nodeOf(keys: KeyNodes, { node, varying }: Step, index: number): FieldNode {
  const constant = (node.arguments ?? []).filter(
    ({ name }) => !varying.some((argument) => argument.name === name.value),
  );
  const variables = varying.map(({ name }): ArgumentNode => ({
    kind: Kind.ARGUMENT,
    name: nameNode(name),
    value: variableNode(keys.innerVariable(index, name)),
  }));
  return { ...fieldNode(node.name.value), arguments: [...constant, ...variables] };
}

/** An argument with a default may be left out, which takes a nullable variable. */
function variableTypeOf(argument: GraphQLArgument): GraphQLArgument['type'] {
  return isRequiredArgument(argument) ? argument.type : getNullableType(argument.type);
}

function wantedOn(
  rewriter: Rewriter,
  plan: FieldPlan,
  type: GraphQLCompositeType,
): SelectionNode[] {
  const { objectType, nodes } = plan;
  return objectType ? onType(objectType, type, rewriter.selectionOf(nodes, objectType)) : [];
}

function keysOn(
  rewriter: Rewriter,
  layout: RowLayout,
  type: GraphQLCompositeType,
): SelectionNode[] {
  return layout.keys.flatMap((key) => {
    const on = typeNamed(rewriter, key.on);
    return onType(on, type, [rewriter.marked(rewriter.keys.childKey(layout, key), on)]);
  });
}

function typeNamed({ plan }: Rewriter, name: string): GraphQLCompositeType {
  return assertCompositeType(plan.schema.getType(name));
}

function onType(
  type: GraphQLCompositeType,
  parentType: GraphQLCompositeType,
  selections: SelectionNode[],
): SelectionNode[] {
  if (type === parentType || selections.length === 0) return selections;
  return [inlineFragmentNode(type.name, selections)];
}
