import { Kind, type ArgumentNode, type FieldNode, type ObjectFieldNode } from 'graphql';
import { isList, type Field } from '../value-path.js';
import type { PageFacts } from './page-facts.js';
import type { PagingArgument } from './paging-arguments.js';
import { pagingOf, pathOfArgument, type Paging } from './paging.js';

/** A field on the way to a join's value, as the join string has it. */
export interface WrittenStep {
  readonly field: Field;
  readonly node: FieldNode;
}

/** How a list pages when one join calls it. It has only the parts that the engine will use. */
export interface JoinPaging extends Paging {
  /** From `@batch(maxRows:)`. */
  readonly maxRows?: number;
  /** The size is the most that a parent wants, and not only the size of a page. */
  readonly isLimitPerParent: boolean;
  /** The variables that give the limit. If the client leaves them all out, there is none. */
  readonly limitVariables?: readonly string[];
  /** The offsets and cursors that the join sets. Each parent then needs a call of its own. */
  readonly starts: readonly PagingArgument[];
  /** The page number, if the join chooses it. It then wants that page and no later one. */
  readonly namedPage?: PagingArgument;
}

export interface PagingContext {
  readonly maxRows?: number;
  /** Set if the join sends no value of the parent. A default size may then be what the field means. */
  readonly constant?: 'keyed' | 'positional' | 'unbatched';
}

export function pagingAlong([first, ...rest]: readonly WrittenStep[]): Paging {
  const wrappers = rest.map(({ field }) => field.name);
  return first ? pagingOf(first.field, wrappers) : { sizes: [] };
}

/** Where the join sets an argument: its own place, or that of a variable for an input around it. */
export function settingOf(
  steps: readonly WrittenStep[],
  { step, path }: PagingArgument,
): ArgumentNode | ObjectFieldNode | undefined {
  let given: readonly (ArgumentNode | ObjectFieldNode)[] = steps[step]?.node.arguments ?? [];
  for (const [depth, { name }] of path.entries()) {
    const setting = given.find((each) => each.name.value === name);
    if (depth === path.length - 1 || setting?.value.kind === Kind.VARIABLE) return setting;
    given = setting?.value.kind === Kind.OBJECT ? setting.value.fields : [];
  }
  return undefined;
}

/** Undefined if no reply to these steps can be cut short. */
export function joinPagingOf(
  steps: readonly WrittenStep[],
  { maxRows, constant }: PagingContext,
): JoinPaging | undefined {
  if (!steps.some(({ field }) => isList(field.type))) return undefined;
  const paging = pagingAlong(steps);
  const { defaultSize } = paging;
  const starts = [paging.cursor, paging.offset, paging.pageNumber]
    .filter((start) => start !== undefined)
    .filter((start) => isMoved(settingOf(steps, start), start));
  const limits = paging.sizes.filter((size) => settingOf(steps, size));
  const { offset, pageNumber, namedPage } = positionsOf(steps, paging, limits);
  const variables = limits.flatMap((size) => {
    const value = settingOf(steps, size)?.value;
    return value?.kind === Kind.VARIABLE ? value.name.value : [];
  });
  const isOwnLimit =
    namedPage !== undefined || variables.length > 0 || limits.some(({ name }) => name === 'last');
  const cursor = starts.length > 0 ? undefined : paging.cursor;
  const facts = factsToAsk(paging, cursor);

  const tellsOfMore = (facts.hasNextPage ?? facts.nextCursor ?? facts.total) !== undefined;
  const hasSize = limits.length > 0 || (defaultSize ?? maxRows) !== undefined;
  if (!tellsOfMore && !hasSize && starts.length === 0) return undefined;

  const isMeantAsLimit =
    constant === 'unbatched' || (constant === 'keyed' && !tellsOfMore && !offset && !pageNumber);
  return {
    ...facts,
    sizes: limits.length > 0 ? limits : paging.sizes.slice(0, 1),
    defaultSize,
    cursor,
    offset: cursor ? undefined : offset,
    pageNumber: (cursor ?? offset) ? undefined : pageNumber,
    maxRows,
    isLimitPerParent: isOwnLimit || (!cursor && (limits.length > 0 || isMeantAsLimit)),
    limitVariables: variables[0] && variables.length === limits.length ? variables : undefined,
    starts,
    namedPage,
  };
}

/** The offset and the page number that can be moved, given what the join sets. */
function positionsOf(
  steps: readonly WrittenStep[],
  { offset, pageNumber, sizes }: Paging,
  limits: readonly PagingArgument[],
): Pick<JoinPaging, 'offset' | 'pageNumber' | 'namedPage'> {
  if (!pageNumber) return { offset };
  const setting = settingOf(steps, pageNumber);
  const written = setting?.value.kind === Kind.INT ? Number(setting.value.value) : undefined;
  const firstPage = pageNumber.defaultValue ?? (written === 0 ? 0 : undefined);
  // Strapi has both `page` with `pageSize` and `start` with `limit`, and refuses a mix of them.
  const isSizeOfPage = ({ name }: PagingArgument): boolean => /page/i.test(name);
  const isByPage =
    written !== undefined || (sizes.length > 1 && limits.length > 0 && limits.every(isSizeOfPage));
  return {
    offset: isByPage ? undefined : offset,
    pageNumber: { ...pageNumber, defaultValue: firstPage },
    namedPage:
      setting?.value.kind === Kind.VARIABLE || (written ?? 0) > Number(firstPage ?? 1)
        ? pageNumber
        : undefined,
  };
}

function isMoved(
  setting: ArgumentNode | ObjectFieldNode | undefined,
  { defaultValue = 0 }: PagingArgument,
): boolean {
  if (!setting || setting.value.kind === Kind.NULL) return false;
  if (setting.value.kind === Kind.STRING) return setting.value.value !== '';
  return setting.value.kind !== Kind.INT || Number(setting.value.value) !== defaultValue;
}

/** A total can cost the upstream a query of its own, so it is the last choice. */
function factsToAsk({ hasNextPage, nextCursor, total }: Paging, cursor: unknown): PageFacts {
  if (hasNextPage) return { hasNextPage, nextCursor: cursor ? nextCursor : undefined };
  return nextCursor && (cursor || !nextCursor.isInconclusive) ? { nextCursor } : { total };
}

/** What the engine does about pages, as in "reads all pages, through `after`". */
export function describePaging({ paging }: { paging?: JoinPaging }): string | undefined {
  if (!paging) return undefined;
  const { cursor, offset, pageNumber, sizes, isLimitPerParent } = paging;
  const quoted = (argument: PagingArgument): string => `\`${pathOfArgument(argument)}\``;
  const position = offset ?? pageNumber;
  if (isLimitPerParent && paging.namedPage)
    return 'reads the page that the join names, for each parent by itself';
  if (isLimitPerParent && sizes[0]) return `applies ${quoted(sizes[0])} to each parent by itself`;
  if (cursor) return `reads all pages, through ${quoted(cursor)}`;
  return position
    ? `reads all pages, with fewer keys and then through ${quoted(position)}`
    : 'asks again with fewer keys when a page is full';
}
