import type { GraphQLResolveInfo, GraphQLSchema } from 'graphql';
import type { Join } from '../../language/join.js';
import type { KeyNodes } from '../plan/key-nodes.js';
import type { Subquery } from '../plan/subquery.js';
import type { Target } from '../plan/target.js';
import type { EngineSettings } from '../settings.js';
import type { Args } from '../values/arguments.js';

export interface Schemas {
  /** With the join fields, and with the root fields that clients cannot see. */
  readonly schema: GraphQLSchema;
  readonly upstreams: {
    /** Without the join fields. */
    readonly schema: GraphQLSchema;
    upstreamOfType(typeName: string): Target | undefined;
  };
  readonly settings: Pick<EngineSettings, 'hasRule'>;
}

/** One request's part in reading a field. The readers themselves are made once for a plan. */
export interface ReadContext {
  readonly context: unknown;
  readonly info: GraphQLResolveInfo;
  /** With the client's own document in `info`, where this one has the sub-query's. */
  readonly client?: ReadContext;
  /** The `info` made from it for each reader, which serves all of that reader's objects. */
  infos?: Map<object, GraphQLResolveInfo>;
}

/** What is the same in every run of a join for one plan. Each step keeps its preparations by it. */
export interface JoinPlan {
  readonly graph: Schemas;
  readonly join: Join;
  readonly keys: KeyNodes;
  readonly upstream: Target;
  readonly subquery: Subquery;
  /** That of the join field. */
  readonly listDepth: number;
  readonly batchSize: number;
  /** The room for keys in one request. */
  readonly maxKeyBytes: number;
}

/** What matching knows of one run of a join. */
export interface MatchContext {
  readonly join: Join;
  readonly joinPlan: JoinPlan;
  readonly readContext: ReadContext;
  /** The parameters and request variables, which are the same for all parents. */
  readonly variables: Args;
  /** Throws when the response would show too much. */
  readonly budget: {
    countRows(count: number): void;
    countFields(count: number): void;
    checkIndexed(rows: number): void;
  };
}
