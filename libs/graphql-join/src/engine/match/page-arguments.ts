import { getNullableType, isInputObjectType } from 'graphql';
import { defaultOf } from '../../language/graphql-versions.js';
import type { JoinPaging } from '../../language/paging/join-paging.js';
import { partOf, type PagingArgument } from '../../language/paging/paging-arguments.js';
import type { Input } from '../../language/value-path.js';
import type { Args } from '../values/arguments.js';
import { isObject } from '../values/objects.js';

/** The arguments of each field on the way to the rows, the root field's first. */
export type RouteArgs = readonly Args[];

function valueIn(args: RouteArgs, { step, path, defaultValue }: PagingArgument): unknown {
  const value = path.reduce<unknown>((outer, { name }) => partOf(outer, name), args[step]);
  return value === undefined ? defaultValue : value;
}

export function numberIn(args: RouteArgs, argument: PagingArgument | undefined): number {
  return (argument && Number(valueIn(args, argument))) || 0;
}

/** The most rows that a call asks for. */
export function sizeIn(args: RouteArgs, { sizes, defaultSize }: JoinPaging): number {
  const size = sizes.find((each) => valueIn(args, each) !== undefined);
  const value = size ? numberIn(args, size) : (defaultSize ?? 0);
  return value > 0 ? value : Infinity;
}

/** The most rows that one parent wants. */
export function limitIn(args: RouteArgs, paging: JoinPaging): number {
  return paging.isLimitPerParent ? sizeIn(args, paging) : Infinity;
}

/** Whether the call asks for the last rows, as `last` and Prisma's negative `take` do. */
export function isFromEnd(args: RouteArgs, { sizes }: JoinPaging): boolean {
  return sizes.some((size) => {
    const value = numberIn(args, size);
    return size.name === 'last' ? value > 0 : size.name === 'take' && value < 0;
  });
}

/** A batch's reply tells a parent's first rows, but not those from some other place on. */
export function canBatch(args: RouteArgs, paging: JoinPaging): boolean {
  const isAtStart = (start: PagingArgument): boolean =>
    [null, undefined, start.defaultValue ?? 0].includes(valueIn(args, start));
  return paging.starts.every(isAtStart) && !isFromEnd(args, paging);
}

/** Whether the call asks for one page by a number that the join chose. */
export function isOnePage(args: RouteArgs, { namedPage, isLimitPerParent }: JoinPaging): boolean {
  return (
    isLimitPerParent && namedPage !== undefined && typeof valueIn(args, namedPage) === 'number'
  );
}

/** Whether the next page is to be had by a number, though the call's own page has none. */
export function isUnnumbered(args: RouteArgs, { pageNumber }: JoinPaging): boolean {
  return pageNumber !== undefined && (valueIn(args, pageNumber) ?? null) === null;
}

export interface Progress {
  readonly rows: number;
  readonly pages: number;
}

/** What lies before the page that a call asks for. */
export function progressOf(args: RouteArgs, paging: JoinPaging): Progress {
  const { offset, pageNumber } = paging;
  const pages = numberIn(args, pageNumber) - Number(pageNumber?.defaultValue ?? 1);
  if (pages <= 0) return { rows: numberIn(args, offset), pages: 0 };
  return { rows: pages * sizeIn(args, paging), pages };
}

/** The inputs around the argument keep their other fields, also those that came from a default. */
export function withValue(
  args: RouteArgs,
  { step, path }: PagingArgument,
  value: unknown,
): RouteArgs {
  const put = (outer: Args, [input, ...rest]: readonly Input[]): Args => {
    if (!input) return outer;
    const old = outer[input.name];
    const inner = rest.length === 0 ? value : put(isObject(old) ? old : defaultsOf(input), rest);
    return { ...outer, [input.name]: inner };
  };
  return args.with(step, put(args[step] ?? {}, path));
}

function defaultsOf(input: Input): Args {
  const type = getNullableType(input.type);
  const fields = isInputObjectType(type) ? Object.values(type.getFields()) : [];
  return Object.fromEntries(
    fields
      .filter((field) => defaultOf(field) !== undefined)
      .map((field) => [field.name, defaultOf(field)]),
  );
}
