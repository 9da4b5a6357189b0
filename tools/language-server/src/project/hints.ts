import type { SourceRange } from '../files/text-file.js';
import type { Site } from '../source/site.js';
import { type Problem, problem } from './problem.js';

export const SERVED_SCHEMA =
  'this schema is the one that clients see. Set the schemaFile option and start the app once.';

export function notChecked(at: SourceRange, why: string): Problem {
  return problem('not-checked', at, `Not checked: ${why}`);
}

/** Unknown `variables` matter only to a join that uses one, which gets the hint instead. */
export function hintsOf({ gaps, at }: Site): Problem[] {
  return gaps
    .filter((gap) => gap.in !== 'variables' && !gap.isPossibility)
    .map((gap) => ({ ...notChecked(gap.at, gap.why), origin: at.file.path }));
}
