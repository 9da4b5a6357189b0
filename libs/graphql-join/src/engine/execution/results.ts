import type { Parent } from '../match/parents.js';

/**
 * The values that looking ahead found for one position, by parent. They are kept here so that no user's
 * object is written to. The executor mostly asks in the order in which they were added, and hashing
 * many objects is slow, so there is no map until it asks out of turn.
 */
export class Results {
  private readonly objects: unknown[] = [];
  private readonly values: unknown[] = [];
  private next = 0;
  private byObject?: Map<unknown, unknown>;
  private mapped = 0;

  add(parents: readonly Parent[], values: readonly unknown[]): void {
    for (const { object } of parents) this.objects.push(object);
    for (const value of values) this.values.push(value);
  }

  /** Undefined for a parent that was not in sight. */
  of(object: unknown): unknown {
    const { objects, values } = this;
    if (this.next < objects.length && objects[this.next] === object) return values[this.next++];

    this.byObject ??= new Map();
    for (; this.mapped < objects.length; this.mapped++) {
      this.byObject.set(objects[this.mapped], values[this.mapped]);
    }
    return this.byObject.get(object);
  }
}
