import { OperationTypeNode, type GraphQLResolveInfo } from 'graphql';
import { argumentsOf, asVariableValues, variablesOf } from '../../language/graphql-versions.js';
import type { Join, Leg } from '../../language/join.js';
import type { JoinPaging } from '../../language/paging/join-paging.js';
import type { JoinPlan, MatchContext, ReadContext } from '../match/context.js';
import type { LegContext } from '../match/leg-reader.js';
import type { FieldPlan } from '../plan/operation-plan.js';
import { DEFAULT_LIMITS } from '../settings.js';
import type { Args } from '../values/arguments.js';
import { truncated } from '../values/error-codes.js';
import type { Budget } from './budget.js';
import { Call } from './call.js';
import { MAX_KEY_BYTES } from './request-size.js';
import type { RequestState } from './request-state.js';
import type { Upstream } from './upstream.js';

interface FetchPlan extends JoinPlan {
  readonly upstream: Upstream;
}

const fetchPlans = new WeakMap<FieldPlan, FetchPlan>();

function fetchPlanOf(
  { graph, upstreamPlan }: RequestState,
  plan: FieldPlan,
  join: Join,
): FetchPlan {
  let fetchPlan = fetchPlans.get(plan);
  if (!fetchPlan) {
    const upstream = graph.upstreams.upstreamOfRootField(
      OperationTypeNode.QUERY,
      join.rootField.name,
    );
    const { maxBatchSize } = graph.settings.limits;
    const isSizeChosen =
      join.maxBatchSize !== undefined || maxBatchSize > DEFAULT_LIMITS.maxBatchSize;
    fetchPlan = {
      graph,
      join,
      keys: upstreamPlan.keys,
      upstream,
      subquery: upstreamPlan.ofJoin(plan, join, upstream),
      listDepth: plan.listDepth,
      batchSize: join.maxBatchSize ?? maxBatchSize,
      maxKeyBytes: upstream.kind === 'remote' && !isSizeChosen ? MAX_KEY_BYTES : Infinity,
    };
    fetchPlans.set(plan, fetchPlan);
  }
  return fetchPlan;
}

/** One join at one position, for one batch of parents. */
export class JoinRun implements MatchContext {
  readonly joinPlan: FetchPlan;
  readonly readContext: ReadContext;
  readonly budget: Budget;
  readonly call: Call;
  readonly variables: Args;
  private truncation?: Error;

  constructor(
    readonly request: RequestState,
    readonly plan: FieldPlan,
    readonly join: Join,
    /** What the resolvers and guards that the join runs get their own `info` from. */
    info: GraphQLResolveInfo,
  ) {
    this.joinPlan = fetchPlanOf(request, plan, join);
    this.readContext = { context: request.context, info, infos: undefined };
    this.budget = request.budget;
    this.call = this.callFor(false);
    const node = join.field.args.length > 0 ? plan.nodes[0] : undefined;
    this.variables = node ? argumentsOf(join.field, node, variablesOf(info)) : {};
  }

  async readRequestVariables(): Promise<void> {
    for (const [name, type] of this.join.requestVariables) {
      this.variables[name] = await this.request.requestValue(name, type);
    }
  }

  /** How the root field pages in this run. A look-up keeps the upstream's default, as a direct call does. */
  get paging(): JoinPaging | undefined {
    const { paging, kind } = this.join;
    const isLeftOut = paging?.limitVariables?.every((name) => !Object.hasOwn(this.variables, name));
    return paging && isLeftOut && kind === 'keyed'
      ? { ...paging, isLimitPerParent: false }
      : paging;
  }

  /** For the resolvers on the way to the rows, which see the sub-query's variables and fragments. */
  legContext(variables?: Args): LegContext {
    const { context, info } = this.readContext;
    return {
      context,
      client: this.readContext,
      info: {
        ...info,
        fragments: this.joinPlan.subquery.dependencies.fragments,
        variableValues: asVariableValues({ ...variablesOf(info), ...variables }),
      },
      truncated: (leg) => this.truncated(innerListRemedy(leg)),
    };
  }

  /** The error for parents whose rows may be cut. The remedy is the operator's, so it goes to the log. */
  truncated(remedy: string): Error {
    const { name } = this.joinPlan.upstream;
    if (!this.truncation) {
      const problem = `The join "${this.join.coordinate}" cannot get all rows from upstream "${name}"`;
      this.request.graph.settings.log(`${problem}: ${remedy}`);
    }
    return (this.truncation ??= truncated(name));
  }

  callFor(keysOnly: boolean): Call {
    const { request, plan, join, joinPlan } = this;
    const subquery = request.upstreamPlan.ofJoin(plan, join, joinPlan.upstream, keysOnly);
    return new Call(request, joinPlan.upstream, subquery, this.readContext.info, join);
  }
}

function innerListRemedy({ steps }: Leg): string {
  return (
    `"${steps.map(({ field }) => field.name).join('.')}" has further pages, and only the first list on the way is paged through. ` +
    'Join to a root field that gives these rows, or to the objects that hold them.'
  );
}
