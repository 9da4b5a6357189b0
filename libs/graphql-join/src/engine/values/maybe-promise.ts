import { isObject } from './objects.js';

export type MaybePromise<Value> = Value | Promise<Value>;

export function isPromise(value: unknown): value is Promise<unknown> {
  return isObject(value) && typeof value.then === 'function';
}

/** Goes on at once if it can, as a promise for each parent is what makes joins slow. */
export function andThen<Value, Result>(
  value: MaybePromise<Value>,
  next: (value: Value) => MaybePromise<Result>,
): MaybePromise<Result> {
  return isPromise(value) ? Promise.resolve(value).then(next) : next(value);
}

export function all<Value>(values: MaybePromise<Value>[]): MaybePromise<Value[]> {
  // Without a promise among them, they are the values.
  return values.some(isPromise) ? Promise.all(values) : (values as Value[]);
}
