/** Remembers lists of files, which are slow to make, until `refresh` finds that one has changed. */
export class Listings {
  private readonly lists = new Map<
    string,
    { list: () => readonly string[]; paths: readonly string[] }
  >();

  /** Grows whenever a list changes. */
  version = 0;

  /** The same array, for as long as the list stays the same. */
  get(key: string, list: () => readonly string[]): readonly string[] {
    const entry = this.lists.get(key) ?? { list, paths: list() };
    this.lists.set(key, entry);
    return entry.paths;
  }

  refresh(): boolean {
    const before = this.version;
    for (const entry of this.lists.values()) {
      const paths = entry.list();
      if (paths.join('\0') === entry.paths.join('\0')) continue;
      this.version++;
      entry.paths = paths;
    }
    return this.version !== before;
  }
}
