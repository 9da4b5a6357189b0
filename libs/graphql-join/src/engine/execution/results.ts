import type { KeyGroup } from '../match/key-groups.js';
import type { Parent } from '../match/parents.js';

/**
 * What looking ahead found for one position, by parent. It is kept here so that no user's object is
 * written to. The executor mostly asks in the order in which the parents were added, and hashing
 * many objects is slow, so there is no map until it asks out of turn.
 */
export class Results {
  private parents: readonly Parent[] = [];
  private groups: readonly KeyGroup[] = [];
  private next = 0;
  private byObject?: Map<unknown, KeyGroup | undefined>;
  private mapped = 0;

  add(parents: readonly Parent[], groups: readonly KeyGroup[]): void {
    const isFirst = this.parents.length === 0;
    this.parents = isFirst ? parents : this.parents.concat(parents);
    this.groups = isFirst ? groups : this.groups.concat(groups);
  }

  /** Undefined for a parent that was not in sight. */
  of(object: unknown): KeyGroup | undefined {
    const { parents, groups } = this;
    if (this.next < parents.length && parents[this.next]?.object === object)
      return groups[this.next++];

    this.byObject ??= new Map();
    for (; this.mapped < parents.length; this.mapped++) {
      this.byObject.set(parents[this.mapped]?.object, groups[this.mapped]);
    }
    return this.byObject.get(object);
  }
}
