import { type GraphQLResolveInfo, type VariableDefinitionNode } from 'graphql';
import { NO_FILTER, type FilterInputs } from '../../language/filter/filter-inputs.js';
import type { Filter } from '../../language/filter/filter.js';
import { valueOfLiteral, variablesOf } from '../../language/graphql-versions.js';
import type { RequestFilters, RequestState } from '../fetch/request-state.js';
import type { FilledVariable, UpstreamCall } from '../fetch/upstream.js';
import { replaceFilters, type ConditionOf } from '../match/replace-filters.js';
import type { OwnVariable } from '../plan/assemble-document.js';
import { placeOf, type Place, type WrittenValue } from '../plan/filtered-arguments.js';
import type { OperationPlan } from '../plan/operation-plan.js';
import { withoutFieldsUsing } from '../plan/unsent-fields.js';
import { INNER_VARIABLES, type Args } from '../values/arguments.js';
import { limitExceeded } from '../values/error-codes.js';
import { all, andThen, type MaybePromise } from '../values/maybe-promise.js';
import { isPlainObject, mapValues } from '../values/objects.js';
import { toError } from '../values/to-error.js';
import { Searches, type Searching } from './searches.js';

interface Replacing {
  /** The search whose arguments these are. */
  readonly outer?: Searching;
  /** The result stays until the operation ends. */
  readonly isKept?: boolean;
}

/** Replaces the filters of one operation by what their searches find. No method throws or rejects. */
export class Filters implements RequestFilters {
  private searches?: Searches;
  private readonly filling = new Map<string, MaybePromise<unknown>>();
  private readonly filled = new Map<string, unknown>();
  private readonly failures = new Set<string>();

  constructor(
    private readonly request: RequestState,
    private readonly plan: OperationPlan,
    private readonly inputs: FilterInputs<Filter>,
  ) {}

  get areWritten(): boolean {
    return this.plan.filtered !== undefined;
  }

  /** The arguments without their filters. They are the same object if they have none. */
  replaceIn(
    args: Args,
    inputs: readonly OwnVariable[],
    replacing: Replacing = {},
  ): MaybePromise<Args | Error> {
    const filtered = inputs.filter(
      ({ name, type }) => this.inputs.depthIn(args[name], type) !== NO_FILTER,
    );
    if (filtered.length === 0) return args;
    const values = filtered.map((input) =>
      this.replace(args[input.name], placeOf(input), replacing),
    );
    return andThen(all(values), (settled): Args | Error => {
      const own = { ...args };
      filtered.forEach(({ name }, at) => {
        if (settled[at] === undefined) delete own[name];
        else own[name] = settled[at];
      });
      return settled.find((each) => each instanceof Error) ?? own;
    });
  }

  forCall(call: UpstreamCall, args: Args, outer?: Searching): MaybePromise<Args | Error> {
    const { root, dependencies } = call.subquery;
    const given = args[INNER_VARIABLES];
    const parts = [
      this.replaceIn(args, root.field.args, { outer }),
      given && this.replaceIn(given, root.variables ?? [], { outer }),
    ];
    return andThen(all(parts), ([own = args, inner]) => {
      if (own instanceof Error) return own;
      if (inner instanceof Error) return inner;
      const whole = inner === given ? own : { ...own, [INNER_VARIABLES]: inner };
      return andThen(this.fill(dependencies.clientVariables), () => whole);
    });
  }

  /** Gives a value, or an error, to those of the variables that stand for filtered arguments. */
  fill(definitions: readonly VariableDefinitionNode[] = []): MaybePromise<unknown> {
    const variables = this.plan.filtered?.variables;
    if (!variables) return undefined;
    const pending = definitions.map(({ variable: { name } }) => {
      const written = variables.get(name.value);
      if (written && !this.filling.has(name.value)) {
        this.filling.set(name.value, this.fillOne(name.value, written));
      }
      return this.filling.get(name.value);
    });
    return all(pending);
  }

  variable(name: string): FilledVariable | undefined {
    const written = this.plan.filtered?.variables.get(name);
    if (!written) return undefined;
    const value = this.filled.has(name)
      ? this.filled.get(name)
      : new Error('A filter was not searched before it was needed.');
    return { ...written, value };
  }

  withoutFailed(info: GraphQLResolveInfo): GraphQLResolveInfo {
    const { failures } = this;
    if (failures.size === 0) return info;
    const fieldNodes = info.fieldNodes.map((node) => ({
      ...node,
      selectionSet: node.selectionSet && withoutFieldsUsing(node.selectionSet, failures),
    }));
    const fragments = mapValues(info.fragments, (each) => withoutFieldsUsing(each, failures));
    return { ...info, fieldNodes, fragments };
  }

  private fillOne(name: string, written: WrittenValue): MaybePromise<unknown> {
    const { node, type } = written;
    const variables = variablesOf(this.request.info);
    const given = valueOfLiteral(node, type, variables);
    const replaced =
      given === undefined
        ? new Error(`An argument of type "${String(type)}" has a null where a value is required.`)
        : this.replace(given, written, { isKept: true });
    return andThen(replaced, (value) => {
      this.filling.set(name, undefined);
      this.filled.set(name, value);
      if (value instanceof Error) this.failures.add(name);
      // The object is this execution's own, and every `info` that a resolver gets is made from it.
      else if (value !== undefined) variables[name] = value;
    });
  }

  /** Undefined for an argument that is to be left out. */
  private replace(
    value: unknown,
    { type, isOptional }: Place,
    { outer, isKept }: Replacing,
  ): MaybePromise<unknown> {
    const { budget, graph } = this.request;
    const { maxJoinDepth } = graph.settings.limits;
    const depth = (outer?.depth ?? 0) + this.inputs.depthIn(value, type);
    if (depth > maxJoinDepth) {
      return limitExceeded(`The query nests ${depth} filters, and the limit is ${maxJoinDepth}.`);
    }
    const searches = (this.searches ??= new Searches(this.request, this.plan, (...call) =>
      this.forCall(...call),
    ));

    // A client can name one large result many times, and each is then written out.
    let keyCount = 0;
    const conditionOf: ConditionOf = (filter, inner) =>
      andThen(searches.find(filter, inner, outer), (found) => {
        if (!(found instanceof Error)) keyCount += found.keyCount;
        return found;
      });
    return andThen(replaceFilters(this.inputs, value, type, conditionOf), (replaced) => {
      try {
        budget.hold(keyCount);
        if (!isKept) budget.hold(-keyCount);
      } catch (refusal) {
        return toError(refusal);
      }
      // It had only null filters, and some servers refuse an empty condition.
      const isEmpty = isPlainObject(replaced) && Object.keys(replaced).length === 0;
      return isEmpty && isOptional ? undefined : replaced;
    });
  }
}
