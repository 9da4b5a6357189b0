import type { CompletionItemKind } from 'vscode-languageserver';

/** Something that may be written at the cursor. */
export interface Candidate {
  readonly label: string;
  readonly kind: CompletionItemKind;
  /** What to write before the caret, if not the label. */
  readonly before?: string;
  readonly after?: string;
  /** The name whose documentation it shows, if not the label. */
  readonly about?: string;
  readonly detail?: string;
  /** The likely ones come first. */
  readonly likely?: boolean;
}
