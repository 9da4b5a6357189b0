import type { GraphQLResolveInfo } from 'graphql';
import {
  CachePolicy,
  cachePolicyOf,
  restrictCaching,
  type CacheHint,
} from '../fetch/cache-policy.js';
import type { RequestState } from '../fetch/request-state.js';

/** What Apollo Server adds to `info`. */
interface CacheControl {
  setCacheHint(hint: CacheHint): void;
  readonly cacheHint: CacheHint & {
    restrict(hint: CacheHint): void;
    replace(hint: CacheHint): void;
  };
}

type Info = GraphQLResolveInfo & { readonly cacheControl?: CacheControl };

/**
 * A resolver that a join calls borrows another field's `info`, and its cache hint would replace that
 * field's. So such hints are collected, and given to the join field.
 */
export class CacheHints {
  private collected?: CachePolicy;

  constructor(private readonly request: RequestState) {}

  /** The `info` to lend. */
  collectFrom(info: Info): Info {
    const { cacheControl } = info;
    if (!cacheControl) return info;
    const collect = (hint: CacheHint): void =>
      (this.collected ??= new CachePolicy()).restrict(hint);
    const cacheHint = { ...cacheControl.cacheHint, restrict: collect, replace: collect };
    return { ...info, cacheControl: { ...cacheControl, cacheHint, setCacheHint: collect } };
  }

  /** For a call that belongs to no one field. */
  applyToResponse(): void {
    if (this.collected) restrictCaching(this.request.context, this.collected);
  }

  applyTo({ cacheControl }: Info): void {
    if (!cacheControl) return;
    const { cacheHint } = cacheControl;
    if (this.collected) cacheHint.restrict(this.collected);
    // With no adapter to restrict the whole response, a field has to.
    const { sideErrors, context } = this.request;
    const policy = sideErrors.reachesClient ? undefined : cachePolicyOf(context);
    if (!policy) return;
    // A field with no `maxAge` gets the server's default, which is not known here and may be 0.
    const maxAge = cacheHint.maxAge === undefined && policy.maxAge ? 0 : policy.maxAge;
    cacheHint.restrict({ maxAge, scope: policy.scope });
  }
}
