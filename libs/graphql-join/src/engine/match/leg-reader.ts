import { memoize1 } from '@graphql-tools/utils';
import {
  Kind,
  getNamedType,
  isCompositeType,
  type FieldNode,
  type GraphQLNamedType,
  type SelectionNode,
} from 'graphql';
import { argumentsOf, variablesOf } from '../../language/graphql-versions.js';
import type { Leg, Step } from '../../language/join.js';
import { responseKeyOf } from '../../language/nodes.js';
import type { PageFact } from '../../language/paging/page-facts.js';
import { objectTypesOf } from '../../language/value-path.js';
import { factNode } from '../plan/join-selection.js';
import { ruledFieldFailed } from '../values/error-codes.js';
import { Failure, type PathKey } from '../values/failure.js';
import { all, andThen, type MaybePromise } from '../values/maybe-promise.js';
import { firstError, listDepthOf, notAList } from '../values/nested-lists.js';
import { isArray, isObject } from '../values/objects.js';
import { hasErrors } from '../values/present.js';
import type { JoinPlan, ReadContext } from './context.js';
import { byType, fieldReader, leafReader, type Read } from './field-readers.js';
import { limitIn } from './page-arguments.js';
import { endOf, type ListPage } from './page-end.js';

/** A step, with its node in the sub-query and the type that has its field. */
interface PlannedStep extends Step {
  readonly owner?: GraphQLNamedType;
}

/** A leg's context can also report that a list in a row was cut, as nothing reads on in those. */
export interface LegContext extends ReadContext {
  truncated(leg: Leg): Error;
}

/** Follows the fields of one leg, through their resolvers. It never throws or rejects. */
export class LegReader {
  readonly listDepth: number;
  private readonly reads: readonly Read[];
  private readonly factsStep: number | undefined;
  private readonly facts: readonly Read[];

  constructor(
    plan: JoinPlan,
    private readonly leg: Leg,
    private readonly steps: readonly PlannedStep[],
  ) {
    this.listDepth = steps.reduce((depth, { field }) => depth + listDepthOf(field.type), 0);
    this.reads = steps.map((step) => stepReader(plan, step));
    const facts = [leg.paging?.hasNextPage, leg.paging?.nextCursor, leg.paging?.total];
    this.factsStep = facts.find((fact) => fact)?.step;
    this.facts = facts.map((fact) => factReader(plan, steps, fact));
  }

  /** Goes on from the value of the leg's field at `index`. */
  pageFrom(value: unknown, context: ReadContext, index = 0): MaybePromise<ListPage> {
    const read = this.reads[index + 1];
    if (!read) return { list: value ?? null };
    const page = andThen(read(value, context), (next) => this.pageFrom(next, context, index + 1));
    if (index !== this.factsStep || !isObject(value) || value instanceof Error) return page;
    return andThen(page, ({ list }) =>
      andThen(all(this.facts.map((fact) => fact(value, context))), (facts) => {
        const [hasNextPage, nextCursor, total] = facts;
        const error = list instanceof Error ? list : firstError(facts, 1);
        return { list: error ?? list, hasNextPage, nextCursor, total };
      }),
    );
  }

  /** The leg's value on an object that has its first field. A list that may be cut is an error. */
  readFrom(object: unknown, context: LegContext): MaybePromise<unknown> {
    const { paging } = this.leg;
    const page = andThen(this.reads[0]?.(object, context), (value) =>
      this.pageFrom(value, context),
    );
    return andThen(page, (read) => {
      if (!paging || !isArray(read.list)) return read.list;
      const args = this.steps.map(({ field, node }) =>
        argumentsOf(field, node, variablesOf(context.info)),
      );
      const isEnough = read.list.length >= limitIn(args, paging);
      return isEnough || endOf(read, args, paging) === 'whole'
        ? read.list
        : context.truncated(this.leg);
    });
  }
}

