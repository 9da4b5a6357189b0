import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { type Position, TextDocument } from 'vscode-languageserver-textdocument';

/** One version of a file. It never changes, so it serves as the key for what is derived from it. */
export class TextFile {
  private lines?: TextDocument;

  constructor(
    readonly path: string,
    readonly text: string,
    /** The file is past its size limit, and `text` may be only its beginning. */
    readonly tooLarge = false,
  ) {}

  positionAt(offset: number): Position {
    return this.document().positionAt(offset);
  }

  offsetAt(position: Position): number {
    return this.document().offsetAt(position);
  }

  private document(): TextDocument {
    return (this.lines ??= TextDocument.create(this.path, '', 0, this.text));
  }
}

/** Offsets into a file, in UTF-16 units. `end` is exclusive. */
export interface SourceRange {
  readonly file: TextFile;
  readonly start: number;
  readonly end: number;
}

export function readTextFile(path: string, maxBytes: number): TextFile {
  const descriptor = openSync(path, 'r');
  try {
    const { size } = fstatSync(descriptor);
    const bytes = Buffer.allocUnsafe(Math.min(size, maxBytes));
    const length = readSync(descriptor, bytes);
    return new TextFile(path, decode(bytes.subarray(0, length)), size > maxBytes);
  } finally {
    closeSync(descriptor);
  }
}

/** Drops a byte-order mark. UTF-16 without one shows by the zero half of its first character. */
function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  let encoding = 'utf-8';
  if ((first === 0xff && second === 0xfe) || second === 0) encoding = 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) encoding = 'utf-16be';
  // A decoder for each of thousands of files would show in the time to start.
  if (encoding === 'utf-8') return bytes.toString().replace(/^\ufeff/, '');
  return new TextDecoder(encoding).decode(bytes);
}
