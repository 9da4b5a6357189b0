import {
  OperationTypeNode,
  assertCompositeType,
  getNamedType,
  type FieldNode,
  type GraphQLCompositeType,
  type GraphQLResolveInfo,
  type SelectionNode,
} from 'graphql';
import type { Field, Join, RowLayout } from '../../language/join.js';
import { fieldNode, inlineFragmentNode, selectionSetNode } from '../../language/nodes.js';
import { fieldsOf } from '../../language/value-path.js';
import type { Upstream } from '../fetch/upstream.js';
import { KeyNodes } from './key-nodes.js';
import type { FieldPlan, OperationPlan } from './operation-plan.js';
import { Rewriter } from './rewriter.js';
import { Subquery, type RootSelection } from './subquery.js';

/** Where the objects of each type come from. */
export interface TypeOrigins {
  /** The types that a remote upstream has. */
  readonly remoteTypes: ReadonlySet<string>;
  /** Those of them that an in-process upstream has too. */
  readonly sharedTypes: ReadonlySet<string>;
}

type SelectionInfo = Pick<GraphQLResolveInfo, 'fieldNodes' | 'fragments'>;

/** What the upstreams are asked for the fields of one plan. Each is worked out once. */
export class UpstreamPlan {
  readonly keys: KeyNodes;
  private readonly rewriters = new Map<Upstream, Rewriter>();
  private readonly whole = new Map<FieldPlan, Subquery>();
  private readonly keysOnly = new Map<FieldPlan, Subquery>();
  private readonly infos = new Map<FieldPlan, SelectionInfo>();

  constructor(
    private readonly plan: OperationPlan,
    private readonly origins: TypeOrigins,
  ) {
    this.keys = new KeyNodes(plan.facts, origins.remoteTypes);
  }

  /** For a root field of the client's own. */
  ofRoot(plan: FieldPlan, operation: OperationTypeNode, upstream: Upstream): Subquery {
    return this.cached(this.whole, plan, upstream, (rewriter) => ({
      operation,
      field: plan.field,
      selections: plan.objectType && rewriter.selectionOf(plan.nodes, plan.objectType),
      directives: plan.nodes[0] && rewriter.directivesOf(plan.nodes[0]),
    }));
  }

  /** With `keysOnly`, for finding out whose rows an error has taken with it. */
  ofJoin(plan: FieldPlan, join: Join, upstream: Upstream, keysOnly = false): Subquery {
    return this.cached(keysOnly ? this.keysOnly : this.whole, plan, upstream, (rewriter) => {
      const field =
        fieldsOf(this.plan.schema.getQueryType())[join.rootField.name] ?? join.rootField;
      const root = { operation: OperationTypeNode.QUERY, field };
      if (!plan.objectType) return root;

      const rowType = this.typeNamed(join.rows?.typeName ?? getNamedType(field.type).name);
      const wanted = keysOnly ? [] : rewriter.selectionOf(plan.nodes, plan.objectType);
      const row = onType(plan.objectType, rowType, wanted);
      return { ...root, selections: join.rows ? this.batch(field, join.rows, row, rewriter) : row };
    });
  }

  /** For the `info` of an in-process resolver that has joins below it. */
  infoOf(plan: FieldPlan, upstream: Upstream): SelectionInfo {
    let info = this.infos.get(plan);
    if (!info) {
      const rewriter = this.rewriterOf(upstream);
      const { objectType } = plan;
      const fieldNodes = plan.nodes.map((node) => ({
        ...node,
        selectionSet: objectType && selectionSetNode(rewriter.selectionOf([node], objectType)),
      }));
      const fragments = { ...this.plan.facts.fragments, ...Object.fromEntries(rewriter.fragments) };
      this.infos.set(plan, (info = { fieldNodes, fragments }));
    }
    return info;
  }

  private batch(
    field: Field,
    layout: RowLayout,
    wanted: SelectionNode[],
    rewriter: Rewriter,
  ): SelectionNode[] {
    const select = (
      type: GraphQLCompositeType,
      wrappers: readonly FieldNode[],
    ): SelectionNode[] => {
      const [wrapper, ...rest] = wrappers;
      if (wrapper) {
        const inner = select(objectTypeOf(fieldsOf(type)[wrapper.name.value]), rest);
        return [
          { ...wrapper, selectionSet: selectionSetNode(inner) },
          ...rewriter.identityOf(type),
        ];
      }
      const keys = layout.keys.flatMap((key) => {
        const on = this.typeNamed(key.on);
        return onType(on, type, [rewriter.marked(this.keys.childKey(layout, key), on)]);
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

  private cached(
    cache: Map<FieldPlan, Subquery>,
    plan: FieldPlan,
    upstream: Upstream,
    select: (rewriter: Rewriter) => RootSelection,
  ): Subquery {
    let subquery = cache.get(plan);
    if (!subquery) {
      const rewriter = this.rewriterOf(upstream);
      subquery = new Subquery(select(rewriter), this.plan.facts, rewriter.fragments);
      cache.set(plan, subquery);
    }
    return subquery;
  }

  private rewriterOf(upstream: Upstream): Rewriter {
    let rewriter = this.rewriters.get(upstream);
    if (!rewriter) {
      rewriter = new Rewriter(this.plan, this.keys, upstream, this.origins.sharedTypes);
      this.rewriters.set(upstream, rewriter);
    }
    return rewriter;
  }

  private typeNamed(name: string): GraphQLCompositeType {
    return assertCompositeType(this.plan.schema.getType(name));
  }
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
