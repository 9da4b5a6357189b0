import { isDeepStrictEqual } from 'node:util';
import { graphql } from 'graphql';
import { prejoinedSchema } from '../contestants/prejoined.js';
import { requestFor, type QueryName } from '../workload/queries.js';
import { createStore } from '../workload/store.js';

const expectations = new Map<string, unknown>();

/** Every contestant, this package included, must answer as plain resolvers do. */
export async function checkAnswer(json: string, query: QueryName, scale = 1): Promise<void> {
  const key = `${query} ${scale}`;
  if (!expectations.has(key)) expectations.set(key, await expectedData(query, scale));
  const { data, errors }: { data?: unknown; errors?: { message: string }[] } = JSON.parse(json);
  if (errors) throw new Error(`answers with an error: ${errors[0]?.message}`);
  if (!isDeepStrictEqual(data, expectations.get(key))) throw new Error('gives a wrong answer');
}

async function expectedData(query: QueryName, scale: number): Promise<unknown> {
  const { query: source, variables: variableValues } = requestFor(query, scale);
  const schema = prejoinedSchema(createStore(scale));
  const { data, errors } = await graphql({ schema, source, variableValues });
  if (errors) throw new AggregateError(errors, 'The reference answer has errors.');
  return JSON.parse(JSON.stringify(data));
}
