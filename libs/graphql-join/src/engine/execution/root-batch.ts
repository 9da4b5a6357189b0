import type { ForwardedField } from '../plan/forwarded-document.js';

/** An interceptor may hold a lock until its field has data, while the next field waits for that lock. */
export const MAX_WAIT_FOR_GUARDS_MS = 1_000;

/** Sends a root field that has passed its guards, and gives its value. It never rejects. */
export type Carrier = (field: ForwardedField) => Promise<unknown>;

export interface Seat {
  readonly carry: Carrier;
  /** Says that the field's guards are done, whether or not it was carried. */
  leave(): void;
}

type SendAll = (fields: readonly ForwardedField[]) => Promise<readonly unknown[]>;

/** Gathers a query's root fields for one upstream, and sends them when all have passed their guards. */
export class RootBatch {
  private waiting: { field: ForwardedField; resolve: (value: unknown) => void }[] = [];
  private inGuards = 0;
  private cancelFlush?: () => void;
  private hasStalled = false;

  constructor(
    /** How many fields the operation has for the upstream. Middleware may keep some from coming. */
    private expected: number,
    private readonly send: SendAll,
  ) {}

  enter(): Seat {
    this.expected--;
    this.inGuards++;
    let hasLeft = false;
    const leave = (): void => {
      if (!hasLeft) this.inGuards--;
      hasLeft = true;
      this.schedule();
    };
    const carry: Carrier = (field) =>
      new Promise((resolve) => {
        // An interceptor may call its handler twice at once, and a document has a field only once.
        if (this.waiting.some((each) => each.field.plan === field.plan)) this.flush();
        this.waiting.push({ field, resolve });
        leave();
      });
    this.schedule();
    return { carry, leave };
  }

  private schedule(): void {
    this.cancelFlush?.();
    this.cancelFlush = undefined;
    if (this.waiting.length === 0) return;
    if (this.inGuards === 0 && this.expected <= 0) return this.flush();

    if (this.inGuards === 0 || this.hasStalled) {
      const immediate = setImmediate(() => this.flush());
      this.cancelFlush = () => clearImmediate(immediate);
    } else {
      const timer = setTimeout(() => {
        this.hasStalled = true;
        this.flush();
      }, MAX_WAIT_FOR_GUARDS_MS);
      this.cancelFlush = () => clearTimeout(timer);
    }
  }

  private flush(): void {
    const { waiting } = this;
    this.waiting = [];
    void this.send(waiting.map(({ field }) => field)).then((values) =>
      waiting.forEach(({ resolve }, index) => resolve(values[index])),
    );
  }
}
