import { DEFAULT_LIMITS, Planner, addJoinFields, readDocument } from '@graphql-join/engine';
import { FilterInputs, type CheckedConfig } from '@graphql-join/language';
import {
  GraphQLError,
  Kind,
  OperationTypeNode,
  getNamedType,
  typeFromAST,
  validate,
  valueFromASTUntyped,
  type DocumentNode,
  type GraphQLSchema,
  type GraphQLType,
  type OperationDefinitionNode,
} from 'graphql';
import { InputError } from '../../../language-server/src/input-error.js';
import type { ClientView } from '../client-view.js';
import { SearchFinder } from './find-searches.js';
import { type CallTree, MAX_CALLS, flattenCalls, planCalls } from './plan-calls.js';

export interface Request {
  readonly document: DocumentNode;
  /** Left out, every operation is explained. */
  readonly operationName?: string;
  readonly variables?: Readonly<Record<string, unknown>>;
}

export interface Explanation extends CallTree {
  /** `query Books` */
  readonly title: string;
  readonly notes: readonly string[];
}

/** Either the reasons why the gateway would refuse the query, or its calls. */
export interface Outcome {
  readonly errors: readonly GraphQLError[];
  readonly explanations: readonly Explanation[];
}

/** Without a view, clients see every field, and no upstream is known. */
export function explainQuery(checked: CheckedConfig, request: Request, view?: ClientView): Outcome {
  const joined = addJoinFields(checked);
  const seen = view ?? { schema: joined, upstreams: new Map() };
  const { schema } = seen;
  const operations = chooseOperations(request);
  const errors = [
    ...validate(schema, request.document),
    ...operations.flatMap((operation) => missingRoot(schema, operation)),
  ];
  if (errors.length > 0) return { errors, explanations: [] };
  const planner = new Planner(
    joined,
    checked.joins,
    checked.computed,
    new FilterInputs(checked.schema, checked.filters),
  );
  return {
    errors,
    explanations: operations.map((each) => explain(checked, seen, planner, each, request)),
  };
}

function chooseOperations({ document, operationName }: Request): OperationDefinitionNode[] {
  const all = document.definitions.filter((each) => each.kind === Kind.OPERATION_DEFINITION);
  if (all.length === 0) {
    throw new InputError(
      'The file has no operation. Give it a query, a mutation or a subscription.',
    );
  }
  const chosen = all.filter(({ name }) => [undefined, name?.value].includes(operationName));
  if (chosen.length > 0) return chosen;
  const names = all.flatMap(({ name }) => name?.value ?? []).join(', ');
  const remedy = names ? `Use one of ${names}.` : 'Leave out --operation.';
  throw new InputError(`The file has no operation "${operationName}". ${remedy}`);
}

function missingRoot(schema: GraphQLSchema, node: OperationDefinitionNode): GraphQLError[] {
  if (schema.getRootType(node.operation)) return [];
  return [new GraphQLError(`No upstream has a ${node.operation} type.`, { nodes: node })];
}

function explain(
  { schema, declarations, joins, computed, filters }: CheckedConfig,
  { upstreams, fault }: ClientView,
  planner: Planner,
  operation: OperationDefinitionNode,
  { document, variables = {} }: Request,
): Explanation {
  const fragments = Object.fromEntries(
    document.definitions
      .filter((each) => each.kind === Kind.FRAGMENT_DEFINITION)
      .map((fragment) => [fragment.name.value, fragment]),
  );
  const { conditions, fieldNames } = readDocument({ operation, fragments });
  const notes = fault ? [fault] : [];
  for (const [coordinate, { node }] of declarations) {
    const isKnown = joins.has(coordinate) || computed.has(coordinate);
    if (isKnown || !fieldNames.has(node.name.value)) continue;
    notes.push(`${coordinate} has no join that could be read, so its calls are not shown.`);
  }

  const mayFilter = (type?: GraphQLType): boolean =>
    planner.filters.canHold(type) ||
    [...filters.values()].some(
      ({ search }) => getNamedType(search.field.args[0]?.type) === getNamedType(type),
    );
  const values = new Map<string, unknown>();
  for (const { variable, type, defaultValue } of operation.variableDefinitions ?? []) {
    const name = variable.name.value;
    if (!conditions.includes(name)) {
      const fallback = defaultValue && valueFromASTUntyped(defaultValue);
      values.set(name, Object.hasOwn(variables, name) ? variables[name] : fallback);
      if (values.get(name) === undefined && mayFilter(typeFromAST(schema, type))) {
        notes.push(`$${name} is not set, so no filter in it is shown. Set it with --variables.`);
      }
      continue;
    }
    if (Object.hasOwn(variables, name)) {
      values.set(name, booleanOf(name, variables[name]));
    } else if (defaultValue) {
      values.set(name, valueFromASTUntyped(defaultValue));
      notes.push(`$${name} has its default value. Set it with --variables.`);
    } else {
      notes.push(
        `$${name} is not set, so all that depends on it is shown. Set it with --variables.`,
      );
    }
  }

  const plan = planner.plan({ operation, fragments }, Object.fromEntries(values));
  const { maxJoinDepth } = DEFAULT_LIMITS;
  for (const { responseKey, joinDepth } of plan.rootFields()) {
    if (joinDepth <= maxJoinDepth) continue;
    notes.push(
      `"${responseKey}" nests ${joinDepth} joins, and is refused unless limits.maxJoinDepth is raised from ${maxJoinDepth}.`,
    );
  }
  const tree = planCalls(
    plan,
    upstreams,
    new SearchFinder(plan, planner.filters, Object.fromEntries(values)),
  );
  if (
    operation.operation !== OperationTypeNode.QUERY &&
    flattenCalls(tree.calls).some(({ isSearch }) => isSearch)
  ) {
    notes.push(`A filter is refused in a ${operation.operation}, with BAD_USER_INPUT.`);
  }
  notes.unshift(...orderOf(operation.operation, tree));
  if (!tree.isComplete) {
    notes.push(
      `The query is too large to show whole: the list stops at ${MAX_CALLS} calls or fewer.`,
    );
  }
  return { ...tree, title: `${operation.operation} ${operation.name?.value ?? ''}`.trim(), notes };
}

function orderOf(operation: OperationTypeNode, { calls }: CallTree): string[] {
  if (operation === OperationTypeNode.SUBSCRIPTION) return ['The joins run again for each event.'];
  if (operation !== OperationTypeNode.MUTATION) return [];
  const unit = calls.some(({ sentWith }) => sentWith) ? 'request of mutations' : 'mutation field';
  return [`Each ${unit} and its joins end before the next one starts.`];
}

function booleanOf(name: string, value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw new InputError(
    `"${name}" in --variables must be true or false, but got ${JSON.stringify(value)}.`,
  );
}
