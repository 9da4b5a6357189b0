import { CachePolicy, cachePolicyOf } from '../../engine/fetch/cache-policy.js';
import { clientResponse } from './client-response.js';
import { readCacheControl } from './reply-headers.js';

/** Lowers the response's `Cache-Control` to the strictest of its sources. It never raises it. */
export function restrictCacheControl(context: unknown): void {
  const sources = cachePolicyOf(context);
  const response = sources && clientResponse(context);
  if (!sources || !response) return;
  const header = response.get('cache-control').join(', ');
  if (/\bno-store\b/i.test(header)) return;

  const own = readCacheControl(header) ?? {};
  const policy = new CachePolicy();
  policy.restrict(own);
  // A response with no lifetime does not get one.
  policy.restrict({
    ...sources,
    maxAge: own.maxAge === undefined && sources.maxAge ? undefined : sources.maxAge,
  });
  const { maxAge, scope } = policy;
  const outlives = sources.maxAge !== undefined && /s-maxage|stale-|immutable/i.test(header);
  if (maxAge === own.maxAge && scope === own.scope && !outlives) return;
  const parts = [maxAge === undefined ? [] : `max-age=${maxAge}`, scope ? 'private' : []];
  response.set('cache-control', maxAge === 0 ? 'no-store' : parts.flat().join(', '));
}
