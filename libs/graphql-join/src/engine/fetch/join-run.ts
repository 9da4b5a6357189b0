import { memoize1 } from '@graphql-tools/utils';
import { Kind, OperationTypeNode, getArgumentValues } from 'graphql';
import type { Join } from '../../language/join.js';
import { fieldNode } from '../../language/nodes.js';
import { Call } from './call.js';
import type { Execution, Position } from '../execution/execution.js';
import type { Graph } from './graph.js';
import type { KeyNodes } from '../plan/key-nodes.js';
import type { FieldPlan } from '../plan/operation-plan.js';
import type { ReadContext } from '../match/field-readers.js';
import type { Args, Upstream } from './upstream.js';

/** What is the same in every run of a join for one plan. Each step keeps its preparations by it. */
export interface JoinPlan {
  readonly graph: Graph;
  readonly join: Join;
  readonly keys: KeyNodes;
  readonly upstream: Upstream;
  readonly batchSize: number;
}

const joinPlans = new WeakMap<FieldPlan, JoinPlan>();

function joinPlanOf({ graph, upstreamPlan }: Execution, plan: FieldPlan, join: Join): JoinPlan {
  let joinPlan = joinPlans.get(plan);
  if (!joinPlan) {
    const upstream = graph.upstreams.upstreamOfRootField(
      OperationTypeNode.QUERY,
      join.rootField.name,
    );
    const batchSize = join.maxBatchSize ?? graph.settings.limits.maxBatchSize;
    joinPlans.set(plan, (joinPlan = { graph, join, keys: upstreamPlan.keys, upstream, batchSize }));
  }
  return joinPlan;
}

/** One join at one position, for one batch of parents. */
export class JoinRun {
  readonly plan: FieldPlan;
  readonly joinPlan: JoinPlan;
  readonly readContext: ReadContext;
  readonly call: Call;
  /** The parameters and request variables, which are the same for all parents. */
  readonly variables: Args;

  constructor(
    readonly execution: Execution,
    position: Position,
    readonly join: Join,
  ) {
    const { context, info } = execution;
    this.plan = position.plan;
    this.joinPlan = joinPlanOf(execution, position.plan, join);
    this.readContext = { context, info: position.cacheHints.collectFrom(info), infos: undefined };
    this.call = this.callFor(false);
    const node = join.field.args.length > 0 ? position.plan.nodes[0] : undefined;
    this.variables = node ? getArgumentValues(join.field, node, info.variableValues) : {};
  }

  async readRequestVariables(): Promise<void> {
    for (const [name, type] of this.join.requestVariables) {
      this.variables[name] = await this.execution.requestValue(name, type);
    }
  }

  callFor(keysOnly: boolean): Call {
    const { execution, plan, join, joinPlan } = this;
    const subquery = execution.upstreamPlan.ofJoin(plan, join, joinPlan.upstream, keysOnly);
    return new Call(execution, joinPlan.upstream, subquery, this.readContext.info, join);
  }

  /** The root field's arguments, given the variables that hold parent values. */
  argumentsWith(parentVariables: Args): Args {
    return argumentBuilderOf(this.join)(this, parentVariables);
  }

  scopeWith(parentVariables: Args): Args {
    // Without a prototype, a parameter named `constructor` that was left out stays absent.
    const scope: Args = { __proto__: null };
    return Object.assign(scope, this.variables, parentVariables);
  }
}

const argumentBuilderOf = memoize1((join: Join): ((run: JoinRun, variables: Args) => Args) => {
  const { rootField, uses } = join;
  const [only, other] = join.arguments;
  const variable = only?.value.kind === Kind.VARIABLE ? only.value.name.value : undefined;
  const hasDefaults = rootField.args.some(({ defaultValue }) => defaultValue !== undefined);
  // `field(ids: $key)` is most joins, and needs no evaluating.
  if (only && !other && !hasDefaults && variable !== undefined && variable === uses[0]?.variable) {
    const name = only.name.value;
    return (_run, variables) => ({ [name]: variables[variable] });
  }
  const node = { ...fieldNode(rootField.name), arguments: join.arguments };
  return (run, variables) => getArgumentValues(rootField, node, run.scopeWith(variables));
});
