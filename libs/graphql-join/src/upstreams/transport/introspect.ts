import { isAsyncIterable, type ExecutionResult, type Executor } from '@graphql-tools/utils';
import {
  OperationTypeNode,
  getIntrospectionQuery,
  parse,
  type GraphQLSchema,
  type IntrospectionOptions,
} from 'graphql';
import type { Limits, Log } from '../../engine/settings.js';
import { isRecord } from '../../engine/values/objects.js';
import { toError } from '../../engine/values/to-error.js';
import { readSchema } from '../../language/read-schema.js';
import { Deadline } from './deadline.js';
import { Fault, describeError, isBusyStatus, isConnectionFailure } from './fault.js';
import { StartupContext } from './startup-context.js';

/**
 * Introspection grew over the years, and a server refuses a query with a part that it lacks.
 * Each option is listed with the words by which a refusal names that part.
 */
const NEWER_PARTS: readonly (readonly [keyof IntrospectionOptions, RegExp])[] = [
  ['oneOf', /isOneOf/],
  ['specifiedByUrl', /specifiedByURL/],
  ['directiveIsRepeatable', /isRepeatable/],
  ['inputValueDeprecation', /includeDeprecated|isDeprecated|deprecationReason/],
  ['schemaDescription', /\bdescription\b/],
];

const USE_SDL = 'give its schema as text in the "sdl" option';

/** Reads an upstream's schema, and waits for an upstream that is not up yet. */
export async function introspect(
  name: string,
  executor: Executor,
  { limits, log }: { limits: Limits; log: Log },
  warn?: Log,
): Promise<GraphQLSchema> {
  const deadline = new Deadline(limits.startupTimeoutMs);
  const calls = new AbortController();
  const context = new StartupContext();
  let waitedFor: Fault | undefined;

  const ask = async (options: IntrospectionOptions): Promise<ExecutionResult<unknown>> => {
    const document = parse(getIntrospectionQuery(options), { noLocation: true });
    const request = {
      document,
      operationName: 'IntrospectionQuery',
      operationType: OperationTypeNode.QUERY,
      context,
      signal: calls.signal,
    };
    try {
      return checkOutcome(await deadline.race(executor(request)));
    } catch (error) {
      throw error instanceof Fault ? error : executorFault(error);
    }
  };

  try {
    return await deadline.retry(
      async () => buildSchema(await askForSchema(ask), warn),
      (fault) => {
        if (!mayMend(fault)) return false;
        if (!waitedFor) log(`Waiting for upstream "${name}": ${fault.message}.`);
        waitedFor = fault;
        return true;
      },
    );
  } catch (error) {
    const fault = error instanceof Fault ? error : executorFault(error);
    const cause = (fault.kind === 'timeout' && waitedFor) || fault;
    throw new Error(explain(name, cause, context, limits), { cause: error });
  } finally {
    deadline.clear();
    calls.abort();
  }
}

async function askForSchema(
  ask: (options: IntrospectionOptions) => Promise<ExecutionResult<unknown>>,
): Promise<ExecutionResult<unknown>> {
  let parts = NEWER_PARTS;
  for (;;) {
    const { data, errors = [] } = await ask(Object.fromEntries(parts.map(([key]) => [key, true])));
    if (isRecord(data) && isRecord(data.__schema)) return { data, errors };
    const refusal = [...new Set(errors.map(({ message }) => message))];
    if (parts.length === 0) throw refusalFault(refusal);
    // A refusal that names no part may still be about one, so the oldest query gets a try.
    const others = parts.filter(([, words]) => !refusal.some((message) => words.test(message)));
    parts = others.length < parts.length ? others : [];
  }
}

function buildSchema(result: ExecutionResult<unknown>, warn?: Log): GraphQLSchema {
  try {
    return readSchema(result, warn);
  } catch (error) {
    const problem = toError(error).message.replace(/\.$/, '');
    throw new Fault('badResponse', `its introspection is no valid schema. ${problem}`);
  }
}

/** Executors such as graphql-tools' own report a failed connection as a result, and do not throw. */
function checkOutcome(outcome: Awaited<ReturnType<Executor>>): ExecutionResult<unknown> {
  if (!isRecord(outcome) || isAsyncIterable(outcome)) {
    throw new Fault('badResponse', 'its executor did not return a GraphQL result');
  }
  const { data, errors }: ExecutionResult<unknown> = outcome;
  const failure = errors?.find((error) => {
    const response = error.extensions?.response;
    return isConnectionFailure(error) || (isRecord(response) && isBusyStatus(response.status));
  });
  if (failure && !data) throw new Fault('unavailable', describeError(failure), { transient: true });
  return { data, errors: errors ?? [] };
}

/** Any failure of a user's executor may pass, except a mistake in its code. */
function executorFault(error: unknown): Fault {
  const isMistake = isRecord(error) && /^(Type|Reference|GraphQL)Error$/.test(String(error.name));
  return new Fault('unavailable', describeError(error), {
    transient: !isMistake || isConnectionFailure(error),
  });
}

function refusalFault(messages: readonly string[]): Fault {
  const answer = messages.slice(0, 3).map((message) => JSON.stringify(message));
  return new Fault(
    'badResponse',
    `it answered introspection with ${answer.join(', ') || 'no schema'}. ` +
      `If it wants credentials, set "headers"; if introspection is turned off, ${USE_SDL}`,
  );
}

function mayMend({ kind, details: { transient, status = 0 } }: Fault): boolean {
  return transient === true || kind === 'timeout' || status >= 500;
}

function explain(name: string, fault: Fault, context: StartupContext, limits: Limits): string {
  const { status } = fault.details;
  const within = mayMend(fault)
    ? ` within limits.startupTimeoutMs (${limits.startupTimeoutMs} ms)`
    : '';
  const sentences = [`Could not read the schema of upstream "${name}"${within}: ${fault.message}.`];
  if (mayMend(fault)) sentences.push(`To start without it, ${USE_SDL}.`);
  else if (status === 400 || status === 401 || status === 403) {
    sentences.push(`Set "headers" that allow introspection, or ${USE_SDL}.`);
  } else if (status === 200 || status === 404 || status === 405) {
    sentences.push('Check that "url" is the GraphQL endpoint.');
  }
  if (context.headersFailure !== undefined) {
    sentences.push(
      'Its "headers" function gave no headers, since there is no request at start-up and it ' +
        `threw: ${context.headersFailure}.`,
    );
  }
  return sentences.join(' ');
}
