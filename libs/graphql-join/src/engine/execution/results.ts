import type { Parent } from '../match/parents.js';

/**
 * The values that looking ahead found for one position, by parent. They are kept here so that no user's
 * object is written to. The executor mostly asks in the order in which they were added, and hashing
 * many objects is slow, so there is no map until it asks out of turn.
 */
export class Results {
  private parents: readonly Parent[] = [];
  private values: readonly unknown[] = [];
  private next = 0;
  private byObject?: Map<unknown, unknown>;
  private mapped = 0;

  add(parents: readonly Parent[], values: readonly unknown[]): void {
    const isFirst = this.parents.length === 0;
    this.parents = isFirst ? parents : this.parents.concat(parents);
    this.values = isFirst ? values : this.values.concat(values);
  }

  /** Undefined for a parent that was not in sight. */
  of(object: unknown): unknown {
    const { parents, values } = this;
    if (this.next < parents.length && parents[this.next]?.object === object)
      return values[this.next++];

    this.byObject ??= new Map();
    for (; this.mapped < parents.length; this.mapped++) {
      this.byObject.set(parents[this.mapped]?.object, values[this.mapped]);
    }
    return this.byObject.get(object);
  }
}
