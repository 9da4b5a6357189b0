import { OperationTypeNode, type GraphQLResolveInfo } from 'graphql';
import type { Join } from '../../language/join.js';
import { selectionSetNode } from '../../language/nodes.js';
import { dependenciesOf } from './assemble-document.js';
import {
  forwardedDocument,
  signatureOf,
  type ForwardedDocument,
  type ForwardedField,
} from './forwarded-document.js';
import { joinSelection } from './join-selection.js';
import { KeyNodes } from './key-nodes.js';
import { NestedRootFinder, type NestedRoots } from './nested-roots.js';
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

/** Guards can let through any subset of an operation's root fields. */
const MAX_DOCUMENTS = 32;

type SelectionInfo = Pick<GraphQLResolveInfo, 'fieldNodes' | 'fragments'> &
  Partial<Pick<GraphQLResolveInfo, 'operation'>>;

/** What the upstreams are asked for the fields of one plan. Each is worked out once. */
export class UpstreamPlan {
  readonly keys: KeyNodes;
  private readonly rewriters = new Map<Target, Rewriter>();
  private readonly finders = new Map<Target, NestedRootFinder>();
  private readonly documents = new Map<string, ForwardedDocument>();
  private readonly whole = new Map<FieldPlan, Subquery>();
  private readonly keysOnly = new Map<FieldPlan, Subquery>();
  private readonly infos = new Map<FieldPlan, SelectionInfo>();

  constructor(
    private readonly plan: OperationPlan,
    private readonly origins: TypeOrigins,
    private readonly hasRule?: (typeName: string, fieldName: string) => boolean,
  ) {
    this.keys = new KeyNodes(plan.facts, origins.remoteTypes);
  }

  /** For root fields of the client's own. */
  forwarded(
    upstream: Target,
    operation: OperationTypeNode,
    fields: readonly ForwardedField[],
  ): ForwardedDocument {
    const signature = signatureOf(this.plan, fields);
    let document = this.documents.get(signature);
    if (!document) {
      document = forwardedDocument(this.rewriterOf(upstream), operation, fields);
      if (this.documents.size >= MAX_DOCUMENTS) this.documents.clear();
      this.documents.set(signature, document);
    }
    return document;
  }

  nestedRoots(upstream: Target, plan: FieldPlan): NestedRoots {
    let finder = this.finders.get(upstream);
    if (!finder) {
      finder = new NestedRootFinder(this.plan, upstream, this.hasRule);
      this.finders.set(upstream, finder);
    }
    return finder.below(plan);
  }

  /** With `keysOnly`, for finding out whose rows an error has taken with it. */
  ofJoin(plan: FieldPlan, join: Join, upstream: Target, keysOnly = false): Subquery {
    return this.cached(keysOnly ? this.keysOnly : this.whole, plan, upstream, (rewriter) => ({
      ...joinSelection(rewriter, plan, join, keysOnly),
      directives: plan.nodes[0] && rewriter.directivesOf(plan.nodes[0]),
    }));
  }

  /** For the `info` of an in-process resolver that has joins or filters below it. */
  infoOf(plan: FieldPlan, upstream: Target): SelectionInfo {
    let info = this.infos.get(plan);
    if (!info) {
      const rewriter = this.rewriterOf(upstream);
      const { objectType } = plan;
      const fieldNodes = plan.nodes.map((node) => ({
        ...node,
        arguments: rewriter.argumentsOf(node),
        selectionSet: objectType && selectionSetNode(rewriter.selectionOf([node], objectType)),
      }));
      const fragments = { ...this.plan.facts.fragments, ...Object.fromEntries(rewriter.fragments) };
      info = { fieldNodes, fragments };
      if (this.plan.filtered) {
        const { operation } = this.plan.facts;
        const { clientVariables } = dependenciesOf(rewriter, operation.operation, fieldNodes);
        info = { ...info, operation: { ...operation, variableDefinitions: clientVariables } };
      }
      this.infos.set(plan, info);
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
      subquery = new Subquery(select(rewriter), rewriter, plan);
      cache.set(plan, subquery);
    }
    return subquery;
  }

  private rewriterOf(upstream: Target): Rewriter {
    let rewriter = this.rewriters.get(upstream);
    if (!rewriter) {
      rewriter = new Rewriter(
        this.plan,
        this.keys,
        upstream,
        this.origins.sharedTypes,
        this.hasRule,
      );
      this.rewriters.set(upstream, rewriter);
    }
    return rewriter;
  }
}
