import { OperationTypeNode, getArgumentValues, type FieldNode } from 'graphql';
import type { Join } from '../../language/join.js';
import { fieldNode } from '../../language/nodes.js';
import { CacheHints } from '../cache-hints.js';
import { Call } from '../call.js';
import type { Execution, Place } from '../execution.js';
import type { FieldPlan } from '../plan/operation-plan.js';
import type { Reading } from '../read-fields.js';
import type { Args, Upstream } from '../upstream.js';

/** One join at one place, for one batch of parents. */
export class JoinRun {
  readonly plan: FieldPlan;
  readonly reading: Reading;
  readonly upstream: Upstream;
  readonly call: Call;
  readonly batchSize: number;
  /** The parameters and request variables, which are the same for all parents. */
  readonly variables: Args;
  private readonly rootNode: FieldNode;

  constructor(
    readonly execution: Execution,
    place: Place,
    readonly join: Join,
  ) {
    const { graph, context } = execution;
    const { upstreams, settings } = graph;
    const { plan } = place;
    this.plan = plan;
    place.cacheHints ??= new CacheHints();
    this.reading = { graph, context, info: place.cacheHints.collectFrom(execution.info) };
    this.upstream = upstreams.upstreamOfRootField(OperationTypeNode.QUERY, join.rootField.name);
    this.call = this.callFor(false);
    this.batchSize = join.maxBatchSize ?? settings.limits.maxBatchSize;
    this.rootNode = { ...fieldNode(join.rootField.name), arguments: join.arguments };
    const [node] = plan.nodes;
    this.variables = node ? getArgumentValues(join.field, node, execution.info.variableValues) : {};
  }

  async readRequestVariables(): Promise<void> {
    for (const [name, type] of this.join.requestVariables) {
      this.variables[name] = await this.execution.requestValue(name, type);
    }
  }

  callFor(keysOnly: boolean): Call {
    const { execution, plan, join, upstream } = this;
    const subquery = execution.subqueries.ofJoin(plan, join, upstream, keysOnly);
    return new Call(execution, upstream, subquery, this.reading.info, join);
  }

  /** The root field's arguments, given the variables that hold parent values. */
  argumentsWith(parentVariables: Args): Args {
    return getArgumentValues(this.join.rootField, this.rootNode, this.scopeWith(parentVariables));
  }

  scopeWith(parentVariables: Args): Args {
    // Without a prototype, a parameter named `constructor` that was left out stays absent.
    const scope: Args = { __proto__: null };
    return Object.assign(scope, this.variables, parentVariables);
  }
}
