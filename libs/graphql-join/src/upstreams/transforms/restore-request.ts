import type { Transform } from '@graphql-tools/delegate';
import {
  getOperationASTFromRequest,
  type ExecutionRequest,
  type Executor,
} from '@graphql-tools/utils';
import {
  isInputType,
  typeFromAST,
  visit,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type ValueNode,
  type VariableDefinitionNode,
} from 'graphql';
import type { Args } from '../../engine/values/arguments.js';
import { hasLongNumber, literalOf, withLiterals } from '../long-numbers.js';

// What graphql-tools loses of a request is put back between it and the upstream.

const DIRECTIVE_VARIABLES = Symbol('variables of the operation directives');

interface Request extends ExecutionRequest<Args> {
  [DIRECTIVE_VARIABLES]?: { definitions: VariableDefinitionNode[]; values: Args };
}

/** graphql-tools drops a variable that only the operation's directives use. This runs just before. */
export const noteDirectiveVariables: Transform = {
  transformRequest(request: Request): Request {
    const operation = getOperationASTFromRequest(request);
    if (!operation.directives?.length) return request;
    const definitions = variablesOfDirectives(operation);
    const values = Object.entries(request.variables ?? {}).filter(
      ([name, value]) => value !== undefined && definitions.some((each) => nameOf(each) === name),
    );
    return {
      ...request,
      [DIRECTIVE_VARIABLES]: { definitions, values: Object.fromEntries(values) },
    };
  },
};

export function restoringRequests(executor: Executor, upstream: GraphQLSchema): Executor {
  const restoring = (request: Request): unknown =>
    executor(withLongNumbers(withDirectiveVariables(request), upstream));
  // graphql-tools' `Executor` is generic in a result type that nobody can check.
  return restoring as Executor;
}

export function variablesOfDirectives(
  operation: OperationDefinitionNode,
): VariableDefinitionNode[] {
  const used = new Set<string>();
  for (const directive of operation.directives ?? []) {
    visit(directive, { Variable: ({ name }) => void used.add(name.value) });
  }
  return (operation.variableDefinitions ?? []).filter((each) => used.has(nameOf(each)));
}

/** The request with these variables too, where it does not define them yet, and these directives. */
export function withVariables<Given extends ExecutionRequest<Args>>(
  request: Given,
  definitions: readonly VariableDefinitionNode[],
  values: Args,
  directives?: OperationDefinitionNode['directives'],
): Given {
  const operation = getOperationASTFromRequest(request);
  const known = operation.variableDefinitions ?? [];
  const missing = definitions.filter(
    (each) => !known.some((other) => nameOf(other) === nameOf(each)),
  );
  const changed = {
    ...operation,
    directives: directives ?? operation.directives,
    variableDefinitions: [...known, ...missing],
  };
  const nodes = request.document.definitions.map((node) => (node === operation ? changed : node));
  const added = missing.map(nameOf).filter((name) => Object.hasOwn(values, name));
  const variables = {
    ...request.variables,
    ...Object.fromEntries(added.map((name) => [name, values[name]])),
  };
  return { ...request, document: { ...request.document, definitions: nodes }, variables };
}

function withDirectiveVariables(request: Request): Request {
  const noted = request[DIRECTIVE_VARIABLES];
  return noted ? withVariables(request, noted.definitions, noted.values) : request;
}

/** graphql-tools makes a variable of each argument, and JSON would round it. */
function withLongNumbers(request: Request, upstream: GraphQLSchema): Request {
  if (!Object.values(request.variables ?? {}).some(hasLongNumber)) return request;
  const variables = { ...request.variables };
  const literals = new Map<string, ValueNode>();
  for (const definition of getOperationASTFromRequest(request).variableDefinitions ?? []) {
    const [name, type] = [nameOf(definition), typeFromAST(upstream, definition.type)];
    if (!hasLongNumber(variables[name])) continue;
    literals.set(name, literalOf(variables[name], isInputType(type) ? type : undefined));
    delete variables[name];
  }
  return { ...request, document: withLiterals(request.document, literals), variables };
}

function nameOf({ variable }: VariableDefinitionNode): string {
  return variable.name.value;
}
