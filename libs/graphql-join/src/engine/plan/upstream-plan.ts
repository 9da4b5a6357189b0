import { OperationTypeNode, type GraphQLResolveInfo } from 'graphql';
import type { Join } from '../../language/join.js';
import { selectionSetNode } from '../../language/nodes.js';
import { joinSelection } from './join-selection.js';
import { KeyNodes } from './key-nodes.js';
import type { FieldPlan, OperationPlan } from './operation-plan.js';
import { Rewriter } from './rewriter.js';
import { Subquery, type RootSelection } from './subquery.js';
import type { Target } from './target.js';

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
  private readonly rewriters = new Map<Target, Rewriter>();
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
  ofRoot(plan: FieldPlan, operation: OperationTypeNode, upstream: Target): Subquery {
    return this.cached(this.whole, plan, upstream, (rewriter) => ({
      operation,
      field: plan.field,
      selections: plan.objectType && rewriter.selectionOf(plan.nodes, plan.objectType),
      directives: plan.nodes[0] && rewriter.directivesOf(plan.nodes[0]),
    }));
  }

  /** With `keysOnly`, for finding out whose rows an error has taken with it. */
  ofJoin(plan: FieldPlan, join: Join, upstream: Target, keysOnly = false): Subquery {
    return this.cached(keysOnly ? this.keysOnly : this.whole, plan, upstream, (rewriter) => ({
      ...joinSelection(rewriter, plan, join, keysOnly),
      directives: plan.nodes[0] && rewriter.directivesOf(plan.nodes[0]),
    }));
  }

  /** For the `info` of an in-process resolver that has joins below it. */
  infoOf(plan: FieldPlan, upstream: Target): SelectionInfo {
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

  private cached(
    cache: Map<FieldPlan, Subquery>,
    plan: FieldPlan,
    upstream: Target,
    select: (rewriter: Rewriter) => RootSelection,
  ): Subquery {
    let subquery = cache.get(plan);
    if (!subquery) {
      const rewriter = this.rewriterOf(upstream);
      subquery = new Subquery(select(rewriter), rewriter);
      cache.set(plan, subquery);
    }
    return subquery;
  }

  private rewriterOf(upstream: Target): Rewriter {
    let rewriter = this.rewriters.get(upstream);
    if (!rewriter) {
      rewriter = new Rewriter(this.plan, this.keys, upstream, this.origins.sharedTypes);
      this.rewriters.set(upstream, rewriter);
    }
    return rewriter;
  }
}
