import type { JoinConfig } from './config.js';
import type { Diagnostic, DiagnosticLocation } from './diagnostic.js';

type ConfigTexts = Pick<JoinConfig, 'typeDefs' | 'joins'>;

/** Everything that is wrong with a configuration. */
export class JoinConfigError extends Error {
  override readonly name = 'JoinConfigError';
  declare readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[], texts?: ConfigTexts) {
    super(diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, texts)).join('\n\n'));
    // Not enumerable, or Node would print every problem a second time below the message.
    Object.defineProperty(this, 'diagnostics', { value: diagnostics });
  }
}

export function optionError(...messages: string[]): JoinConfigError {
  return new JoinConfigError(
    messages.map((message) => ({ code: 'invalid-option', severity: 'error', message })),
  );
}

export function formatDiagnostic(diagnostic: Diagnostic, texts?: ConfigTexts): string {
  const { severity, join, message, location } = diagnostic;
  const kind = severity === 'error' ? 'config error' : 'warning';
  const subject = join ? ` for resolver "${join}"` : '';
  const frame = severity === 'error' && location && texts ? codeFrame(location, texts) : '';
  return `graphql-join ${kind}${subject}: ${message}${frame}`;
}

function codeFrame(location: DiagnosticLocation, { typeDefs, joins }: ConfigTexts): string {
  const text = location.in === 'typeDefs' ? typeDefs[location.index] : joins[location.index]?.text;
  if (!text?.trim()) return '';
  const isKey = location.in === 'typeKey' || location.in === 'fieldKey';
  const { start, end } = isKey ? { start: text.search(/\S/), end: text.length } : location;

  const before = text.slice(0, start).split(/\r\n|[\r\n]/);
  const lead = before.at(-1) ?? '';
  const rest = text.slice(start).split(/[\r\n]/, 1)[0] ?? '';
  const gutter = String(before.length);
  const carets = '^'.repeat(Math.max(1, Math.min(end - start, rest.length)));
  const margin = ' '.repeat(gutter.length);
  return `\n\n  ${gutter} | ${lead}${rest}\n  ${margin} | ${lead.replace(/[^\t]/g, ' ')}${carets}`;
}
