import { isObject } from './objects.js';

export const CONTENT_TOO_LARGE = 413;

/**
 * Whether an upstream refused a call for its size, so that a smaller one may pass. The transport
 * gives the status as `extensions.status`, and graphql-tools' HTTP executor in `extensions.response`.
 */
export function isRequestTooLarge(error: unknown): boolean {
  const seen = new Set<unknown>();
  for (let link = error; isObject(link) && !seen.has(link);) {
    seen.add(link);
    const { status, response } = isObject(link.extensions) ? link.extensions : {};
    if ((isObject(response) ? response.status : status) === CONTENT_TOO_LARGE) return true;
    link = link.cause ?? link.originalError;
  }
  return false;
}
