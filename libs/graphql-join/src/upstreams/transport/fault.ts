import type { GraphQLError } from 'graphql';
import { stacklessError } from '../../engine/values/error-codes.js';
import { isRecord } from '../../engine/values/objects.js';
import { CONTENT_TOO_LARGE } from '../../engine/values/request-too-large.js';

/** Each kind of fault, with all that a client learns of it. */
const KINDS = {
  unavailable: { code: 'UPSTREAM_UNAVAILABLE', text: 'is unavailable' },
  timeout: { code: 'UPSTREAM_TIMEOUT', text: 'did not answer in time' },
  badResponse: { code: 'UPSTREAM_BAD_RESPONSE', text: 'sent an invalid response' },
  requestTooLarge: { code: 'UPSTREAM_BAD_RESPONSE', text: 'refused the request as too large' },
  cancelled: { code: 'UPSTREAM_UNAVAILABLE', text: 'was not waited for: the call was cancelled' },
} as const;

interface FaultDetails {
  /** Whether the same call may well succeed in a moment. */
  readonly transient?: boolean;
  readonly status?: number;
  readonly retryAfterMs?: number;
}

/**
 * Why a call failed. The message is for the log, so it holds no header value, no part of a body,
 * and no more of a URL than its origin: any of these may be a credential.
 */
export class Fault extends Error {
  constructor(
    readonly kind: keyof typeof KINDS,
    cause: string,
    readonly details: FaultDetails = {},
  ) {
    super(cause);
  }

  forClient(upstream: string): GraphQLError {
    const { code, text } = KINDS[this.kind];
    const status = this.kind === 'requestTooLarge' && { status: CONTENT_TOO_LARGE };
    const extensions = { code, upstream, ...status };
    return stacklessError(`Upstream "${upstream}" ${text}.`, { extensions });
  }
}

const CONNECTION_FAILURE =
  /\b(ECONN(REFUSED|RESET|ABORTED)|EPIPE|ETIMEDOUT|E(HOST|NET)(UNREACH|DOWN)|ENOTFOUND|EAI_AGAIN|EADDRNOTAVAIL|UND_ERR_(SOCKET|CONNECT_TIMEOUT)|fetch failed)\b/;

export function isConnectionFailure(error: unknown): boolean {
  return CONNECTION_FAILURE.test(describeError(error));
}

/** GitHub, for one, says "too many requests" with a 403 that has a Retry-After. */
export function isBusyStatus(status: unknown, retryAfter?: unknown): boolean {
  if (status === 403) return retryAfter !== undefined;
  return status === 429 || status === 502 || status === 503 || status === 504;
}

/** The messages and codes of an error and of its causes, on one line. */
export function describeError(error: unknown): string {
  const parts = new Set<string>();
  const seen = new Set<unknown>();
  let link = error;
  while (isRecord(link) && !seen.has(link)) {
    seen.add(link);
    const message = typeof link.message === 'string' ? link.message.replace(/[.\s]+$/, '') : '';
    const code = typeof link.code === 'string' && !message.includes(link.code) ? link.code : '';
    parts.add(message && code ? `${message} (${code})` : message || code);
    link = link.cause ?? link.originalError;
  }
  return [...parts].filter(Boolean).join(': ') || String(error);
}

/** The fault behind an error of a socket, of TLS or of the HTTP parser. */
export function networkFault(error: unknown): Fault {
  if (error instanceof Fault) return error;
  const isNotHttp = isRecord(error) && error.name === 'HTTPParserError';
  return new Fault(isNotHttp ? 'badResponse' : 'unavailable', describeError(error), {
    transient: isConnectionFailure(error),
  });
}

/** The fault behind an HTTP status that came without a GraphQL response. */
export function statusFault(status: number, retryAfter?: string): Fault {
  if (status === CONTENT_TOO_LARGE) {
    const remedy = "Lower limits.maxBatchSize, or raise the server's limit on a request's size";
    return new Fault('requestTooLarge', `HTTP ${status}, too large a request. ${remedy}`, {
      status,
    });
  }
  if (!isBusyStatus(status, retryAfter)) {
    return new Fault('badResponse', `HTTP ${status} without a GraphQL response`, { status });
  }
  const retryAfterMs = retryAfter === undefined ? undefined : readRetryAfter(retryAfter);
  const wish = retryAfterMs === undefined ? '' : `, asking for a pause of ${retryAfterMs} ms`;
  return new Fault('unavailable', `HTTP ${status}${wish}`, {
    transient: true,
    status,
    retryAfterMs,
  });
}

export function tooLargeFault(maxBytes: number): Fault {
  return new Fault(
    'badResponse',
    `the reply is larger than limits.maxResponseBytes (${maxBytes}). ` +
      'Raise that limit, or lower limits.maxBatchSize',
  );
}

/** Retry-After is a number of seconds or a date. */
function readRetryAfter(header: string): number | undefined {
  const ms = /^[\d.]+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}
