import { limitExceeded } from '../values/error-codes.js';
import { DEFAULT_LIMITS, type Limits } from '../settings.js';

/** Aliases and fragments can put joins at billions of positions, each with a call and a single row. */
const MAX_JOIN_POSITIONS = 10_000;

/** Aliases can make a few rows as large as many, so their fields have a limit too. */
const FIELDS_PER_ROW = 10;

/** An error takes about as much memory as this many fields. */
const FIELDS_PER_ERROR = 25;

/** Replies hold keys and wrappers too, beside the fields that the response shows. */
const HELD_VALUES_PER_ROW = 2 * FIELDS_PER_ROW;

const TOO_MUCH_DATA = 'The joins would hold too much data. Ask for fewer rows or fields.';

/** Counts what joins are going to put in one response, before it is built. Throws past a limit. */
export class Budget {
  /** Set once a limit is passed. No join makes a call after that. */
  refusal?: Error;
  private rows = 0;
  private fields = 0;
  private held = 0;
  private readonly positions = new Set<object>();

  constructor(private readonly limits: Limits) {}

  countPosition(position: object): void {
    if (this.positions.add(position).size <= MAX_JOIN_POSITIONS) return;
    this.refuse(
      `The query has joins at more than ${MAX_JOIN_POSITIONS} places. Ask for fewer fields.`,
    );
  }

  countRows(count: number): void {
    this.rows += count;
    this.expectRows(0);
  }

  /** Refuses as soon as a join has more rows than will fit, before it has all of them. */
  expectRows(count: number): void {
    const { maxRows } = this.limits;
    if (this.rows + count <= maxRows) return;
    this.refuse(
      `The response would hold more than ${maxRows} joined objects. Ask for fewer rows or levels.`,
    );
  }

  countFields(count: number): void {
    this.fields += count;
    if (this.fields <= FIELDS_PER_ROW * maxFetchedRows(this.limits)) return;
    this.refuse(
      'The joined objects would hold too many fields and errors. Ask for fewer rows or fields.',
    );
  }

  countErrors(count: number): void {
    this.countFields(count * FIELDS_PER_ERROR);
  }

  /** Counts the values that are kept from replies, or with a negative weight, those let go again. */
  hold(weight: number): void {
    this.held += weight;
    if (this.held <= HELD_VALUES_PER_ROW * maxFetchedRows(this.limits)) return;
    this.refuse(TOO_MUCH_DATA);
  }

  /** One reply can have more matches than there is memory to index. */
  checkIndexed(rows: number): void {
    if (rows > 2 * maxFetchedRows(this.limits)) this.refuse(TOO_MUCH_DATA);
  }

  private refuse(message: string): never {
    throw (this.refusal ??= limitExceeded(message));
  }
}

/** The limits that only protect memory grow with `maxRows`, and do not shrink with it. */
export function maxFetchedRows({ maxRows }: Limits): number {
  return Math.max(maxRows, DEFAULT_LIMITS.maxRows);
}
