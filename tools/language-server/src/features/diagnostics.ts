import { type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver';
import type { Problem } from '../project/problem.js';
import { toRange } from './file-view.js';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  hint: DiagnosticSeverity.Hint,
} as const;

export function toDiagnostic({ at, severity, code, message }: Problem): Diagnostic {
  return {
    range: toRange(at),
    severity: SEVERITIES[severity],
    code,
    source: 'graphql-join',
    message,
  };
}
