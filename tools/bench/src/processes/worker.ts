// Executes and times queries on one contestant's schema.
import { GCProfiler, getHeapStatistics } from 'node:v8';
import {
  assertValidSchema,
  execute,
  parse,
  validate,
  type DocumentNode,
  type GraphQLSchema,
} from 'graphql';
import { compileQuery, isCompiledQuery } from 'graphql-jit';
import { answerParent } from '../answer-parent.js';
import { SCHEMAS, type SchemaName } from '../contestants/schemas.js';
import type { Sample } from '../runners/runner.js';
import { requestFor, withNewName, type QueryName } from '../workload/queries.js';
import { createStore } from '../workload/store.js';

export interface WorkerSetup {
  readonly schema: SchemaName;
  /** In place of graphql-js's `execute`. */
  readonly executor?: 'executeJoined' | 'jit';
  /** Each request has a text of its own, which is parsed and validated on the clock. */
  readonly isTextNew?: boolean;
  /** Multiplies the data and the query's parents. */
  readonly scale?: number;
  readonly countBytes?: boolean;
}

/** With `duration`, asks for a sample. Without, asks for the query's answer as JSON. */
export interface WorkerMessage extends WorkerSetup {
  readonly query: QueryName;
  readonly duration?: number;
}

type Run = () => unknown;

const schemas = new Map<string, GraphQLSchema>();
const runs = new Map<string, Run>();

answerParent(async (message: WorkerMessage): Promise<string | Sample> => {
  const { schema: name, scale, query, duration, countBytes } = message;
  const schema = schemas.get(name) ?? (await SCHEMAS[name](createStore(scale)));
  schemas.set(name, schema);
  const run = runs.get(name + query) ?? (await prepare(schema, message));
  runs.set(name + query, run);

  if (duration === undefined) return JSON.stringify(await run());
  const ms = await meanTime(run, duration);
  return countBytes ? { ms, megabytes: (await allocatedBytes(run)) / 1e6 } : { ms };
});

/** Parses, validates and compiles once, as servers do, unless the text is new each time. */
async function prepare(schema: GraphQLSchema, message: WorkerMessage): Promise<Run> {
  const { query, scale, executor, isTextNew } = message;
  const { query: text, variables } = requestFor(query, scale);
  assertValidSchema(schema);
  const document = parseValid(schema, text);
  // Stitching keeps its loaders on the root value, so a shared one would turn into a cache.
  if (executor === 'jit') {
    const compiled = compileQuery(schema, document);
    if (!isCompiledQuery(compiled)) throw new Error(compiled.errors?.[0]?.message);
    return () => compiled.query({}, {}, variables);
  }
  const run = executor ? (await import('nestjs-graphql-join/core'))[executor] : execute;
  return () =>
    run({
      schema,
      document: isTextNew ? parseValid(schema, withNewName(text)) : document,
      rootValue: {},
      contextValue: {},
      variableValues: variables,
    });
}

function parseValid(schema: GraphQLSchema, text: string): DocumentNode {
  const document = parse(text);
  const [error] = validate(schema, document);
  if (error) throw error;
  return document;
}

async function meanTime(run: Run, duration: number): Promise<number> {
  const start = performance.now();
  let count = 0;
  let elapsed: number;
  do {
    await run();
    count++;
    // Nothing else would let the event loop turn, as it does between a server's requests.
    if (count % 16 === 0) await new Promise(setImmediate);
    elapsed = performance.now() - start;
  } while (elapsed < duration);
  return elapsed / count;
}

/** How much the heap grew, plus what was collected meanwhile. */
async function allocatedBytes(run: Run): Promise<number> {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  await run();
  const grown = getHeapStatistics().used_heap_size - before;
  return profiler
    .stop()
    .statistics.reduce(
      (bytes, { beforeGC, afterGC }) =>
        bytes + beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
      grown,
    );
}
