import type { FieldNode, GraphQLOutputType } from 'graphql';
import { isArray, isObject } from './objects.js';

export type PathKey = string | number;

/** An upstream's error, with the path to it from some value. */
export interface PathedError {
  readonly error: Error;
  readonly path: readonly PathKey[];
}

/** One field of the client's query. A resolver's `info` is one. */
export interface Selected {
  readonly fieldNodes: readonly FieldNode[];
  readonly returnType: GraphQLOutputType;
}

/** Takes the errors that no resolver can throw: those beside data, and all but one under a null. */
export interface ErrorSink {
  /** False under a bare executor, where such an error can only be logged. */
  readonly reachesClient: boolean;
  /** Adds an error at a path of the client's. An empty path is none. */
  add(error: PathedError): void;
  /** The error below a field, or a neutral one if it comes from a field that the app may deny. */
  screen(error: PathedError, field: Selected): PathedError;
  /** Adds errors of a join's reply at the end, with no path, unless they were shown with a row. */
  addUnlessShown(
    remarks: { readonly errors: readonly PathedError[]; readonly isShown: boolean },
    join: Selected,
  ): void;
}

/** The other errors under a failure's null, and where they are to go. */
export interface Companions {
  readonly errors: readonly PathedError[];
  readonly sink: ErrorSink;
}

let failures = 0;

/** A remote error, standing where it left a null. */
export class Failure extends Error {
  /** The only enumerable property, by which `restoreFailures` knows a copy. */
  readonly joinFailureId = failures++;
  readonly #below: readonly PathKey[];
  readonly #isCollateral: boolean;
  readonly #companions: Companions | undefined;

  constructor(
    cause: Error,
    below: readonly PathKey[] = [],
    isCollateral = false,
    companions?: Companions,
  ) {
    super(cause.message, { cause });
    this.#below = below;
    this.#isCollateral = isCollateral;
    this.#companions = companions;
  }

  /** The path from here to the non-null field that failed. */
  get below(): readonly PathKey[] {
    return this.#below;
  }

  /** Nothing is wrong with this value. It was lost with a neighbour, so asking again may get it. */
  get isCollateral(): boolean {
    return this.#isCollateral;
  }

  get companions(): Companions | undefined {
    return this.#companions;
  }

  get error(): Error {
    return this.cause instanceof Error ? this.cause : this;
  }

  /** What this means for one item or field of the value that was lost. */
  at(key: PathKey): Failure {
    if (this.below[0] !== key) return new Failure(this.error, [], true);
    return this.moved((path) => (path[0] === key ? path.slice(1) : undefined));
  }

  /** The same failure, seen from the list that holds it. */
  under(index: number): Failure {
    return this.moved((path) => [index, ...path]);
  }

  private moved(move: (path: readonly PathKey[]) => PathKey[] | undefined): Failure {
    const companions = this.companions && {
      sink: this.companions.sink,
      errors: this.companions.errors.flatMap(({ error, path: old }) => {
        const path = move(old);
        return path ? { error, path } : [];
      }),
    };
    return new Failure(this.error, move(this.below), false, companions);
  }
}

/** Puts failures back into a copy of a response, such as a serialising interceptor makes. */
export function restoreFailures(copy: unknown, original: unknown): unknown {
  const byId = new Map<unknown, Failure>();
  const gather = (value: unknown): void => {
    if (value instanceof Failure) byId.set(value.joinFailureId, value);
    else if (isObject(value)) Object.values(value).forEach(gather);
  };
  const restore = (value: unknown): unknown => {
    if (isArray(value)) return value.map(restore);
    if (!isObject(value) || Object.getPrototypeOf(value) !== Object.prototype) return value;
    const entries = (): [string, unknown][] =>
      Object.entries(value).map(([key, inner]) => [key, restore(inner)]);
    return byId.get(value.joinFailureId) ?? Object.fromEntries(entries());
  };
  gather(original);
  return restore(copy);
}
