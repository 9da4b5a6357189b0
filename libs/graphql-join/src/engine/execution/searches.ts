import { memoize2 } from '@graphql-tools/utils';
import { Kind, OperationTypeNode, print, type ValueNode } from 'graphql';
import { NO_FILTER } from '../../language/filter/filter-inputs.js';
import type { Filter } from '../../language/filter/filter.js';
import { valueOfLiteral, variablesOf } from '../../language/graphql-versions.js';
import { fieldNode, isLong, nameNode } from '../../language/nodes.js';
import type { Call } from '../fetch/call.js';
import type { RequestState } from '../fetch/request-state.js';
import { Search } from '../fetch/search.js';
import type { Condition } from '../match/found-keys.js';
import { badUserInput } from '../match/replace-filters.js';
import { tokenOfAll, type Token } from '../match/tokens.js';
import type { FieldPlan, OperationPlan } from '../plan/operation-plan.js';
import { walk } from '../plan/walk.js';
import type { Args } from '../values/arguments.js';
import { limitExceeded } from '../values/error-codes.js';
import { Failure } from '../values/failure.js';
import type { MaybePromise } from '../values/maybe-promise.js';
import { isSameValue } from '../values/objects.js';
import { withoutPath } from '../values/present.js';
import { toError } from '../values/to-error.js';
import { CacheHints } from './cache-hints.js';

/** A search that has started. */
export class Searching {
  result: MaybePromise<Condition | Error> = new Error('The search has not started.');
  readonly inner = new Set<Searching>();

  constructor(
    readonly value: unknown,
    /** How many filters it is inside of, itself included. */
    readonly depth: number,
  ) {}

  waitsFor(other: Searching, seen = new Set<Searching>()): boolean {
    if (seen.has(this)) return false;
    seen.add(this);
    return this === other || [...this.inner].some((each) => each.waitsFor(other, seen));
  }
}

type WithoutFilters = (call: Call, args: Args, outer: Searching) => MaybePromise<Args | Error>;

/** The node has the client's literal, whose digits and left-out defaults are then kept. */
const planOf = memoize2((filter: Filter, written: ValueNode | Filter): FieldPlan => {
  const { fieldName, search } = filter;
  const name = nameNode(fieldName);
  const args = 'kind' in written ? [{ kind: Kind.ARGUMENT, name, value: written } as const] : [];
  const nodes = [{ ...fieldNode(fieldName), arguments: args }];
  return { responseKey: fieldName, field: search.field, nodes, listDepth: 1, joinDepth: 0 };
});

/** What is prepared for a field's plan belongs to one operation. */
const ownPlanOf = memoize2((_operation: OperationPlan, plan: FieldPlan) => ({ ...plan }));

/** The searches of one operation. Equal filters share one. */
export class Searches {
  private readonly started = new Map<Token, Searching[]>();
  private literals?: (readonly [Token, ValueNode])[];

  constructor(
    private readonly request: RequestState,
    private readonly plan: OperationPlan,
    private readonly withoutFilters: WithoutFilters,
  ) {}

  /** It never throws or rejects. */
  find(filter: Filter, value: unknown, outer?: Searching): MaybePromise<Condition | Error> {
    const { operation } = this.plan.facts.operation;
    if (operation !== OperationTypeNode.QUERY) {
      return badUserInput(
        `The filter "${filter.fieldName}" cannot be used in a ${operation}, as its search is a step of its own. Find the keys with a query, and pass those.`,
      );
    }
    const token = tokenOfAll([filter.coordinate, value]);
    const alike = this.started.get(token) ?? [];
    const known = alike.find((each) => isSameValue(each.value, value));
    if (known && outer && known.waitsFor(outer)) {
      return limitExceeded(`The search of the filter "${filter.coordinate}" needs its own result.`);
    }
    const searching = known ?? new Searching(value, (outer?.depth ?? 0) + 1);
    outer?.inner.add(searching);
    if (!known) {
      this.started.set(token, [...alike, searching]);
      // It starts once its result can be waited for.
      searching.result = Promise.resolve()
        .then(() => this.run(filter, searching, token))
        .catch(ownError)
        .then((result) => (searching.result = result));
    }
    return searching.result;
  }

  private async run(filter: Filter, searching: Searching, token: Token): Promise<Condition> {
    const { request } = this;
    request.budget.countPosition(searching);
    const plan = ownPlanOf(this.plan, planOf(filter, this.literalOf(token) ?? filter));
    const hints = new CacheHints(request);
    const search = new Search(request, plan, filter, hints.collectFrom(request.info), (...call) =>
      this.withoutFilters(...call, searching),
    );
    const keys = await search.find(searching.value);
    hints.applyToResponse();
    request.budget.hold(keys.size);
    const condition = keys.condition();
    if (request.graph.planner.filters.depthIn(condition.fields, filter.type) === NO_FILTER)
      return condition;
    throw new Error(
      `A request variable in the condition of "${filter.coordinate}" has a filter of its own.`,
    );
  }

  private literalOf(token: Token): ValueNode | undefined {
    const variables = variablesOf(this.request.info);
    this.literals ??= (this.plan.filtered?.places.literals ?? []).map(({ filter, node, type }) => [
      tokenOfAll([filter.coordinate, valueOfLiteral(node, type, variables)]),
      node,
    ]);
    const nodes = this.literals.filter(([each]) => each === token).map(([, node]) => node);
    if (new Set(nodes.map(longNumbersOf)).size <= 1) return nodes.at(-1);
    throw badUserInput(
      'Two filters differ only in digits that a JavaScript number loses. Send those numbers as strings, or in two queries.',
    );
  }
}

/** The filtered field gets the error at its own path, and not at one inside the search. */
function ownError(thrown: unknown): Error {
  return withoutPath(thrown instanceof Failure ? thrown.error : toError(thrown));
}

function longNumbersOf(literal: ValueNode): string {
  const numbers: string[] = [];
  walk(literal, (node) => void (isLong(node) && numbers.push(print(node))));
  return numbers.sort().join();
}
