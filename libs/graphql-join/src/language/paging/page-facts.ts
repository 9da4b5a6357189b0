import { getNamedType, isLeafType, isRequiredArgument, type GraphQLNamedType } from 'graphql';
import { fieldsOf, isList, type Field } from '../value-path.js';
import { plainName, type PagingArguments } from './paging-arguments.js';

/** Something that a wrapper says about its page, as `pageInfo.hasNextPage` does. */
export interface PageFact {
  /** Which field on the way to the rows gives the wrapper. The first is 0. */
  readonly step: number;
  /** The fields from the wrapper to the value. */
  readonly path: readonly string[];
  /** Set on a total that counts pages, and not rows. */
  readonly countsPages?: boolean;
  /** Set on a cursor that the last page may have too. */
  readonly isInconclusive?: boolean;
}

export interface PageFacts {
  /** A boolean, or the number of the next page or row. */
  readonly hasNextPage?: PageFact;
  /** Without `hasNextPage`, there is a next page as long as this is not null. */
  readonly nextCursor?: PageFact;
  readonly total?: PageFact;
}

const HOLDER = /^(page|paging|pagination|paginator)?(info|meta|metadata)?$/;
const HAS_NEXT_PAGE =
  /^(has(nextpage|next|more(pages|items|results|rows|records|data)?)|istruncated)$/;
const NEXT_POSITION = /^next(page|offset)?$/;
const NEXT_CURSOR = /^(next(cursor|token|pagetoken|pagecursor)|continuation(token)?)$/;
const LAST_CURSOR = /^(endcursor|cursor|after)$/;
const TOTAL = /^(total(count|items|rows|records|results|elements|docs|entries)|itemscount)$/;
const PAGE_COUNT = /^(totalpages|pages?count|lastpage|pages)$/;

/** A cart has a `total` too, so these count only on a field that pages, or a bare wrapper. */
const VAGUE_TOTAL = /^(total|count)$/;

/** `rows` is the wrapper's field that leads to the rows. `takes` is what the list is paged by. */
export function pageFactsOf(
  wrapper: GraphQLNamedType,
  rows: Field,
  step: number,
  takes: PagingArguments | undefined,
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
  const nextCursor = find(NEXT_CURSOR) ?? (hasNextPage && lastCursor);
  const total = isEntity
    ? undefined
    : (find(TOTAL) ?? (takes || isBare ? find(VAGUE_TOTAL, 'Int') : undefined));
  if (hasNextPage || nextCursor || total || !takes || isEntity) {
    return { hasNextPage, nextCursor, total };
  }

  // Weaker signs count only on a field that pages, and has no better one.
  if (lastCursor && takes.cursors[0])
    return { nextCursor: { ...lastCursor, isInconclusive: true } };
  const name = plainName(rows.name);
  const namedTotal = find(new RegExp(`^(total${name}(count)?|${name}(count|total))$`), 'Int');
  if (namedTotal) return { total: namedTotal };
  if (!takes.pageNumber && !takes.offset) return {};
  const pageCount = find(PAGE_COUNT, 'Int');
  return pageCount
    ? { total: { ...pageCount, countsPages: true } }
    : { hasNextPage: find(NEXT_POSITION, 'Int') };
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
