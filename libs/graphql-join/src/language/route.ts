import {
  Kind,
  doTypesOverlap,
  getNamedType,
  isCompositeType,
  visit,
  type FieldNode,
  type GraphQLArgument,
} from 'graphql';
import type { Leg, Step } from './join.js';
import { joinPagingOf, type PagingContext, type WrittenStep } from './paging/join-paging.js';
import { directiveOf, kindOf, type RuleContext } from './rule-context.js';
import { fieldsOf, isList, type Field } from './value-path.js';

export type { WrittenStep };

/** The root field, and the fields that the selection passes through before it reaches any keys. */
export function routeOf(context: RuleContext, rootField: Field): WrittenStep[] {
  const chain: WrittenStep[] = [];
  let step: WrittenStep | undefined = { field: rootField, node: context.node };
  for (; step; step = firstBelow(step)) chain.push(step);
  const kind = kindOf(context);
  const firstList = chain.findIndex(({ field }) => isList(field.type));
  if (kind === 'keyed') return toRows(context, chain, firstList);
  if (kind === 'positional' && firstList >= 0) return chain.slice(0, firstList + 1);

  // Without keys, a selection is there only to give arguments. `@pick` says the rest.
  const inReach = firstList < 0 ? chain : chain.slice(0, firstList + 1);
  const last = inReach.findLastIndex(({ node }) => node.arguments?.length);
  return chain.slice(0, Math.max(last, 0) + 1);
}

function firstBelow({ field, node }: WrittenStep): WrittenStep | undefined {
  const [first] = node.selectionSet?.selections ?? [];
  if (first?.kind !== Kind.FIELD) return undefined;
  const below = fieldsOf(getNamedType(field.type))[first.name.value];
  return below && { field: below, node: first };
}

function toRows(context: RuleContext, chain: WrittenStep[], firstList: number): WrittenStep[] {
  const wanted = getNamedType(context.field.type);
  const pick = directiveOf(context, 'pick')?.arguments?.[0]?.value;
  const picked = pick?.kind === Kind.STRING ? pick.value.split('.')[0] : undefined;

  const isEnd = ({ field }: WrittenStep, index: number): boolean => {
    const [type, next] = [getNamedType(field.type), chain[index + 1]];
    if (!next || !isCompositeType(getNamedType(next.field.type))) return true;
    const sawList = firstList >= 0 && index >= firstList;
    if (pick) return sawList && !isEdgeOf(field, next.field, picked);
    const isWanted =
      isCompositeType(type) &&
      isCompositeType(wanted) &&
      doTypesOverlap(context.schema, type, wanted);
    return isWanted && (sawList || !next.node.arguments?.length);
  };
  return chain.slice(0, chain.findIndex(isEnd) + 1);
}

/** In `edges { node { … } }` the rows are the edges, unless the path starts at a field of `node`. */
function isEdgeOf(edges: Field, node: Field, picked = ''): boolean {
  const has = ({ type }: Field): boolean => picked in fieldsOf(getNamedType(type));
  return node.name === 'node' && !has(edges) && has(node);
}

/** Cuts a way at each list, and finds how that list pages. `bound` has the nodes to send. */
export function legsOf(
  written: readonly WrittenStep[],
  bound: readonly FieldNode[],
  first: PagingContext | undefined,
): Leg[] {
  const legs: Leg[] = [];
  for (let start = 0, end = 1; end <= written.length; end++) {
    const part = written.slice(start, end);
    if (end < written.length && !part.some(({ field }) => isList(field.type))) continue;
    const isFirst = first !== undefined && start === 0;
    const paging = joinPagingOf(part, isFirst ? first : {});
    const moved = isFirst ? [paging?.cursor ?? paging?.offset ?? paging?.pageNumber] : [];
    const steps = part.map(({ field, node: asWritten }, index): Step => {
      const node = bound[start + index] ?? asWritten;
      const isVarying = (argument: GraphQLArgument): boolean =>
        hasVariable(node, argument) ||
        moved.some((each) => each?.step === index && each.path[0] === argument);
      return { field, node, varying: isFirst && index === 0 ? [] : field.args.filter(isVarying) };
    });
    legs.push({ steps, paging });
    start = end;
  }
  return legs;
}

function hasVariable(node: FieldNode, { name }: GraphQLArgument): boolean {
  const argument = node.arguments?.find((each) => each.name.value === name);
  let found = false;
  if (argument) visit(argument, { Variable: () => void (found = true) });
  return found;
}
