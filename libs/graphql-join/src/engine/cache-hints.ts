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
 * field's. So such hints are collected, and only ever make the join fields less cacheable.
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
    if (this.maxAge === Infinity && !this.isPrivate) return;
    const hint = info.cacheControl?.cacheHint;
    if (this.isPrivate) hint?.restrict({ scope: 'PRIVATE' });
    // A field without a maximum age gets the server's default, which is normally none at all.
    if (hint?.maxAge !== undefined) hint.restrict({ maxAge: Math.min(hint.maxAge, this.maxAge) });
  }
}
