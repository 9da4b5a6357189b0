import type { ReadFile } from './files.js';
import type { TextFile } from './text-file.js';

/** The files that some work has read or looked for. Its result holds until one of them changes. */
export class Inputs {
  private readonly files = new Map<string, TextFile | undefined>();

  constructor(private readonly source: ReadFile) {}

  readonly read: ReadFile = (path, maxBytes) => {
    const file = this.source(path, maxBytes);
    this.files.set(path, file);
    return file;
  };

  get paths(): Iterable<string> {
    return this.files.keys();
  }

  /** Reading through the `read` of other inputs makes these a part of those. */
  areUnchanged(read: ReadFile): boolean {
    for (const [path, file] of this.files) if (read(path) !== file) return false;
    return true;
  }
}
