import { statSync } from 'node:fs';
import { MAX_SCHEMA_BYTES, MAX_SOURCE_BYTES } from '../limits.js';
import { isSdlPath } from './paths.js';
import { TextFile, readTextFile } from './text-file.js';

/** Reads a file, or gives `undefined` where there is none that can be read. */
export type ReadFile = (path: string, maxBytes?: number) => TextFile | undefined;

/** The disk, with the editor's unsaved text laid over it. A file keeps its identity until it changes. */
export class Files {
  private readonly unsaved = new Map<string, TextFile>();
  private readonly saved = new Map<string, { stamp?: string; file?: TextFile; maxBytes: number }>();

  /** Grows whenever a file changes. */
  version = 0;

  readonly read: ReadFile = (path, maxBytes = MAX_SOURCE_BYTES) => {
    const unsaved = this.unsaved.get(path);
    if (unsaved) return unsaved;
    let entry = this.saved.get(path);
    if (!entry || (entry.file?.tooLarge && entry.maxBytes < maxBytes)) {
      const stamp = stampOf(path);
      entry = { stamp, file: stamp ? readIfAllowed(path, maxBytes) : undefined, maxBytes };
      this.saved.set(path, entry);
    }
    return entry.file;
  };

  open(path: string, text: string): void {
    this.version++;
    const maxBytes = isSdlPath(path) ? MAX_SCHEMA_BYTES : MAX_SOURCE_BYTES;
    this.unsaved.set(path, new TextFile(path, text, Buffer.byteLength(text) > maxBytes));
  }

  close(path: string): void {
    this.version++;
    this.unsaved.delete(path);
    this.saved.delete(path);
  }

  /** Forgets those of the files that changed on disk, and tells whether any did. */
  refresh(paths: Iterable<string> = this.saved.keys()): boolean {
    const changed = [...paths].filter((path) => {
      const entry = this.saved.get(path);
      return entry && entry.stamp !== stampOf(path);
    });
    for (const path of changed) this.saved.delete(path);
    this.version += changed.length;
    return changed.length > 0;
  }
}

/** Only regular files have a stamp: reading a pipe or a device could block for ever. */
function stampOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : undefined;
  } catch {
    return undefined;
  }
}

function readIfAllowed(path: string, maxBytes: number): TextFile | undefined {
  try {
    return readTextFile(path, maxBytes);
  } catch {
    return undefined;
  }
}
