import type { GraphQLResolveInfo } from 'graphql';
import { Execution } from './execution.js';
import type { Graph } from './graph.js';

/**
 * Finds the execution that a resolver is part of. A context or a root value may be shared between
 * requests, but executors coerce the variables into a new object for each one.
 */
export class Executions {
  private readonly byVariables = new WeakMap<object, Execution>();

  constructor(private readonly graphOf: () => Graph) {}

  get graph(): Graph {
    return this.graphOf();
  }

  of(context: unknown, info: GraphQLResolveInfo): Execution {
    return this.byVariables.get(info.variableValues) ?? this.start(context, info);
  }

  /** For a subscription event, as some executors keep one variables object for all of them. */
  start(context: unknown, info: GraphQLResolveInfo): Execution {
    const execution = new Execution(this.graph, context, info);
    this.byVariables.set(info.variableValues, execution);
    return execution;
  }
}
