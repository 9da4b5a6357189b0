import type { GraphQLResolveInfo } from 'graphql';
import type { ForwardedField } from '../plan/forwarded-document.js';

class Deferred<Value> {
  resolve: (value: Value) => void = () => undefined;
  readonly promise = new Promise<Value>((resolve) => (this.resolve = resolve));
}

/**
 * A root field whose resolver runs before the executor has reached it, so that its guards can say
 * whether it may travel in an earlier field's request.
 */
export class EarlyRun {
  /** What the served resolver gave, with everything that wraps the engine's own. */
  outer?: Promise<unknown>;
  /** What the engine's own resolver gave. */
  inner?: Promise<unknown>;
  /** The field is in an earlier field's request. */
  isCarried = false;
  /** Its resolver has ended, and did not ask for the field to be sent. */
  isDenied = false;
  private isBoarding = true;
  private readonly admission = new Deferred<ForwardedField | undefined>();
  private readonly value = new Deferred<unknown>();
  private readonly turn = new Deferred<void>();

  constructor(
    /** Tells the early call of the resolver from the executor's. */
    readonly path: GraphQLResolveInfo['path'],
    /** Below a list, the executor reaches the field once for each item, and runs it anew. */
    readonly isInList: boolean,
  ) {}

  /** The field once it has passed its guards. Undefined if it is denied, or they take too long. */
  async admitted(maxWaitMs: number): Promise<ForwardedField | undefined> {
    const timer = setTimeout(() => this.close(), maxWaitMs);
    const field = await this.admission.promise;
    clearTimeout(timer);
    return field;
  }

  /** A field that comes too late, or a second time, goes by itself when the executor reaches it. */
  async carry(field: ForwardedField, alone: () => Promise<unknown>): Promise<unknown> {
    if (!this.isBoarding) return this.isInList ? null : this.turn.promise.then(alone);
    [this.isBoarding, this.isCarried] = [false, true];
    this.admission.resolve(field);
    return this.value.promise;
  }

  close(): void {
    this.isBoarding = false;
    this.admission.resolve(undefined);
  }

  deliver(value: unknown): void {
    this.value.resolve(value);
  }

  /** Whether this call is the executor's, and is to get the early run's result. */
  answers({ path }: GraphQLResolveInfo): boolean {
    if (this.isInList || path === this.path) return false;
    this.turn.resolve();
    return true;
  }
}
