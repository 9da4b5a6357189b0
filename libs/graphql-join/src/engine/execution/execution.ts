import { memoize2 } from '@graphql-tools/utils';
import {
  type FieldNode,
  type GraphQLInputType,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
} from 'graphql';
import { coerceOrThrow, variablesOf } from '../../language/graphql-versions.js';
import type { Join } from '../../language/join.js';
import { Budget } from '../fetch/budget.js';
import type { Graph } from '../fetch/graph.js';
import type { RequestState } from '../fetch/request-state.js';
import { Semaphore } from '../fetch/semaphore.js';
import type { Upstream } from '../fetch/upstream.js';
import type { KeyGroup } from '../match/key-groups.js';
import type { Parent } from '../match/parents.js';
import type { FieldPlan, OperationPlan } from '../plan/operation-plan.js';
import { UpstreamPlan } from '../plan/upstream-plan.js';
import type { Args } from '../values/arguments.js';
import { limitExceeded } from '../values/error-codes.js';
import { CacheHints } from './cache-hints.js';
import type { Copy } from './copy-leaf.js';
import { EarlyRun } from './early-run.js';
import { Filters } from './filters.js';
import type { Results } from './results.js';
import { RootBatch } from './root-batch.js';
import { SideChannel, sideChannelOf } from './side-channel.js';
import { SideErrors } from './side-errors.js';

/** A field at one response path, whatever the list indices on the way. */
export class Position {
  results: Results | undefined = undefined;
  /** The parents that the executor has brought since the last batch. */
  waiting?: { readonly parents: Parent[]; readonly groups: Promise<readonly KeyGroup[]> };
  refusals = 0;
  earlyRun?: EarlyRun;
  copier?: { readonly type: GraphQLOutputType; readonly copy: Copy };

  constructor(
    readonly plan: FieldPlan,
    readonly path: string,
    /** Another field at this path, which another member of a union has. */
    readonly next: Position | undefined,
    readonly cacheHints: CacheHints,
  ) {}
}

const upstreamPlanOf = memoize2(
  (plan: OperationPlan, { upstreams, settings }: Graph) =>
    new UpstreamPlan(plan, upstreams, settings.hasRule),
);

/** The state of one operation, or of one subscription event. Nothing fetched outlives it. */
export class Execution implements RequestState {
  readonly budget: Budget;
  hasRemoteErrors = false;
  readonly plan: OperationPlan;
  readonly upstreamPlan: UpstreamPlan;
  readonly sentVariables: Readonly<Args> | undefined;
  readonly sideErrors: SideErrors;
  readonly channel: SideChannel | undefined;
  readonly filters: Filters | undefined;
  readonly rootBatches = new Map<Upstream, RootBatch>();
  private readonly positions = new Map<string, Position>();
  private readonly positionsByNodes = new Map<readonly FieldNode[], Position>();
  private readonly semaphores = new Map<Upstream, Semaphore>();
  private requestValues?: Map<string, Promise<unknown>>;

  constructor(
    readonly graph: Graph,
    readonly context: unknown,
    readonly info: GraphQLResolveInfo,
  ) {
    this.budget = new Budget(graph.settings.limits);
    // graphql-jit is the one executor that leaves type names out of paths.
    this.plan = graph.planner.plan(info, variablesOf(info), info.path.typename === undefined);
    this.upstreamPlan = upstreamPlanOf(this.plan, graph);
    this.channel = sideChannelOf(context, info.operation);
    this.sentVariables = this.channel?.variables;
    this.sideErrors = new SideErrors(this.channel, this.plan, graph.settings);
    const inputs = graph.planner.filters;
    this.filters = inputs.isEmpty ? undefined : new Filters(this, this.plan, inputs);
  }

  /** Executors pass one `fieldNodes` array for each position, so the path is read only once. */
  positionOf(info: GraphQLResolveInfo, join?: Join): Position {
    let position = this.positionsByNodes.get(info.fieldNodes);
    if (!position) this.positionsByNodes.set(info.fieldNodes, (position = this.find(info, join)));
    return position;
  }

  positionAt(plan: FieldPlan, path: string): Position {
    const first = this.positions.get(path);
    for (let position = first; position; position = position.next)
      if (position.plan === plan) return position;
    const position = new Position(plan, path, first, new CacheHints(this));
    this.positions.set(path, position);
    return position;
  }

  private find(info: GraphQLResolveInfo, join: Join | undefined): Position {
    const path = pathOf(info.path);
    const known = this.positions.get(path);
    if (join && known?.plan.join === join && isSame(known.plan.nodes, info.fieldNodes))
      return known;

    const plan = this.plan.field(
      info.parentType.name,
      this.plan.selections.includedAt(path, info.fieldNodes),
    );
    if (!plan) throw renamedAfterJoining(info);
    return this.positionAt(plan, path);
  }

  checkDepth({ joinDepth }: FieldPlan): void {
    const { maxJoinDepth } = this.graph.settings.limits;
    if (joinDepth <= maxJoinDepth) return;
    throw limitExceeded(
      `The query nests ${joinDepth} ${this.plan.filtered ? 'joins and filters' : 'joins'}, and the limit is ${maxJoinDepth}. Split it into shallower queries.`,
    );
  }

  semaphoreOf(upstream: Upstream): Semaphore {
    let semaphore = this.semaphores.get(upstream);
    if (!semaphore) {
      semaphore = new Semaphore(this.graph.settings.limits.maxConcurrency);
      this.semaphores.set(upstream, semaphore);
    }
    return semaphore;
  }

  requestValue(name: string, type: GraphQLInputType): Promise<unknown> {
    this.requestValues ??= new Map();
    let value = this.requestValues.get(name);
    if (!value) this.requestValues.set(name, (value = this.readRequestValue(name, type)));
    return value;
  }

  private async readRequestValue(name: string, type: GraphQLInputType): Promise<unknown> {
    // Null and not absent, as an absent value would drop a filter, such as the tenant's.
    const value = (await this.graph.settings.variables[name]?.from(this.context)) ?? null;
    return coerceOrThrow(value, type, () => {
      const problem = value === null ? 'no value' : 'a value of another type';
      throw new Error(
        `The request has ${problem} for the join variable "$${name}: ${String(type)}".`,
      );
    });
  }
}

export function pathOf({ prev, key }: GraphQLResolveInfo['path']): string {
  if (!prev) return String(key);
  return typeof key === 'number' ? pathOf(prev) : `${pathOf(prev)}.${key}`;
}

function isSame(a: readonly FieldNode[], b: readonly FieldNode[]): boolean {
  return a.length === b.length && a.every((node, index) => node === b[index]);
}

function renamedAfterJoining({ parentType, fieldName }: GraphQLResolveInfo): Error {
  return new Error(
    `"${parentType.name}.${fieldName}" was renamed after the joins were added. Put renaming transforms before the join.`,
  );
}
