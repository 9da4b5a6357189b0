import { memoize1 } from '@graphql-tools/utils';
import { assertNamedType, isNonNullType, type GraphQLResolveInfo } from 'graphql';
import type { Filter } from '../../language/filter/filter.js';
import type { RowLayout } from '../../language/join.js';
import type { JoinPlan } from '../match/context.js';
import { leafReader, perType } from '../match/field-readers.js';
import { FoundKeys, type RowKeys } from '../match/found-keys.js';
import { typesOf } from '../match/parents.js';
import { routeArguments } from '../match/route-arguments.js';
import type { FieldPlan } from '../plan/operation-plan.js';
import type { Args } from '../values/arguments.js';
import { limitExceeded, stacklessError } from '../values/error-codes.js';
import type { ErrorSink } from '../values/failure.js';
import { all, type MaybePromise } from '../values/maybe-promise.js';
import { copyOf } from '../values/objects.js';
import { Call } from './call.js';
import { JoinRun } from './join-run.js';
import { rowsOfPage, type Page } from './page-fetcher.js';
import { Pager } from './pager.js';
import type { RequestState } from './request-state.js';
import type { Sent } from './send.js';

/** Replaces the filters inside the one that a call searches for. */
type WithoutFilters = (call: Call, args: Args) => MaybePromise<Args | Error>;

/** A search fails on any error, so there is none to show beside it. */
const NO_SINK: ErrorSink = {
  reachesClient: false,
  add: () => undefined,
  addUnlessShown: () => undefined,
  screen: (error) => error,
};

/** Under a `not`, a key that is missing widens the result. So no part of a failed reply is used. */
class SearchCall extends Call {
  constructor(
    { request, joinPlan, readContext, join }: JoinRun,
    private readonly replace: WithoutFilters,
  ) {
    super(request, joinPlan.upstream, joinPlan.subquery, readContext.info, join);
  }

  override get sideErrors(): ErrorSink {
    return NO_SINK;
  }

  override withoutFilters(args: Args): MaybePromise<Args | Error> {
    return this.replace(this, args);
  }

  override async send(argSets: readonly Args[]): Promise<Sent> {
    const sent = await super.send(argSets);
    const [error] = sent.errors;
    return error ? { ...sent, values: [error] } : sent;
  }

  /** An exception filter or an interceptor can make a failure look like a search with no rows. */
  override async authorise(args: Args, fetch: (args: Args) => Promise<unknown>): Promise<unknown> {
    const fetched: unknown[] = [];
    const value = await super.authorise(args, async (allowed) => {
      fetched.push(await fetch(allowed));
      return fetched.at(-1);
    });
    const { name, type } = this.join.rootField;
    const isWithheld = value == null && (fetched.length === 0 || isNonNullType(type));
    return (
      [value, fetched.at(-1)].find((each) => each instanceof Error) ??
      (isWithheld ? stacklessError(`The filter got no answer from "${name}".`) : value)
    );
  }
}

const keyReadersOf = memoize1(({ graph, keys, join }: JoinPlan) =>
  perType((typeName) => {
    const { rows } = join;
    return (rows?.keysByType.get(typeName) ?? []).map((pair) => ({
      key: pair.parent,
      read: rows && leafReader(graph, typeName, keys.childKey(rows, pair)),
    }));
  }),
);

/** One filter's search for one value: a join with no parents, of whose rows only the keys are kept. */
export class Search extends JoinRun {
  override readonly call: Call;

  constructor(
    request: RequestState,
    plan: FieldPlan,
    private readonly filter: Filter,
    info: GraphQLResolveInfo,
    withoutFilters: WithoutFilters,
  ) {
    super(request, plan, filter.search, info);
    this.call = new SearchCall(this, withoutFilters);
  }

  /** Rejects unless it has all the keys that there are. */
  async find(value: unknown): Promise<FoundKeys> {
    const { filter } = this;
    const { maxFilterKeys } = this.request.graph.settings.limits;
    await this.readRequestVariables();
    const found = new FoundKeys(filter, { ...this.variables });
    this.variables[filter.fieldName] = copyOf(value);

    const args = routeArguments(this, {});
    const reading = { args, keyCount: 0, isShared: false, isAlone: true };
    await new Pager(this, 1).read(reading, async (page) => {
      for (const row of await this.keysIn(page, filter.search.rows)) found.add(row);
      if (found.size <= maxFilterKeys) return false;
      throw limitExceeded(
        `The filter "${filter.fieldName}" matches more than ${maxFilterKeys} keys. Make it narrower.`,
      );
    });
    return found;
  }

  private async keysIn(page: Page, { typeName }: RowLayout): Promise<RowKeys[]> {
    const { joinPlan, readContext } = this;
    const { graph } = joinPlan;
    const rows = await rowsOfPage(joinPlan, page);
    const type = assertNamedType(graph.schema.getType(typeName));
    const typeAt = await typesOf(graph, readContext, type, rows);

    const readers = rows.map((_, at) => keyReadersOf(joinPlan)(orThrow(typeAt(at))));
    const values = await all(
      readers.map((own, at) => all(own.map(({ read }) => read?.(rows[at], readContext)))),
    );
    return readers.map(
      (own, at) => new Map(own.map(({ key }, column) => [key, orThrow(values[at]?.[column])])),
    );
  }
}

function orThrow<Value>(value: Value | Error): Value {
  if (value instanceof Error) throw value;
  return value;
}
