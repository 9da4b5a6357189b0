import { SEVERITIES } from '@graphql-join/language';
import type { SourceRange } from '../files/text-file.js';
import type { SourceEdit } from '../source/mapped-text.js';
import type { Site } from '../source/site.js';
import type { Config } from './check-sites.js';

/** The library's codes, and those about the files that the joins and the schema are read from. */
export const ALL_SEVERITIES = {
  ...SEVERITIES,
  'not-checked': 'hint',
  'no-schema': 'error',
  'unreadable-schema': 'error',
  'file-too-large': 'error',
} as const;

export type ProblemCode = keyof typeof ALL_SEVERITIES;

export interface SourceFix {
  readonly title: string;
  readonly edit: SourceEdit;
}

/** A diagnostic, placed in the source. */
export interface Problem {
  readonly at: SourceRange;
  readonly code: ProblemCode;
  readonly severity: (typeof ALL_SEVERITIES)[ProblemCode];
  readonly message: string;
  /** The join that it is about, as `Book.author`. */
  readonly join?: string;
  readonly fixes?: readonly SourceFix[];
  /** The file of the call that it comes from. A constant's text may be in another. */
  readonly origin: string;
  /** That call, for a problem that the checker found. */
  readonly site?: Site;
  /** The configuration in which it was found. */
  readonly config?: Config;
}

export function problem(code: ProblemCode, at: SourceRange, message: string): Problem {
  return { code, severity: ALL_SEVERITIES[code], at, message, origin: at.file.path };
}

export function keyOf({ at, message }: Problem): string {
  return [at.file.path, at.start, at.end, message].join('\0');
}

/** In source order, without the repeats that come of a string that is used twice. */
export function distinctProblems(problems: readonly Problem[]): Problem[] {
  return [...new Map(problems.map((each) => [keyOf(each), each])).values()].sort(
    (a, b) => a.at.file.path.localeCompare(b.at.file.path) || a.at.start - b.at.start,
  );
}
