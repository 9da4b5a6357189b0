export interface Limits {
  /** Keys in one upstream call. A larger batch is split. */
  maxBatchSize: number;
  /** Calls at once, for each operation and upstream. */
  maxConcurrency: number;
  /** Joins and filters nested in one query. */
  maxJoinDepth: number;
  /** Joined objects in one response, repeats counted. */
  maxRows: number;
  /** Keys that the search of one filter may find. */
  maxFilterKeys: number;
  /** Bytes in the reply to one upstream call, after decompression. */
  maxResponseBytes: number;
  /** How long start-up keeps trying to introspect an upstream. */
  startupTimeoutMs: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  maxBatchSize: 1_000,
  maxConcurrency: 16,
  maxJoinDepth: 12,
  maxRows: 250_000,
  maxFilterKeys: 10_000,
  maxResponseBytes: 128 * 1024 * 1024,
  startupTimeoutMs: 30_000,
};

export interface RequestVariable {
  /** A GraphQL input type, such as `ID!`. */
  type: string;
  /** Reads the value from the GraphQL context. A method, so that you may narrow `context`. */
  from(context: unknown): unknown;
}

export interface SubqueryEvent {
  upstream: string;
  /** The root field that was called. */
  field: string;
  /** The join or filter that made the call, as `Book.author`. Absent for a client's own root field. */
  join?: string;
  keyCount: number;
  rowCount: number;
  durationMs: number;
  errors: readonly Error[];
}

/** Receives what an operator must know and a client must not see. */
export type Log = (message: string) => void;

export interface EngineSettings {
  readonly limits: Readonly<Limits>;
  readonly variables: Readonly<Record<string, RequestVariable>>;
  readonly onSubquery?: (event: SubqueryEvent) => void;
  readonly log: Log;
  /** Whether the app can deny a field of an object type, so that nothing may be fetched ahead of it. */
  readonly hasRule?: (typeName: string, fieldName: string) => boolean;
}
