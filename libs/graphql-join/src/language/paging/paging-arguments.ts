import {
  getNullableType,
  isInputObjectType,
  isLeafType,
  type GraphQLInputType,
  type GraphQLLeafType,
  type GraphQLNamedType,
} from 'graphql';
import { defaultOf } from '../graphql-versions.js';
import { fieldsOf, type Field, type Input } from '../value-path.js';

/** An argument that pages a field, or an input field inside one, as `paging.after` is. */
export interface PagingArgument {
  /** Which field on the way to the rows takes it. The first is 0. */
  readonly step: number;
  /** The argument, and then the input fields. */
  readonly path: readonly Input[];
  readonly name: string;
  readonly type: GraphQLLeafType;
  /** Its own default, or its part of the default of an input around it. */
  readonly defaultValue: unknown;
}

export interface PagingArguments {
  readonly sizes: readonly PagingArgument[];
  readonly offset?: PagingArgument;
  readonly pageNumber?: PagingArgument;
  /** Only by name: `after` may as well be a year. The result tells whether it is a cursor. */
  readonly cursors: readonly PagingArgument[];
  /** The field takes nothing but these and an order. */
  readonly isAllPaging: boolean;
}

const SIZE =
  /^(first|last|limit|take|top|size|count|\w*perpage|page(size|limit)|max(results|items|rows)?)$/;
const OFFSET = /^((page)?offset|skip|start|startindex)$/;
const PAGE_NUMBER = /^(page(number|num|index|no)?|currentpage)$/;
const CURSOR =
  /^(after|(after|page)?cursor|next(cursor|(page)?token)|pagetoken|continuation(token)?)$/;
const ORDER = /^(order|sort)/;

/** These page a field even if its rows have a field of that name. */
const UNAMBIGUOUS = /^(first|last|limit|take|offset|skip|after)$/;

/** These mean other things too, so they count only beside other signs of paging. */
const VAGUE = /^(size|count|max|top|start)$/;

/** Filters nest without end, and say nothing of pages below their first level. */
const FILTER = /^(where|filters?|conditions?|orderby|sort|sorting|having)$/;
const PAGING_INPUT = /^(paging|pagination|paginate|page)/;

/** `per_page`, `perPage` and `_perPage` are one name. */
export function plainName(name: string): string {
  return name.replaceAll('_', '').toLowerCase();
}

export function pagingArgumentsOf(
  field: Field,
  step: number,
  rowType: GraphQLNamedType,
): PagingArguments {
  const columns = fieldsOf(rowType);
  const leaves = leavesOf(field, step).filter(({ name, path }) => {
    const holder = path.at(-2);
    if (!columns[name]) return true;
    return holder ? PAGING_INPUT.test(plainName(holder.name)) : UNAMBIGUOUS.test(name);
  });
  const counts = leaves.filter(({ type }) => isCount(type));
  const named = (among: PagingArgument[], pattern: RegExp): PagingArgument[] =>
    among.filter(({ name }) => pattern.test(plainName(name)));
  const isClear = ({ name }: PagingArgument): boolean => !VAGUE.test(plainName(name));

  const [sizes, offsets] = [named(counts, SIZE), named(counts, OFFSET)];
  const [pageNumber] = named(counts, PAGE_NUMBER);
  const cursors = named(leaves, CURSOR);
  const hasPosition = pageNumber !== undefined || offsets.length + cursors.length > 0;
  return {
    sizes: sizes.filter((size) => isClear(size) || hasPosition || size.defaultValue !== undefined),
    offset: offsets.find(isClear) ?? offsets.find((start) => isOffset(start, sizes)),
    pageNumber,
    cursors,
    isAllPaging: field.args.every(({ name }) =>
      [SIZE, OFFSET, PAGE_NUMBER, CURSOR, ORDER].some((pattern) => pattern.test(plainName(name))),
    ),
  };
}

/** `start` is an offset beside a size, unless it starts somewhere else than at 0. */
function isOffset({ defaultValue = 0 }: PagingArgument, sizes: PagingArgument[]): boolean {
  return sizes.length > 0 && defaultValue === 0;
}

/** A code-first Nest app declares a plain `number` as a Float. */
function isCount({ name }: GraphQLLeafType): boolean {
  return /^Float$|Int(eger)?(\d+|Type)?$|^Long$|Amount$|^(Page)?(Size|Limit|Offset)$/.test(name);
}

/** The scalars that the field takes outside lists, those nearest to it first. */
function leavesOf(field: Field, step: number): PagingArgument[] {
  const leaves: PagingArgument[] = [];
  const seen = new Set<GraphQLInputType>();
  const unread: { path: Input[]; input: Input; outer?: unknown }[] = field.args.map((input) => ({
    path: [input],
    input,
  }));
  for (const { path, input, outer } of unread) {
    const type = getNullableType(input.type);
    const defaultValue: unknown = partOf(outer, input.name) ?? defaultOf(input) ?? undefined;
    if (isLeafType(type)) leaves.push({ step, path, name: input.name, type, defaultValue });
    if (!isInputObjectType(type) || seen.has(type)) continue;
    const isInFilter = path.slice(0, -1).some(({ name }) => FILTER.test(plainName(name)));
    if (isInFilter && !PAGING_INPUT.test(plainName(input.name))) continue;
    seen.add(type);
    for (const inner of Object.values(type.getFields())) {
      unread.push({ path: [...path, inner], input: inner, outer: defaultValue });
    }
  }
  return leaves;
}

export function partOf(value: unknown, name: string): unknown {
  return typeof value === 'object' && value !== null ? Reflect.get(value, name) : undefined;
}