export const legReadersOf = memoize1((plan: JoinPlan) => {
  let selections = plan.subquery.root.selections;
  let owner: GraphQLNamedType | undefined;
  const planned = (step: Step): PlannedStep => {
    const node = (owner && nodeIn(selections, step.field.name)) ?? step.node;
    const result = { ...step, node, owner };
    if (owner) selections = node.selectionSet?.selections;
    owner = getNamedType(step.field.type);
    return result;
  };
  const readerOf = (leg: Leg): LegReader => new LegReader(plan, leg, leg.steps.map(planned));
  const [first, ...toRows] = plan.join.route.map(readerOf);
  if (!first) throw new Error(`"${plan.join.coordinate}" has no root field.`);
  return { first, toRows, pick: plan.join.pick.map(readerOf) };
});

/** Reads the legs from each item of a value, which makes it as many lists deeper as they are. */
export function readLegs(
  legs: readonly LegReader[],
  value: unknown,
  listDepth: number,
  context: LegContext,
): MaybePromise<unknown> {
  const [leg] = legs;
  if (!leg) return value;
  const rest = legs.slice(1);
  const visit = (item: unknown, depth: number): MaybePromise<unknown> => {
    if (item === null || item === undefined) return null;
    if (depth > 0 && isArray(item)) return all(item.map((inner) => visit(inner, depth - 1)));
    if (depth > 0 && !(item instanceof Error)) return notAList();
    return andThen(leg.readFrom(item, context), (next) =>
      readLegs(rest, next, leg.listDepth, context),
    );
  };
  return visit(value, listDepth);
}

function nodeIn(selections: readonly SelectionNode[] = [], name: string): FieldNode | undefined {
  return selections
    .filter((node) => node.kind === Kind.FIELD)
    .find((node) => responseKeyOf(node) === name);
}

function stepReader({ graph, upstream }: JoinPlan, { field, node, owner }: PlannedStep): Read {
  // The root field's value comes from the call.
  if (!owner) return (value) => value;
  const { name, type } = field;
  const errorDepth = isCompositeType(getNamedType(type)) ? listDepthOf(type) : 0;
  const read = byType(graph, owner, (typeName): Read => {
    const resolve = fieldReader(graph, typeName, node).read;
    if (upstream.kind !== 'remote' || graph.settings.hasRule?.(typeName, name)) return resolve;
    // The resolver would give an error a path in the response, where this field has none.
    return (object, context) => {
      const raw = isObject(object) ? object[name] : undefined;
      return hasErrors(raw, errorDepth) ? raw : resolve(object, context);
    };
  });
  const hasRule =
    isCompositeType(owner) &&
    objectTypesOf(graph.upstreams.schema, owner).some((each) =>
      graph.settings.hasRule?.(each.name, name),
    );
  return (object, context) => {
    if (object === null || object === undefined) return null;
    if (!(object instanceof Failure))
      return object instanceof Error ? object : read(object, context);
    // The object is lost, so the field's rules cannot say whether the client may see why.
    return hasRule && object.below.includes(name) ? ruledFieldFailed() : past(object, name);
  };
}

/** A client does not see the field, so it is no part of the path to what failed. */
function past({ error, below, isCollateral, companions }: Failure, name: string): Failure {
  const without = (path: readonly PathKey[]): PathKey[] => {
    const at = path.findIndex((key) => typeof key === 'string');
    return path[at] === name ? path.toSpliced(at, 1) : [];
  };
  const others = companions && {
    sink: companions.sink,
    errors: companions.errors.map((each) => ({ error: each.error, path: without(each.path) })),
  };
  return new Failure(error, without(below), isCollateral, others);
}

function factReader({ graph }: JoinPlan, steps: readonly Step[], fact?: PageFact): Read {
  const wrapper = fact && getNamedType(steps[fact.step]?.field.type);
  if (!fact || !wrapper) return () => undefined;
  return byType(graph, wrapper, (typeName) => leafReader(graph, typeName, factNode(fact)));
}
