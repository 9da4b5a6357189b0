import type { GraphQLResolveInfo } from 'graphql';
import { Execution } from './execution.js';
import type { Graph } from '../fetch/graph.js';

/**
 * Finds the execution that a resolver is part of. A context or a root value may be shared between
 * requests, but executors coerce the variables into a new object for each one. The execution is a
 * hidden property of that object: in a `WeakMap`, all its rows would outlive the young generation.
 */
export class ExecutionRegistry {
  private readonly key = Symbol('graphql-join execution');

  constructor(private readonly graphOf: () => Graph) {}

  get graph(): Graph {
    return this.graphOf();
  }

  find(info: GraphQLResolveInfo): Execution | undefined {
    const variables: Readonly<Record<PropertyKey, unknown>> = info.variableValues;
    const execution = variables[this.key];
    return execution instanceof Execution ? execution : undefined;
  }

  of(context: unknown, info: GraphQLResolveInfo): Execution {
    return this.find(info) ?? this.start(context, info);
  }

  /** For a subscription event, as some executors keep one variables object for all of them. */
  start(context: unknown, info: GraphQLResolveInfo): Execution {
    const value = new Execution(this.graph, context, info);
    Object.defineProperty(info.variableValues, this.key, { value, configurable: true });
    return value;
  }
}
