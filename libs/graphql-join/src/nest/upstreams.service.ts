import { Inject, Injectable } from '@nestjs/common';
import {
  type DocumentNode,
  type ExecutionResult,
  OperationTypeNode,
  getOperationAST,
  parse,
} from 'graphql';
import { suggestName } from '../language/reporter.js';
import type { DirectCaller } from '../schema/direct-caller.js';
import { StartupContext } from '../upstreams/transport/startup-context.js';
import { GraphQLJoinService } from './graphql-join.service.js';

interface UpstreamRequest {
  /** One query or mutation, in the upstream's own names. */
  document: string | DocumentNode;
  variables?: Record<string, unknown>;
  /** The GraphQL context that `headers`, `forwardHeaders` and in-process resolvers get. */
  context?: unknown;
}

const PING = parse('{ __typename }');

/** Calls the upstreams from the app's own code. No guard runs, and nothing is joined or hidden. */
@Injectable()
export class Upstreams {
  constructor(@Inject(GraphQLJoinService) private readonly joins: GraphQLJoinService) {}

  /** Gives the upstream's result, `errors` included. Rejects if the upstream gave none. */
  async execute<Data = Record<string, unknown>>(
    name: string,
    { document: given, variables = {}, context = {} }: UpstreamRequest,
  ): Promise<ExecutionResult<Data>> {
    const caller = this.find(name);
    const document = typeof given === 'string' ? parse(given) : given;
    const operation = getOperationAST(document);
    if (!operation || operation.operation === OperationTypeNode.SUBSCRIPTION) {
      throw new Error(`The document for upstream "${name}" must have just one query or mutation.`);
    }
    const operationName = operation.name?.value;
    const operationType = operation.operation;
    const result = await caller.call({
      document,
      variables,
      context,
      operationName,
      operationType,
    });
    // The caller vouches for the shape of the data.
    return result as ExecutionResult<Data>;
  }

  /** Resolves if the upstream answers a query at the first try, and otherwise rejects. */
  async ping(name: string): Promise<void> {
    this.find(name);
    // As at start-up, there is no client for a `headers` function to read.
    const request = { document: PING, context: new StartupContext() };
    const { data, errors } = await this.execute(name, request).catch((error: unknown) => ({
      data: undefined,
      errors: [error],
    }));
    if (data?.__typename) return;
    // A health endpoint may be public, so the details stay in the cause.
    throw new Error(`Upstream "${name}" does not answer.`, { cause: errors?.[0] });
  }

  private find(name: string): DirectCaller {
    const { callers } = this.joins;
    const [caller, other] = callers.filter((each) => each.name === name);
    if (caller && !other) return caller;
    if (other) {
      throw new Error(`Several endpoints have an upstream "${name}". Give each a name of its own.`);
    }
    if (!this.joins.isReady) {
      throw new Error(
        `Upstream "${name}" is not connected yet. Call it from onApplicationBootstrap, or later.`,
      );
    }
    const names = callers.map((each) => each.name);
    throw new Error(`There is no upstream "${name}".${suggestName(name, names)}`);
  }
}
