import { memoize1 } from '@graphql-tools/utils';
import type { Join } from '../../language/join.js';
import type { Batch, BatchEntry, Batches } from './batches.js';
import type { RowIndex } from './row-index.js';
import type { Token } from './tokens.js';

// Which entries go into a call together: at first, and after a reply that left some without rows.

/** A later call should have room to spare, as a page that is just full may be cut. */
const FILL = 0.75;

/** Keys that a cut reply did not reach are tried in this many parts, if they would not fit in fewer. */
const PARTS = 8;

/** Each round finds at least one failing row. Past this many, the rest of the batch fails too. */
const MAX_RECOVERY_ROUNDS = 10;

/** Halving fewer entries than this would cost more calls than it saves rounds. */
const FEW_ENTRIES = 32;

const hasTuplesBeyondKeys = memoize1(({ tuples, rows }: Join): boolean =>
  tuples.some(({ uses }) =>
    uses.some(({ value }) => !rows?.keys.some(({ parent }) => parent === value)),
  ),
);

/** Two tuples that differ only outside their keys get rows that look alike, so they go apart. */
export function withDistinctKeys(join: Join, entries: Batch): Batch[] {
  if (!hasTuplesBeyondKeys(join)) return [entries];
  const groups: BatchEntry[][] = [];
  const nextGroup = new Map<Token, number>();
  for (const entry of entries) {
    const { tokens = [] } = entry;
    const at = tokens.reduce<number>((most, token) => Math.max(most, nextGroup.get(token) ?? 0), 0);
    (groups[at] ??= []).push(entry);
    for (const token of tokens) nextGroup.set(token, at + 1);
  }
  return groups;
}

/** Smaller batches for the entries that a cut reply left short. How far it got shows what fits. */
export function afterCut(batches: Batches, batch: Batch, index: RowIndex): Batch[] {
  const isReached = ({ tokens = [] }: BatchEntry): boolean =>
    tokens.some((token) => index.rowsOf(token).length > 0);
  const reached = batch.filter(isReached);
  const others = batch.filter((entry) => !isReached(entry));
  const short = reached.filter(({ tokens }) => !index.hasEnough(tokens));
  const [all, fitted] = [batches.keyCountOf(batch), batches.keyCountOf(reached)];
  const share = others.length === 0 ? 1 / 4 : short.length === 0 ? 1 : FILL;
  const size = Math.max(1, Math.floor(fitted * share));
  return [
    ...batches.split(short, size),
    ...batches.split(others, Math.max(size, Math.floor(all / PARTS))),
  ];
}

/** The entries whose rows were lost, though none of them failed. */
export function lostOnlyWithOthers(batch: Batch, index: RowIndex): Batch {
  return batch.filter(({ tokens = [] }) => {
    const failures = tokens.flatMap((token) =>
      index.rowsOf(token).flatMap((row) => row.failure ?? []),
    );
    return failures.length > 0 && failures.every(({ isCollateral }) => isCollateral);
  });
}

/** A server may name just one failing row a call, so halving keeps the rounds few if there are many. */
export function afterLoss(innocent: Batch, round: number): Batch[] {
  if (innocent.length === 0 || round >= MAX_RECOVERY_ROUNDS) return [];
  return round > 1 && innocent.length > FEW_ENTRIES ? halvesOf(innocent) : [innocent];
}

export function halvesOf<Item>(items: readonly Item[]): (readonly Item[])[] {
  const half = Math.ceil(items.length / 2);
  return [items.slice(0, half), items.slice(half)];
}
