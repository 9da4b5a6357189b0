// The engine's own resolvers, type resolvers and serialisers, which do nothing that copying does not.
// Whatever would observe a field has to put another function in their place.
const unobserved = new WeakSet<object>();

export function markUnobserved(code: object | null | undefined): void {
  if (code) unobserved.add(code);
}

export function isUnobserved(code: object | null | undefined): boolean {
  return !!code && unobserved.has(code);
}

/** Given to such a resolver in place of a parent, so that the server notes its field's cache hint. */
export const REHEARSAL = Object.freeze({});
