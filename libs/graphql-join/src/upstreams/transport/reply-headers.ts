import { restrictCaching, type CacheHint } from '../../engine/fetch/cache-policy.js';
import { clientResponse } from './client-response.js';
import { replyHeader, type Reply } from './reply-handler.js';

/** These describe the upstream's connection or body, and would break the gateway's own response. */
const FRAMING =
  /^(connection|keep-alive|transfer-encoding|te|trailer|upgrade|content-(type|length|encoding|range|digest|md5)|etag)$/;

/** Makes the function that acts on a reply's headers, for the client that caused the call. */
export function createHeaderReader(
  upstream: string,
  forwardResponseHeaders: readonly string[] = [],
  log: (message: string) => void,
): (reply: Reply, context: unknown) => void {
  const names = [...new Set(forwardResponseHeaders.map((name) => name.toLowerCase()))];
  const refused = names.find((name) => FRAMING.test(name) || !/^[\w!#$%&'+.^`|~-]+$/.test(name));
  if (refused !== undefined) {
    throw new Error(
      `Upstream "${upstream}" cannot pass on the reply header "${refused}", which is no header's ` +
        "name or describes the reply's own body or connection. Take it out of forwardResponseHeaders.",
    );
  }

  return (reply, context) => {
    const hint = readCacheControl(replyHeader(reply, 'cache-control'), replyHeader(reply, 'age'));
    if (hint) restrictCaching(context, hint);

    for (const name of names) {
      const value = reply.headers[name];
      if (value === undefined) continue;
      const response = clientResponse(context);
      if (!response) {
        log(
          `The header "${name}" of upstream "${upstream}" was not passed on, as this request has no ` +
            'open HTTP response. Over HTTP, put the response in the GraphQL context as "res".',
        );
      } else if (name === 'set-cookie') {
        response.addCookies([value].flat());
        restrictCaching(context, { scope: 'PRIVATE' });
      } else {
        response.set(name, [value].flat().join(', '));
      }
    }
  };
}

/** Undefined for a header that restricts nothing. */
export function readCacheControl(header: string | undefined, age?: string): CacheHint | undefined {
  if (!header) return undefined;
  const ages = [...header.matchAll(/\b(?:s-maxage|max-age)\s*=\s*"?(\d*)/gi)].map(([, seconds]) =>
    Math.max(0, Number(seconds) - (Number(age) || 0)),
  );
  if (/\bno-(store|cache)\b/i.test(header)) ages.push(0);
  const scope = /\bprivate\b/i.test(header) ? 'PRIVATE' : undefined;
  const maxAge = ages.length > 0 ? Math.min(...ages) : undefined;
  return scope || maxAge !== undefined ? { maxAge, scope } : undefined;
}
