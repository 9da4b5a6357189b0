import { isObject } from '../values/objects.js';

export interface CacheHint {
  readonly maxAge?: number;
  readonly scope?: 'PUBLIC' | 'PRIVATE';
}

/** The strictest of some cache hints. */
export class CachePolicy implements CacheHint {
  maxAge: number | undefined = undefined;
  scope: 'PRIVATE' | undefined = undefined;

  restrict({ maxAge, scope }: CacheHint): void {
    if (maxAge !== undefined) this.maxAge = Math.min(this.maxAge ?? maxAge, maxAge);
    if (scope === 'PRIVATE') this.scope = scope;
  }
}

// By context, which is all that is left of a request below graphql-tools' transforms.
const policies = new WeakMap<object, CachePolicy>();

/** Notes that one of a response's sources allows no more caching than this. */
export function restrictCaching(context: unknown, hint: CacheHint): void {
  if (!isObject(context)) return;
  let policy = policies.get(context);
  if (!policy) policies.set(context, (policy = new CachePolicy()));
  policy.restrict(hint);
}

/** Undefined while no source has restricted the response. */
export function cachePolicyOf(context: unknown): CacheHint | undefined {
  return isObject(context) ? policies.get(context) : undefined;
}
