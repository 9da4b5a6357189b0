import { getHeapStatistics } from 'node:v8';
import { Fault } from './fault.js';

/** Smaller replies fit any heap, and are not worth a pass over their bytes. */
const CHECKED_FROM_BYTES = 8 * 2 ** 20;

/** Roughly what parsing allocates for each value, object and list, beyond the text. */
const COSTS = [
  [',', 40],
  ['{', 30],
  ['[', 30],
] as const;

/**
 * Gives the JSON back, or throws if parsing it could take over half of the heap. A reply of many
 * short values grows severalfold, so one within `maxResponseBytes` could still end the process.
 */
export function fittingInHeap(json: Buffer, heapBytes?: number): Buffer {
  if (json.length < CHECKED_FROM_BYTES) return json;
  let free = (heapBytes ?? getHeapStatistics().heap_size_limit) / 2 - json.length;
  for (const [character, cost] of COSTS) {
    const byte = character.charCodeAt(0);
    for (let at = json.indexOf(byte); at >= 0 && free >= 0; at = json.indexOf(byte, at + 1)) {
      free -= cost;
    }
  }
  if (free >= 0) return json;
  throw new Fault(
    'badResponse',
    `the reply (${json.length} bytes) would not fit in memory. ` +
      "Lower limits.maxBatchSize, or raise Node's --max-old-space-size",
  );
}
