import type { GraphQLNamedType } from 'graphql';

/** A remote upstream's value of a scalar that the app implements too. */
export class WireValue {
  constructor(
    /** As the upstream sent it. */
    readonly raw: unknown,
    /** What it is compared by, once it has been read as a key. */
    private readonly canonical: unknown = raw,
  ) {}

  toJSON(): unknown {
    return this.canonical;
  }

  toString(): string {
    return String(this.raw);
  }
}

/** In the `extensions` of a scalar whose values from remote upstreams are `WireValue`s. */
export const IS_SHARED = 'graphqlJoinSharedScalar';

export function isSharedScalar(type: GraphQLNamedType): boolean {
  return type.extensions[IS_SHARED] === true;
}
