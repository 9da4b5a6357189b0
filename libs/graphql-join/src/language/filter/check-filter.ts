import {
  GraphQLBoolean,
  GraphQLObjectType,
  getNamedType,
  isCompositeType,
  type GraphQLArgument,
  type GraphQLInputObjectType,
} from 'graphql';
import { bindArguments } from '../bind-arguments.js';
import type { Leg } from '../join.js';
import { legsOf, routeOf } from '../route.js';
import { directiveOf, type RuleContext } from '../rule-context.js';
import { knownRootField } from '../rules/known-root-field.js';
import { noVariableInString } from '../rules/no-variable-in-string.js';
import { plainRoute } from '../rules/plain-route.js';
import { validArguments } from '../rules/valid-arguments.js';
import { maxRowsApplies, validBatchSize } from '../rules/valid-batch-size.js';
import { fieldsOf, isList, type Field } from '../value-path.js';
import { conditionsOf, filterDirectives } from './filter-directives.js';
import { FilterScope } from './filter-scope.js';
import { searchParameterOf, type Filter } from './filter.js';
import { forkOf, gatheredKeys, type Gathered } from './gathered-keys.js';
import { bindCondition, keysStayTogether } from './valid-conditions.js';

export interface FilterContext extends Omit<RuleContext, 'parentType' | 'field' | 'lenient'> {
  readonly type: GraphQLInputObjectType;
  /** The filter field. */
  readonly input: GraphQLArgument;
}

type Search = Pick<Filter, 'search'> & Gathered;

/** Runs every rule on one filter. The result is sound only if none of them reported an error. */
export function checkFilter(given: FilterContext, coordinate: string): Filter | undefined {
  const { type, input, reporter } = given;
  const asWritten = asJoin(given);
  const directives = filterDirectives(asWritten);
  const context = { ...asWritten, node: { ...given.node, directives } };
  const conditions = conditionsOf(context);
  const found = checkSearch(context, coordinate);
  if (!found || !conditions.by) return undefined;

  const { search, keys } = found;
  const afterSearch = { ...context, field: { ...context.field, args: [] } };
  const scope = new FilterScope(afterSearch, 'a key that the selection names', keys);
  const by = bindCondition(afterSearch, scope, type, conditions.by);
  const keyless = new FilterScope(
    afterSearch,
    'known in "none", which is for when there is no key',
  );
  const none = conditions.none && bindCondition(afterSearch, keyless, type, conditions.none);

  keysStayTogether(context, by);
  for (const { parent, child } of search.rows.keys) {
    if (scope.usedKeys.has(parent.name)) continue;
    const message = `"${parent.name}" is gathered but never used. Use "$${parent.name}" in "by", or remove it.`;
    reporter.report('invalid-filter', child.steps.at(-1) ?? context.node, message);
  }
  if (by.tuples.length > 0 && !none) {
    const message =
      'With no rows this has an empty list of conditions, which most servers take to match everything. ' +
      'Add "none", with a condition that nothing meets.';
    reporter.report('invalid-filter', conditions.by, message);
  }

  const requestVariables = new Map([
    ...search.requestVariables,
    ...scope.usedRequestVariables,
    ...keyless.usedRequestVariables,
  ]);
  return {
    coordinate,
    type,
    fieldName: input.name,
    search: { ...search, field: { ...search.field, args: [input] }, requestVariables },
    keys: [...keys.values()],
    by: by.value,
    uses: by.uses,
    tuples: by.tuples,
    none: none?.value,
    conjunction: conjunctionOf(type),
  };
}

/** The search is checked as a join on a type with no fields. */
function asJoin({ type, input, ...context }: FilterContext): RuleContext {
  const { schema, node } = context;
  const result = getNamedType(fieldsOf(schema.getQueryType())[node.name.value]?.type);
  const fork = forkOf(result, node);
  const field: Field = {
    ...input,
    // A route ends at the field's type. With a scalar, it goes as deep as the selection.
    type: isCompositeType(fork) ? fork : GraphQLBoolean,
    args: [searchParameterOf(input)],
    extensions: {},
    astNode: undefined,
  };
  return { ...context, field, parentType: new GraphQLObjectType({ name: type.name, fields: {} }) };
}

function checkSearch(context: RuleContext, coordinate: string): Search | undefined {
  const { field, node, reporter } = context;
  const scope = new FilterScope(context, `the client's value, which is "$${field.name}"`);
  const rootField = knownRootField(context);
  validArguments(context);
  noVariableInString({ ...context, node: { ...node, directives: [] } }, scope);
  const bound = bindArguments(context, scope, rootField);
  const { maxRows } = validBatchSize(context);
  if (!rootField) return undefined;
  if (!scope.usedParameters.has(field.name)) {
    const message = `The client's value is never used. Pass "$${field.name}" to the search.`;
    reporter.report('unused-parameter', node.name, message);
  }

  const written = routeOf(context, rootField);
  const last = written.at(-1);
  const gathered = last && plainRoute(context, written) && gatheredKeys(context, last);
  if (!gathered) return undefined;
  maxRowsApplies(
    context,
    written.map((step) => step.field),
  );

  const nodes = [{ ...node, arguments: bound.arguments }, ...bound.wrappers];
  const route = legsOf(written, nodes, { maxRows }).map(readToItsEnd);
  const search: Filter['search'] = {
    ...bound,
    coordinate,
    kind: 'keyed',
    field,
    rootField,
    route,
    pick: [],
    isVerbatim: false,
    paging: route[0]?.paging,
    parentValues: [],
    formats: [],
    requestVariables: scope.usedRequestVariables,
    rows: gathered.rows,
    coerce: directiveOf(context, 'coerce') !== undefined,
  };
  return { ...gathered, search };
}

/** A limit in a search is only the size of its pages. */
function readToItsEnd({ steps, paging }: Leg): Leg {
  return { steps, paging: paging && { ...paging, isLimitPerParent: false } };
}

function conjunctionOf(type: GraphQLInputObjectType): string | undefined {
  return ['_and', 'and', 'AND'].find((name) => {
    const field = type.getFields()[name];
    return field && isList(field.type) && getNamedType(field.type) === type;
  });
}
