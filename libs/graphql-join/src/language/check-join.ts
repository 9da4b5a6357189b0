import { bindArguments } from './bind-arguments.js';
import type { BoundArguments, Field, Join, RowLayout } from './join.js';
import type { PagingContext } from './paging/join-paging.js';
import { legsOf, routeOf, type WrittenStep } from './route.js';
import { directiveOf, kindOf, type RuleContext } from './rule-context.js';
import { keysCombine } from './rules/keys-combine.js';
import { knownDirectives } from './rules/known-directives.js';
import { knownRootField } from './rules/known-root-field.js';
import { noKeys } from './rules/no-keys.js';
import { noNestedVariables } from './rules/no-nested-variables.js';
import { noPagedBatch } from './rules/no-paged-batch.js';
import { noVariableInString } from './rules/no-variable-in-string.js';
import { plainRoute } from './rules/plain-route.js';
import { isVerbatim, resultFits } from './rules/result-fits.js';
import { rowsFound } from './rules/rows-found.js';
import { validArguments } from './rules/valid-arguments.js';
import { maxRowsApplies, validBatchSize } from './rules/valid-batch-size.js';
import { validKeys } from './rules/valid-keys.js';
import { validParameters } from './rules/valid-parameters.js';
import { validPick } from './rules/valid-pick.js';
import { validPositional } from './rules/valid-positional.js';
import { validSlice } from './rules/valid-slice.js';
import { Scope } from './scope.js';
import { listDepthOf, typeAlong } from './value-path.js';

/** Runs every rule on one join. The result is sound only if none of them reported an error. */
export function checkJoin(context: RuleContext, coordinate: string): Join | undefined {
  const scope = new Scope(context);
  const rootField = knownRootField(context);
  knownDirectives(context);
  validArguments(context);
  noVariableInString(context, scope);
  const bound = bindArguments(context, scope, rootField);
  const slice = validSlice(context, scope);
  const { maxSize, maxRows } = validBatchSize(context);
  validParameters(context, scope);
  if (!rootField) return undefined;

  const kind = kindOf(context);
  const written = routeOf(context, rootField);
  const last = written.at(-1);
  if (!last || !plainRoute(context, written)) return undefined;
  const rows = kind === 'keyed' ? checkKeys(context, scope, written) : undefined;
  if (kind === 'keyed' && !rows) return undefined;
  if (kind !== 'keyed') noKeys(context, last.node);
  const picked = validPick(context, last.field);
  if (!picked) return undefined;

  const fields = [...written, ...picked].map(({ field }) => field);
  const sendsKeys = bound.uses.length + bound.tuples.length > 0;
  const paging: PagingContext = { maxRows, constant: sendsKeys ? undefined : kind };
  const nodes = [{ ...context.node, arguments: bound.arguments }, ...bound.wrappers];
  const legs = legsOf(rows ? written : [...written, ...picked], nodes, paging);
  const pick = rows ? legsOf(picked, [], undefined) : legs.splice(1);
  const isAsGiven = kind === 'unbatched' && !slice && !pick[0] && isVerbatim(context, fields);
  if (!isAsGiven) checkResult(context, bound, fields);
  maxRowsApplies(context, fields);

  return {
    ...bound,
    coordinate,
    kind,
    field: context.field,
    rootField,
    route: legs,
    pick,
    isVerbatim: isAsGiven,
    paging: legs[0]?.paging,
    parentValues: scope.valuesToRead,
    formats: scope.usedParentValues.filter(({ template }) => template),
    requestVariables: scope.usedRequestVariables,
    rows,
    coerce: directiveOf(context, 'coerce') !== undefined,
    slice,
    maxBatchSize: maxSize,
  };
}

function checkKeys(
  context: RuleContext,
  scope: Scope,
  route: readonly WrittenStep[],
): RowLayout | undefined {
  noPagedBatch(context, route);
  const level = rowsFound(context, route);
  if (!level) return undefined;
  noNestedVariables(context, level.node);
  const keys = validKeys(context, scope, level);
  return { typeName: level.type.name, keys, keysByType: keysCombine(context, level, keys) };
}

function checkResult(context: RuleContext, bound: BoundArguments, fields: readonly Field[]): void {
  const listDepth = listDepthOf(typeAlong(fields));
  if (kindOf(context) !== 'positional') return resultFits(context, fields, listDepth);
  if (!validPositional(context, bound, fields)) return;
  // A parent gets one item of the list, or one for each of its own keys.
  resultFits(context, fields, bound.uses[0]?.value.isList ? listDepth : listDepth - 1);
}
