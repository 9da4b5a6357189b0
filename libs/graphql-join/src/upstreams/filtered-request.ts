import { Kind, type DocumentNode, type ValueNode } from 'graphql';
import type { Caller } from '../engine/fetch/upstream.js';
import { fieldBehind, withoutFieldsUsing, withoutUnused } from '../engine/plan/unsent-fields.js';
import type { PathKey, PathedError } from '../engine/values/failure.js';
import { isArray, isPlainObject } from '../engine/values/objects.js';
import { hasLongNumber, literalOf, withLiterals } from './long-numbers.js';
import type { Result } from './reply.js';
import type { Request } from './requests.js';
import { toWire } from './wire-values.js';
import { withClientValues } from './written-arguments.js';

/** Fills in the arguments that had filters. A field whose search has failed is left out. */
export function withFilters(request: Request, call: Caller): Request {
  const { filters } = call;
  if (!filters?.areWritten) return request;
  const variables = { ...request.variables };
  const literals = new Map<string, ValueNode>();
  const failures = new Set<string>();
  for (const name of variablesOf(request.document)) {
    const filled = filters.variable(name);
    if (filled?.value instanceof Error) failures.add(name);
    else if (filled && filled.value !== undefined) {
      const wire = toWire(filled.value, filled.type, withClientValues(call, filled.node));
      if (hasLongNumber(wire)) literals.set(name, literalOf(wire, filled.type));
      else variables[name] = wire;
    }
  }
  if (failures.size + literals.size === 0) return { ...request, variables };

  const sendable = withoutFieldsUsing(request.document, failures);
  const document = withoutUnused(withLiterals(sendable, literals));
  const used = variablesOf(document).filter((name) => Object.hasOwn(variables, name));
  return {
    ...request,
    document,
    variables: Object.fromEntries(used.map((name) => [name, variables[name]])),
  };
}

/** The result as if the upstream had failed at each field that `withFilters` left out. */
export function withFailedFilters(result: Result, { filters }: Caller): Result {
  if (!filters?.areWritten) return result;
  const failureOf = (variable: string): Error | undefined => {
    const value = filters.variable(variable)?.value;
    return value instanceof Error ? value : undefined;
  };
  if (!result.data || !variablesOf(result.document).some(failureOf)) return result;

  const errors: PathedError[] = [];
  const restoreIn = (object: Readonly<Record<string, unknown>>, path: PathKey[]): Result['data'] =>
    Object.fromEntries(
      Object.entries(object).map(([key, inner]) => {
        const field = fieldBehind(key);
        const error = field && failureOf(field.variable);
        if (!error) return [key, restore(inner, [...path, key])];
        errors.push({ error, path: [...path, field.key] });
        return [field.key, null];
      }),
    );
  const restore = (value: unknown, path: PathKey[]): unknown => {
    if (isArray(value)) return value.map((item, index) => restore(item, [...path, index]));
    return isPlainObject(value) ? restoreIn(value, path) : value;
  };
  const data = restoreIn(result.data, []);
  return { ...result, data, errors: [...result.errors, ...errors] };
}

function variablesOf({ definitions }: DocumentNode): string[] {
  return definitions
    .flatMap((each) => (each.kind === Kind.OPERATION_DEFINITION && each.variableDefinitions) || [])
    .map(({ variable }) => variable.name.value);
}
