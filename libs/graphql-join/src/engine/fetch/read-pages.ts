import { memoize2 } from '@graphql-tools/utils';
import { getNamedType, type FieldNode, type GraphQLLeafType, type GraphQLNamedType } from 'graphql';
import type { Field, RowLayout } from '../../language/join.js';
import { fieldNode } from '../../language/nodes.js';
import { fieldsOf } from '../../language/value-path.js';
import type { JoinPlan } from '../match/context.js';
import { byType, fieldReader, leafReader, type Read } from '../match/field-readers.js';
import { hasLostRows, restoreLostRows } from '../match/lost-rows.js';
import type { Fetched } from '../match/row-index.js';
import { tokenOf, type Token } from '../match/tokens.js';
import type { Args } from '../values/arguments.js';
import { badReply, limitExceeded } from '../values/error-codes.js';
import { all, andThen, type MaybePromise } from '../values/maybe-promise.js';
import { countRows, flatten, listDepthOf, settle } from '../values/nested-lists.js';
import { maxFetchedRows } from './budget.js';
import type { Call, Sent } from './call.js';
import type { JoinRun } from './join-run.js';

/** Some servers filter after paging, so an empty page is not the end. Endless ones are a fault. */
const MAX_EMPTY_PAGES = 100;

const HAS_NEXT_PAGE = fieldNode('pageInfo', [fieldNode('hasNextPage')]);
const END_CURSOR = fieldNode('pageInfo', [fieldNode('endCursor')]);

interface Page extends Fetched {
  /** The root field's value. */
  readonly value: unknown;
}

/** Calls the root field for as many pages as it has. Rejects if any of them fails. */
export function readPages(
  run: JoinRun,
  layout: RowLayout,
  args: Args,
  keyCount: number,
): Promise<Fetched> {
  const pageAfter = (after?: unknown): Promise<Page> =>
    readPage(run, layout, after === undefined ? args : { ...args, after }, keyCount);
  return layout.cursorType ? followCursor(run, layout.cursorType, pageAfter) : pageAfter();
}

async function followCursor(
  run: JoinRun,
  cursorType: GraphQLLeafType,
  pageAfter: (cursor?: unknown) => Promise<Page>,
): Promise<Fetched> {
  const { name } = run.joinPlan.upstream;
  const maxRows = maxFetchedRows(run.request.graph.settings.limits);
  let page = await pageAfter();
  let { stray, hasLostRows } = page;
  let emptyPages = 0;
  const items = [...page.items];
  const cursors = new Set<Token>();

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
    page = await pageAfter(cursorType.parseValue(cursor));
    if (page.value === null) throw badReply(name, 'the page that it promised is null');
    for (const item of page.items) items.push(item);
    stray ??= page.stray;
    hasLostRows ||= page.hasLostRows;
  }
  return { items, stray, hasLostRows };
}

async function readPage(
  run: JoinRun,
  layout: RowLayout,
  args: Args,
  keyCount: number,
): Promise<Page> {
  const { listDepth, path } = wrappersOf(run.joinPlan, layout);
  const fetch = async (call: Call): Promise<Page> => {
    const sent: Sent[] = [];
    const value = await settle(await call.once(args, sent), listDepth);
    const items = await rowsOf(run, layout, value);
    if (call.isObserved) call.report(sent, keyCount, countRows([items]));
    return { value: value ?? null, items, stray: sent.at(-1)?.stray, hasLostRows: false };
  };

  let page = await fetch(run.call);
  const mayHaveLost = run.request.hasRemoteErrors && run.joinPlan.upstream.kind === 'remote';
  if (mayHaveLost && hasLostRows(page.value, path)) {
    const value = restoreLostRows(page.value, (await fetch(run.callFor(true))).value, path);
    page = { value, items: await rowsOf(run, layout, value), stray: page.stray, hasLostRows: true };
  }
  if (page.value instanceof Error) throw page.value;
  return page;
}

const wrappersOf = memoize2(({ graph, join }: JoinPlan, { wrappers }: RowLayout) => {
  const steps: { read: Read; listDepth: number }[] = [];
  let type: GraphQLNamedType = getNamedType(join.rootField.type);
  for (const wrapper of wrappers) {
    const field: Field | undefined = fieldsOf(type)[wrapper.name.value];
    if (!field) break;
    const read = byType(graph, type, (name) => fieldReader(graph, name, wrapper).read);
    steps.push({ read, listDepth: listDepthOf(field.type) });
    type = getNamedType(field.type);
  }
  const path = wrappers.map(({ name }) => name.value);
  return { steps, path, listDepth: listDepthOf(join.rootField.type) };
});

function rowsOf(
  { joinPlan, readContext }: JoinRun,
  layout: RowLayout,
  value: unknown,
): MaybePromise<unknown[]> {
  const { steps, listDepth } = wrappersOf(joinPlan, layout);
  let rows: MaybePromise<unknown[]> = flatten(value, listDepth);
  for (const step of steps) {
    rows = andThen(rows, (items) => {
      const values = items.map((item) =>
        item instanceof Error ? item : step.read(item, readContext),
      );
      return andThen(all(values), (settled) => flatten(settled, 1 + step.listDepth));
    });
  }
  return rows;
}

async function readPageInfo(
  { joinPlan, readContext }: JoinRun,
  page: Page,
  node: FieldNode,
): Promise<unknown> {
  if (page.value === null) return null;
  const { graph, join } = joinPlan;
  const read = byType(graph, getNamedType(join.rootField.type), (name) =>
    leafReader(graph, name, node),
  );
  const value = await read(page.value, readContext);
  if (value instanceof Error) throw value;
  return value;
}
