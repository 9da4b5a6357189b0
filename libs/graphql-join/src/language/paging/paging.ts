import { getNamedType, type GraphQLNamedType } from 'graphql';
import { fieldsOf, isList, type Field } from '../value-path.js';
import { pageFactsOf, type PageFacts } from './page-facts.js';
import {
  pagingArgumentsOf,
  type PagingArgument,
  type PagingArguments,
} from './paging-arguments.js';

/** How a list pages, as far as the schema tells. A list that does not page has no part of it. */
export interface Paging extends PageFacts {
  /** Such as `first` and `last`. One with a default comes first. */
  readonly sizes: readonly PagingArgument[];
  /** The page size of a call that sets none. */
  readonly defaultSize?: number;
  /** Present only with a `nextCursor` to pass to it. */
  readonly cursor?: PagingArgument;
  readonly offset?: PagingArgument;
  /** Its default tells whether pages count from 0 or from 1. Without one, page 1 does. */
  readonly pageNumber?: PagingArgument;
}

/**
 * How the first list on the way down from a field pages. `wrappers` names the fields below it, as in
 * `['edges', 'node']`.
 */
export function pagingOf(field: Field, wrappers: readonly string[] = []): Paging {
  const fields = [field];
  let last = field;
  for (const name of wrappers) {
    const next = isList(last.type) ? undefined : fieldsOf(getNamedType(last.type))[name];
    if (!next) break;
    fields.push((last = next));
  }
  if (!isList(last.type)) return { sizes: [] };

  const itemType = getNamedType(last.type);
  const rowType = getNamedType(fieldsOf(itemType).node?.type) ?? itemType;
  const byStep = fields.map((each, step) => pagingArgumentsOf(each, step, rowType));
  const pagedStep = byStep.findLastIndex(
    ({ sizes, offset, pageNumber, cursors }) => sizes[0] ?? offset ?? pageNumber ?? cursors[0],
  );
  const { sizes = [], cursors = [], offset, pageNumber } = byStep[pagedStep] ?? {};
  const facts = factsOf(fields, pagedStep, byStep[pagedStep]);
  const holder = getNamedType(fields.at(-2)?.type);
  if (holder && pagedStep < fields.length - 1 && !isPagedList(holder, last, facts)) {
    return { sizes: [] };
  }
  const withDefault = sizes.find(({ defaultValue }) => Number(defaultValue) > 0);
  const cursor = facts.nextCursor && cursors[0];
  return {
    ...facts,
    sizes: withDefault ? [withDefault, ...sizes.filter((size) => size !== withDefault)] : sizes,
    defaultSize: withDefault && Number(withDefault.defaultValue),
    cursor,
    offset,
    pageNumber,
  };
}

const ROWS = /^(edges|nodes|items|results|data|rows|records|docs|hits)$/;
const ASIDE = /^((user)?errors|warnings|facets|aggregations|suggestions|filters)$/;

/** Paging above a list is not about a search's facets beside its items, or about an entity's tags. */
function isPagedList(holder: GraphQLNamedType, list: Field, facts: PageFacts): boolean {
  if (ROWS.test(list.name)) return true;
  const fields = Object.values(fieldsOf(holder));
  const typeOf = ({ type }: Field): GraphQLNamedType => getNamedType(type);
  const rows = fields.filter(({ name, type }) => ROWS.test(name) && isList(type));
  // A connection may list its nodes once more, under a name of their own.
  const isSameRows = (other: Field): boolean =>
    typeOf(fieldsOf(typeOf(other)).node ?? other) === typeOf(list);
  if (rows.length > 0) return rows.some(isSameRows);
  const isMain = ({ name, type }: Field): boolean => isList(type) && !ASIDE.test(name);
  if (!isMain(list) && fields.some(isMain)) return false;
  return !fieldsOf(holder).id || Object.keys(facts).length > 0;
}

/**
 * From the nearest wrapper that has any. One above the field that pages is about other rows, unless
 * that field has no way to filter them.
 */
function factsOf(
  fields: readonly Field[],
  pagedStep: number,
  takes: PagingArguments | undefined,
): PageFacts {
  const highest = Math.max(takes?.isAllPaging ? pagedStep - 1 : pagedStep, 0);
  for (let step = fields.length - 2; step >= highest; step--) {
    const [wrapper, rows] = [fields[step], fields[step + 1]];
    if (!wrapper || !rows) continue;
    const facts = pageFactsOf(getNamedType(wrapper.type), rows, step, takes);
    if (facts.hasNextPage ?? facts.nextCursor ?? facts.total) return facts;
  }
  return {};
}

/** As in `paging.after`. */
export function pathOfArgument({ path }: PagingArgument): string {
  return path.map(({ name }) => name).join('.');
}
