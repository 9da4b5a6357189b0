/** Every code, with its severity. Codes are public: add to them, and never rename one. */
export const SEVERITIES = {
  'syntax-error': 'error',
  'too-deep': 'error',
  'not-one-field': 'error',
  'unknown-root-field': 'error',
  'unknown-argument': 'error',
  'missing-argument': 'error',
  'invalid-argument': 'error',
  'unknown-directive': 'error',
  'invalid-directive': 'error',
  'unknown-variable': 'error',
  'invalid-variable': 'error',
  'variable-type-mismatch': 'error',
  'ambiguous-variable': 'error',
  'invalid-let': 'error',
  'invalid-format': 'error',
  'invalid-filter': 'error',
  'invalid-pick': 'error',
  'invalid-positional': 'error',
  'result-type-mismatch': 'error',
  'invalid-selection': 'error',
  'missing-keys': 'error',
  'unknown-parent-key': 'error',
  'unknown-child-key': 'error',
  'invalid-key': 'error',
  'key-type-mismatch': 'error',
  'list-key-not-alone': 'error',
  'nullable-parameter': 'error',
  'unused-parameter': 'error',
  'shadowed-field': 'warning',
  'paged-batch': 'warning',
  'variable-in-string': 'warning',
  unbatched: 'warning',
  'invalid-type-defs': 'error',
  'unknown-type': 'error',
  'undeclared-field': 'error',
  'missing-join': 'error',
  'duplicate-join': 'error',
  'invalid-option': 'error',
  'schema-clash': 'error',
  'invalid-schema': 'error',
} as const;

export type DiagnosticCode = keyof typeof SEVERITIES;

/** Offsets into a text, in UTF-16 units. `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/**
 * Where a diagnostic points. `index` counts the config's `typeDefs` for `typeDefs`, and its joins
 * otherwise. `typeKey` and `fieldKey` are the two keys above a join string in `resolvers`, and
 * their spans are within the key's name.
 */
export interface DiagnosticLocation extends Span {
  readonly in: 'join' | 'typeDefs' | 'typeKey' | 'fieldKey';
  readonly index: number;
}

/** Replaces a span of the text that the diagnostic points into, unless `location` says otherwise. */
export interface Fix extends Span {
  readonly title: string;
  readonly text: string;
  readonly location?: Pick<DiagnosticLocation, 'in' | 'index'>;
}

export interface Diagnostic {
  readonly code: DiagnosticCode;
  readonly severity: 'error' | 'warning';
  readonly message: string;
  /** The join that it is about, as `Book.author`. */
  readonly join?: string;
  readonly location?: DiagnosticLocation;
  readonly fixes?: readonly Fix[];
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}
