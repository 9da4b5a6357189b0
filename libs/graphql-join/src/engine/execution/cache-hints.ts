import type { GraphQLResolveInfo } from 'graphql';

interface Hint {
  readonly maxAge?: number;
  readonly scope?: 'PUBLIC' | 'PRIVATE';
}

/** What Apollo Server adds to `info`. */
interface CacheControl {
  setCacheHint(hint: Hint): void;
  readonly cacheHint: Hint & { restrict(hint: Hint): void; replace(hint: Hint): void };
}

type Info = GraphQLResolveInfo & { readonly cacheControl?: CacheControl };

/**
 * A resolver that a join calls borrows another field's `info`, and its cache hint would replace that
 * field's. So such hints are collected, and given to the join field.
 */
export class CacheHints {
  private maxAge = Infinity;
  private isPrivate = false;

  /** The `info` to lend. */
  collectFrom(info: Info): Info {
    const { cacheControl } = info;
    if (!cacheControl) return info;
    const collect = ({ maxAge = Infinity, scope }: Hint): void => {
      this.maxAge = Math.min(this.maxAge, maxAge);
      this.isPrivate ||= scope === 'PRIVATE';
    };
    const cacheHint = { ...cacheControl.cacheHint, restrict: collect, replace: collect };
    return { ...info, cacheControl: { ...cacheControl, cacheHint, setCacheHint: collect } };
  }

  applyTo(info: Info): void {
    if (this.isPrivate) info.cacheControl?.cacheHint.restrict({ scope: 'PRIVATE' });
    if (this.maxAge < Infinity) info.cacheControl?.cacheHint.restrict({ maxAge: this.maxAge });
  }
}
