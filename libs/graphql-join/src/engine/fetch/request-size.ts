import { print } from 'graphql';
import { halvesOf } from '../match/regroup.js';
import type { Subquery } from '../plan/subquery.js';
import { INNER_VARIABLES, type Args } from '../values/arguments.js';
import { isRequestTooLarge } from '../values/request-too-large.js';
import { bytesOf } from '../values/sizes.js';

/** Express takes bodies of 100 kB, and so does a stock Nest app. */
const MAX_BYTES = 96_000;

/** The rest is for the selection. */
export const MAX_KEY_BYTES = 80_000;

/** graphql-java and Apollo Router parse 15,000 tokens, and the router counts white space too. */
const MAX_TOKENS = 14_500;

/** Look-ups are measured as the first few, whose numbers in aliases and variables are shorter. */
const BYTES_PER_NAME = 4;

/** If even one key is too much this often, it is not the keys that make the requests large. */
const MAX_HOPELESS_CALLS = 3;

interface Size {
  readonly bytes: number;
  readonly tokens: number;
}

/** Of a document without its look-ups, and of each of them. */
interface TextSize {
  readonly base: Size;
  readonly each: Size;
}

const sizesBySubquery = new WeakMap<Subquery, Map<string, TextSize>>();

/** What is left of a request's bytes and tokens, as look-ups are put into it. */
export class RequestRoom {
  private bytes = 0;
  private tokens = 0;

  constructor(private readonly subquery: Subquery) {}

  /** Adds a look-up, and tells whether the request still fits. */
  take(args: Args): boolean {
    const { base, each } = textSizeOf(this.subquery, args);
    this.bytes += each.bytes + bytesOf(args) + bytesOf(args[INNER_VARIABLES] ?? {});
    this.tokens += each.tokens;
    return base.bytes + this.bytes <= MAX_BYTES && base.tokens + this.tokens <= MAX_TOKENS;
  }
}

function textSizeOf(subquery: Subquery, args: Args): TextSize {
  let sizes = sizesBySubquery.get(subquery);
  if (!sizes) sizesBySubquery.set(subquery, (sizes = new Map<string, TextSize>()));
  const shape = Object.keys({ ...args, ...args[INNER_VARIABLES] }).join();
  let size = sizes.get(shape);
  if (!size) {
    const [two, three] = [measure(subquery, [args, args]), measure(subquery, [args, args, args])];
    const each = { bytes: three.bytes - two.bytes, tokens: three.tokens - two.tokens };
    const base = { bytes: two.bytes - 2 * each.bytes, tokens: two.tokens - 2 * each.tokens };
    sizes.set(shape, (size = { base, each }));
  }
  return size;
}

function measure(subquery: Subquery, argSets: readonly Args[]): Size {
  const { document, lookups } = subquery.documentFor(argSets);
  const text = print(document);
  // A variable is named where it is declared, where it is used and where it gets its value.
  const names = lookups.reduce((count, { variables }) => count + 1 + 3 * variables.length, 0);
  return {
    bytes: JSON.stringify(text).length + names * BYTES_PER_NAME,
    tokens: text.match(/\w+|\s+|\.{3}|[^]/g)?.length ?? 0,
  };
}

/** Sends again in halves what an upstream refused for its size. */
export class Halver {
  private hopelessCalls = 0;

  /** Undefined if the error is another, or if halving cannot help. */
  retry<Item>(
    error: unknown,
    items: readonly Item[],
    send: (items: readonly Item[]) => Promise<void>,
  ): Promise<void> | undefined {
    if (!isRequestTooLarge(error) || this.hopelessCalls >= MAX_HOPELESS_CALLS) return undefined;
    if (items.length === 1) return void this.hopelessCalls++;
    // One after the other, so that a request that can never fit costs few calls.
    const [first = [], second = []] = halvesOf(items);
    return send(first).then(() => send(second));
  }
}
