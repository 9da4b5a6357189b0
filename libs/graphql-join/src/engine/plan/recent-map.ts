/** A weak map that also forgets the entries that have not been used for a while. */
export class RecentMap<Key extends object, Value> {
  private recent = new WeakMap<Key, Value>();
  private older = new WeakMap<Key, Value>();
  private size = 0;

  /** Holds the last `capacity` entries that were used, and at most twice as many. */
  constructor(private readonly capacity: number) {}

  get(key: Key): Value | undefined {
    const recent = this.recent.get(key);
    if (recent !== undefined) return recent;
    const older = this.older.get(key);
    if (older !== undefined) this.set(key, older);
    return older;
  }

  set(key: Key, value: Value): void {
    if (++this.size > this.capacity) {
      [this.older, this.recent, this.size] = [this.recent, new WeakMap<Key, Value>(), 1];
    }
    this.recent.set(key, value);
  }
}
