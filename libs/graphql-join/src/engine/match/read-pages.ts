import { getNamedType, type FieldNode, type GraphQLNamedType } from 'graphql';
import type { Field, RowLayout } from '../../language/join.js';
import { fieldNode } from '../../language/nodes.js';
import { fieldsOf } from '../../language/value-path.js';
import { maxFetchedRows } from '../budget.js';
import type { Call, Sent } from '../call.js';
import { badReply, limitExceeded } from '../errors.js';
import { byType, fieldReader, leafReader } from '../read-fields.js';
import type { Args } from '../upstream.js';
import { all, countRows, flatten, listDepthOf, settle } from '../values.js';
import type { JoinRun } from './join-run.js';
import { tokenOf, type Token } from './keys.js';
import { hasLostRows, restoreLostRows } from './lost-rows.js';

/** Some servers filter after paging, so an empty page is not the end. Endless ones are a fault. */
const MAX_EMPTY_PAGES = 100;

const HAS_NEXT_PAGE = fieldNode('pageInfo', [fieldNode('hasNextPage')]);
const END_CURSOR = fieldNode('pageInfo', [fieldNode('endCursor')]);

export interface Fetched {
  /** The rows, with an error in place of any that failed. */
  readonly items: readonly unknown[];
  readonly stray?: Error;
}

interface Page extends Fetched {
  /** The root field's value. */
  readonly value: unknown;
}

/** Calls the root field for as many pages as it has. Throws if any of them fails. */
export async function readPages(
  run: JoinRun,
  layout: RowLayout,
  args: Args,
  keyCount: number,
): Promise<Fetched> {
  let page = await readPage(run, layout, args, keyCount);
  const { cursorType } = layout;
  if (!cursorType) return page;

  const { name } = run.upstream;
  const maxRows = maxFetchedRows(run.execution.graph.settings.limits);
  const items = [...page.items];
  const cursors = new Set<Token>();
  let [stray, emptyPages] = [page.stray, 0];

  while (await readPageInfo(run, page, HAS_NEXT_PAGE)) {
    const cursor = await readPageInfo(run, page, END_CURSOR);
    if (cursor === null || cursors.has(tokenOf(cursor, true))) {
      throw badReply(name, 'it has another page, but its cursor does not advance');
    }
    emptyPages = page.items.length > 0 ? 0 : emptyPages + 1;
    if (emptyPages >= MAX_EMPTY_PAGES) throw badReply(name, `${emptyPages} empty pages in a row`);
    if (items.length > maxRows) {
      throw limitExceeded(
        `"${run.join.coordinate}" has read more than ${maxRows} rows. Filter them.`,
      );
    }
    cursors.add(tokenOf(cursor, true));
    page = await readPage(run, layout, { ...args, after: cursorType.parseValue(cursor) }, keyCount);
    if (page.value === null) throw badReply(name, 'the page that it promised is null');
    for (const item of page.items) items.push(item);
    stray ??= page.stray;
  }
  return { items, stray };
}

async function readPage(
  run: JoinRun,
  layout: RowLayout,
  args: Args,
  keyCount: number,
): Promise<Page> {
  const fetch = async (call: Call): Promise<Page> => {
    const sent: Sent[] = [];
    const value = await settle(await call.once(args, sent), listDepthOf(run.join.rootField.type));
    const items = await rowsOf(run, layout, value);
    if (call.isObserved) call.report(sent, keyCount, countRows([items]));
    return { value: value ?? null, items, stray: sent.at(-1)?.stray };
  };

  let page = await fetch(run.call);
  const path = layout.wrappers.map(({ name }) => name.value);
  if (run.upstream.kind === 'remote' && hasLostRows(page.value, path)) {
    const value = restoreLostRows(page.value, (await fetch(run.callFor(true))).value, path);
    page = { ...page, value, items: await rowsOf(run, layout, value) };
  }
  if (page.value instanceof Error) throw page.value;
  return page;
}

async function rowsOf(
  { reading, join }: JoinRun,
  layout: RowLayout,
  value: unknown,
): Promise<unknown[]> {
  let type: GraphQLNamedType = getNamedType(join.rootField.type);
  let items = flatten(value, listDepthOf(join.rootField.type));
  for (const wrapper of layout.wrappers) {
    const field: Field | undefined = fieldsOf(type)[wrapper.name.value];
    if (!field) break;
    const read = byType(reading, type, (name) => fieldReader(reading, name, wrapper).read);
    const values = await all(items.map((item) => (item instanceof Error ? item : read(item))));
    items = flatten(values, 1 + listDepthOf(field.type));
    type = getNamedType(field.type);
  }
  return items;
}

async function readPageInfo(
  { reading, join }: JoinRun,
  page: Page,
  node: FieldNode,
): Promise<unknown> {
  if (page.value === null) return null;
  const type = getNamedType(join.rootField.type);
  const value = await byType(reading, type, (name) => leafReader(reading, name, node))(page.value);
  if (value instanceof Error) throw value;
  return value;
}
