import type { Position } from '../execution/execution.js';
import type { Limits } from '../settings.js';

/** This many batches at a position are sent without waiting, as most positions have no more. */
const PROMPT_BATCHES = 2;

/** Parents further apart than this are not worth waiting for. */
const MAX_GAP_MS = 100;

/** If waiting brings nobody this often in a row, the next parent is itself waiting for the join. */
const MAX_IDLE_WAITS = 2;

class Arrivals {
  batches = 0;
  lastAt = 0;
  quietMs = 0;
  idleWaits = 0;
}

const arrivalsAt = new WeakMap<Position, Arrivals>();

/**
 * Resolves when a batch of parents should go. Those that come in one turn go at its end. When they
 * trickle in, as from behind a guard that queues for a connection, it waits until they pause.
 */
export async function untilGathered(
  position: Position,
  parents: readonly unknown[],
  { maxBatchSize }: Limits,
): Promise<void> {
  let arrivals = arrivalsAt.get(position);
  if (!arrivals) arrivalsAt.set(position, (arrivals = new Arrivals()));
  const gap = performance.now() - arrivals.lastAt;
  await new Promise((resolve) => setImmediate(resolve));

  const isTrickle = ++arrivals.batches > PROMPT_BATCHES && gap <= MAX_GAP_MS;
  if (isTrickle && arrivals.idleWaits < MAX_IDLE_WAITS) {
    const quietMs = (arrivals.quietMs = Math.max(arrivals.quietMs, 2 * gap + 2));
    const atFirst = parents.length;
    for (let seen = 0; seen < parents.length && parents.length < maxBatchSize;) {
      seen = parents.length;
      await new Promise((resolve) => setTimeout(resolve, quietMs));
    }
    arrivals.idleWaits = parents.length > atFirst ? 0 : arrivals.idleWaits + 1;
  }
  arrivals.lastAt = performance.now();
}
