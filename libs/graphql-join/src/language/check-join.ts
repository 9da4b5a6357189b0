import { bindArguments } from './bind-arguments.js';
import type { Field, Join, RowLayout } from './join.js';
import { directiveOf, type RuleContext } from './rule-context.js';
import { keysCombine } from './rules/keys-combine.js';
import { knownDirectives } from './rules/known-directives.js';
import { knownRootField } from './rules/known-root-field.js';
import { noNestedVariables } from './rules/no-nested-variables.js';
import { noPagedBatch } from './rules/no-paged-batch.js';
import { rowsFound } from './rules/rows-found.js';
import { unbatchedResult } from './rules/unbatched-result.js';
import { validArguments } from './rules/valid-arguments.js';
import { validBatchSize } from './rules/valid-batch-size.js';
import { validKeys } from './rules/valid-keys.js';
import { validParameters } from './rules/valid-parameters.js';
import { validSlice } from './rules/valid-slice.js';
import { Scope } from './scope.js';

/** Runs every rule on one join. The result is sound only if none of them reported an error. */
export function checkJoin(context: RuleContext, coordinate: string): Join | undefined {
  const scope = new Scope(context);
  const rootField = knownRootField(context);
  knownDirectives(context);
  validArguments(context);
  noNestedVariables(context);
  const bound = bindArguments(context, scope, rootField);
  const slice = validSlice(context, scope);
  const maxBatchSize = validBatchSize(context);
  validParameters(context, scope);
  if (!rootField) return undefined;

  let rows: RowLayout | undefined;
  if (directiveOf(context, 'unbatched')) unbatchedResult(context, rootField);
  else rows = checkBatched(context, scope, rootField);

  return {
    ...bound,
    coordinate,
    field: context.field,
    rootField,
    parentValues: scope.usedParentValues,
    requestVariables: scope.usedRequestVariables,
    rows,
    coerce: directiveOf(context, 'coerce') !== undefined,
    slice,
    maxBatchSize,
  };
}

function checkBatched(context: RuleContext, scope: Scope, rootField: Field): RowLayout | undefined {
  noPagedBatch(context);
  const level = rowsFound(context, rootField);
  if (!level) return undefined;
  const keys = validKeys(context, scope, level);
  const keysByType = keysCombine(context, level, keys);
  const { wrappers, type, cursorType } = level;
  return { wrappers, typeName: type.name, keys, keysByType, cursorType };
}
