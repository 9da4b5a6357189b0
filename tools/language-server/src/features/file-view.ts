import type { Range, TextEdit } from 'vscode-languageserver';
import type { SourceRange, TextFile } from '../files/text-file.js';
import type { Config } from '../project/check-sites.js';
import type { Problem } from '../project/problem.js';
import type { SourceEdit } from '../source/mapped-text.js';

/** An open file, with what is known about the joins around it. Every feature starts from one. */
export interface FileView {
  readonly file: TextFile;
  readonly configs: readonly Config[];
  /** Those in this file. */
  readonly problems: readonly Problem[];
  readonly uriOf: (path: string) => string;
}

export function toRange({ file, start, end }: SourceRange): Range {
  return { start: file.positionAt(start), end: file.positionAt(end) };
}

export function toTextEdit(edit: SourceEdit): TextEdit {
  return { range: toRange(edit), newText: edit.text };
}
