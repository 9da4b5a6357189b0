import type { ExecutionRequest } from '@graphql-tools/utils';
import {
  coerceInputValue,
  isInputType,
  typeFromAST,
  type GraphQLInputType,
  type ValueNode,
  type VariableDefinitionNode,
} from 'graphql';
import { valueOfLiteral, variablesOf } from '../language/graphql-versions.js';
import type { Caller, ForwardedCall, UpstreamCall } from '../engine/fetch/upstream.js';
import type { AssembledDocument } from '../engine/plan/assemble-document.js';
import { INNER_VARIABLES, type Args } from '../engine/values/arguments.js';
import { isSameValue } from '../engine/values/objects.js';
import { responseKeyOf } from '../language/nodes.js';
import { hasLongNumber, literalOf, withLiterals } from './long-numbers.js';
import { inputsToWire, toWire } from './wire-values.js';
import { writtenArguments } from './written-arguments.js';

export type Request = ExecutionRequest<Args>;

/** Throws if a value, as a resolver gets it, cannot be sent. */
export type CheckValue = (value: unknown) => void;

export function joinRequest(
  call: UpstreamCall,
  argSets: readonly Args[],
  check: CheckValue,
): { request: Request; keys: string[] } {
  const { subquery } = call;
  const { field, variables: inner = [] } = subquery.root;
  const written = writtenArguments(call);
  const wireSets = argSets.map((args) => {
    check(args);
    const wire = inputsToWire(args, field.args, written);
    const values = args[INNER_VARIABLES];
    if (!values) return wire;
    const entries = inner.map(
      ({ name, type, written: node }) => [name, toWire(values[name], type, node)] as const,
    );
    return { ...wire, [INNER_VARIABLES]: Object.fromEntries(entries) };
  });

  const { document, operation, lookups } = subquery.documentFor(wireSets);
  const variables = clientValues(call, subquery.dependencies.clientVariables, check);
  const literals = new Map<string, ValueNode>();
  lookups.forEach((lookup, index) => {
    for (const { name, type, read } of lookup.variables) {
      const value = read(wireSets[index] ?? {});
      if (hasLongNumber(value)) literals.set(name, literalOf(value, type));
      else if (value !== undefined) variables[name] = value;
    }
  });
  const sent = { operation, document: literals.size ? withLiterals(document, literals) : document };
  const keys = lookups.map(({ node }) => responseKeyOf(node));
  return { request: requestOf(call, sent, variables), keys };
}

export function forwardedRequest(call: ForwardedCall, check: CheckValue): Request {
  const { forwarded, values } = call;
  check(values);
  const variables = clientValues(call, forwarded.clientVariables, check);
  forwarded.variables.forEach(({ name, type }, index) => {
    variables[name] = toWire(values[index], type);
  });
  return requestOf(call, forwarded, variables);
}

/** Each as the client sent it, unless that is not known or the app's code has changed it. */
function clientValues(
  { clientInfo, sentVariables = {}, schema }: Caller,
  definitions: readonly VariableDefinitionNode[],
  check: CheckValue,
): Args {
  const variables: Args = {};
  for (const { variable, type: typeNode, defaultValue } of definitions) {
    const name = variable.name.value;
    const type = typeFromAST(schema, typeNode);
    if (!Object.hasOwn(variablesOf(clientInfo), name) || !isInputType(type)) continue;
    const value = variablesOf(clientInfo)[name];
    check(value);
    if (!Object.hasOwn(sentVariables, name)) {
      if (isSameValue(value, valueOfLiteral(defaultValue, type))) continue;
    } else if (isMadeFrom(value, sentVariables[name], type)) {
      variables[name] = sentVariables[name];
      continue;
    }
    variables[name] = toWire(value, type);
  }
  return variables;
}

function isMadeFrom(value: unknown, sent: unknown, type: GraphQLInputType): boolean {
  return (
    value === sent ||
    isSameValue(
      value,
      coerceInputValue(sent, type, () => undefined),
    )
  );
}

function requestOf(
  { context, clientInfo }: Caller,
  { document, operation }: AssembledDocument,
  variables: Args,
): Request {
  return {
    document,
    variables,
    operationName: operation.name?.value,
    operationType: operation.operation,
    context,
    // Filled in by a copy later, which is much faster when it adds no key.
    signal: undefined,
    rootValue: clientInfo.rootValue,
    // graphql-tools' type adds methods that only its own executor provides.
    info: clientInfo as ExecutionRequest['info'],
  };
}
