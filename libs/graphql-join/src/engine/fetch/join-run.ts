import { OperationTypeNode, getArgumentValues, type GraphQLResolveInfo } from 'graphql';
import type { Join } from '../../language/join.js';
import type { JoinPlan, MatchContext, ReadContext } from '../match/context.js';
import type { FieldPlan } from '../plan/operation-plan.js';
import type { Args } from '../values/arguments.js';
import type { Budget } from './budget.js';
import { Call } from './call.js';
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
    const batchSize = join.maxBatchSize ?? graph.settings.limits.maxBatchSize;
    fetchPlan = { graph, join, keys: upstreamPlan.keys, upstream, batchSize };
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
    this.variables = node ? getArgumentValues(join.field, node, info.variableValues) : {};
  }

  async readRequestVariables(): Promise<void> {
    for (const [name, type] of this.join.requestVariables) {
      this.variables[name] = await this.request.requestValue(name, type);
    }
  }

  callFor(keysOnly: boolean): Call {
    const { request, plan, join, joinPlan } = this;
    const subquery = request.upstreamPlan.ofJoin(plan, join, joinPlan.upstream, keysOnly);
    return new Call(request, joinPlan.upstream, subquery, this.readContext.info, join);
  }
}
