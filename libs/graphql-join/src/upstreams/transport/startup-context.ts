/**
 * The context of a call at start-up, when there is no client. A server connection neither retries
 * nor logs such a call, and rejects with the `Fault` itself, since the operator is the one to read it.
 */
export class StartupContext {
  /** Why the upstream's `headers` function gave no headers, if it gave none. */
  headersFailure?: string;
}
