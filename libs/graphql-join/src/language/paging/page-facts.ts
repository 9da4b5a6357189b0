import { getNamedType, isLeafType, isRequiredArgument, type GraphQLNamedType } from 'graphql';
import { fieldsOf, isList, type Field } from '../value-path.js';
import { plainName } from './paging-arguments.js';

/** Something that a wrapper says about its page, as `pageInfo.hasNextPage` does. */
export interface PageFact {
  /** Which field on the way to the rows gives the wrapper. The first is 0. */
  readonly step: number;
  /** The fields from the wrapper to the value. */
  readonly path: readonly string[];
}

export interface PageFacts {
  readonly hasNextPage?: PageFact;
  /** Without `hasNextPage`, there is a next page as long as this is not null. */
  readonly nextCursor?: PageFact;
  readonly total?: PageFact;
}

const HOLDER = /^(pageinfo|paginatorinfo|pagination|paging|page|meta|metadata)$/;
const HAS_NEXT_PAGE = /^has(nextpage|next|more|morepages|moreitems)$/;
const NEXT_CURSOR = /^next(cursor|token|pagetoken|pagecursor)$/;
const LAST_CURSOR = /^(endcursor|cursor|after)$/;
const TOTAL = /^(total(count|items|rows|records|results|elements|docs|entries)|itemscount)$/;

/** A cart has a `total` too, so these count only on a field that pages, or a bare wrapper. */
const VAGUE_TOTAL = /^(total|count)$/;

/** `rows` is the wrapper's field that leads to the rows. */
export function pageFactsOf(
  wrapper: GraphQLNamedType,
  rows: Field,
  step: number,
  isPaged: boolean,
): PageFacts {
  const leaves = leavesOf(wrapper, []);
  const find = (name: RegExp, ...types: string[]): PageFact | undefined => {
    const leaf = leaves.find(
      ({ field }) =>
        name.test(plainName(field.name)) &&
        (types.length === 0 || types.includes(getNamedType(field.type).name)),
    );
    return leaf && { step, path: leaf.path };
  };

  const hasNextPage = find(HAS_NEXT_PAGE, 'Boolean');
  const hasEdgeCursors = isList(rows.type) && fieldsOf(getNamedType(rows.type)).cursor;
  const lastCursor =
    find(LAST_CURSOR) ?? (hasEdgeCursors ? { step, path: [rows.name, 'cursor'] } : undefined);
  const isBare = Object.keys(fieldsOf(wrapper)).length === 2;
  const isEntity = fieldsOf(wrapper).id !== undefined;
  return {
    hasNextPage,
    nextCursor: find(NEXT_CURSOR) ?? (hasNextPage && lastCursor),
    total: isEntity
      ? undefined
      : (find(TOTAL) ?? (isPaged || isBare ? find(VAGUE_TOTAL, 'Int') : undefined)),
  };
}

/** The single scalars of a wrapper and of its `pageInfo` or the like. */
function leavesOf(
  type: GraphQLNamedType,
  above: readonly string[],
): { field: Field; path: string[] }[] {
  return Object.values(fieldsOf(type)).flatMap((field) => {
    if (isList(field.type) || field.args.some(isRequiredArgument)) return [];
    const [inner, path] = [getNamedType(field.type), [...above, field.name]];
    if (isLeafType(inner)) return [{ field, path }];
    const isHolder = above.length < 2 && HOLDER.test(plainName(field.name));
    return isHolder ? leavesOf(inner, path) : [];
  });
}
