import {
  OperationTypeNode,
  assertCompositeType,
  getNamedType,
  type FieldNode,
  type GraphQLCompositeType,
  type SelectionNode,
} from 'graphql';
import type { Field, Join, RowLayout } from '../../language/join.js';
import { fieldNode, inlineFragmentNode, selectionSetNode } from '../../language/nodes.js';
import { fieldsOf } from '../../language/value-path.js';
import type { FieldPlan } from './operation-plan.js';
import { Rewriter } from './rewriter.js';
import type { RootSelection } from './subquery.js';

/** What a join asks of its root field: the client's fields on the rows, keys, and page facts. */
export function joinSelection(
  rewriter: Rewriter,
  plan: FieldPlan,
  join: Join,
  keysOnly: boolean,
): RootSelection {
  const { schema } = rewriter.plan;
  const field = fieldsOf(schema.getQueryType())[join.rootField.name] ?? join.rootField;
  const root = { operation: OperationTypeNode.QUERY, field };
  if (!plan.objectType) return root;

  const rowType = typeNamed(rewriter, join.rows?.typeName ?? getNamedType(field.type).name);
  const wanted = keysOnly ? [] : rewriter.selectionOf(plan.nodes, plan.objectType);
  const row = onType(plan.objectType, rowType, wanted);
  return { ...root, selections: join.rows ? batchSelection(rewriter, field, join.rows, row) : row };
}

function batchSelection(
  rewriter: Rewriter,
  field: Field,
  layout: RowLayout,
  wanted: SelectionNode[],
): SelectionNode[] {
  const select = (type: GraphQLCompositeType, wrappers: readonly FieldNode[]): SelectionNode[] => {
    const [wrapper, ...rest] = wrappers;
    if (wrapper) {
      const inner = select(objectTypeOf(fieldsOf(type)[wrapper.name.value]), rest);
      return [{ ...wrapper, selectionSet: selectionSetNode(inner) }, ...rewriter.identityOf(type)];
    }
    const keys = layout.keys.flatMap((key) => {
      const on = typeNamed(rewriter, key.on);
      return onType(on, type, [rewriter.marked(rewriter.keys.childKey(layout, key), on)]);
    });
    return [...wanted, ...keys, ...rewriter.identityOf(type)];
  };

  const type = objectTypeOf(field);
  const selections = select(type, layout.wrappers);
  if (!layout.cursorType) return selections;
  const identity = rewriter.identityOf(objectTypeOf(fieldsOf(type).pageInfo));
  const page = [fieldNode('hasNextPage'), fieldNode('endCursor'), ...identity];
  return [...selections, fieldNode('pageInfo', page)];
}

function typeNamed({ plan }: Rewriter, name: string): GraphQLCompositeType {
  return assertCompositeType(plan.schema.getType(name));
}

function objectTypeOf(field: Field | undefined): GraphQLCompositeType {
  return assertCompositeType(getNamedType(field?.type));
}

function onType(
  type: GraphQLCompositeType,
  parentType: GraphQLCompositeType,
  selections: SelectionNode[],
): SelectionNode[] {
  if (type === parentType || selections.length === 0) return selections;
  return [inlineFragmentNode(type.name, selections)];
}
