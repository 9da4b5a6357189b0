type Headers = Readonly<Record<string, string | undefined>>;

// Taken from a method, so that users may narrow `context` to their own type.
type HeadersOf = { read(context: unknown): Headers | Promise<Headers> }['read'];

export interface ServerOptions {
  url: string;
  headers?: Headers | HeadersOf;
  /** The client's headers to pass on. By default none is. */
  forwardHeaders?: readonly string[];
  /** The reply headers to pass to the client. By default none is. */
  forwardResponseHeaders?: readonly string[];
  /** For a whole call, retries and body included. Default: 30,000. */
  timeoutMs?: number;
  /** How often a query is tried again. Default: 2. */
  retries?: number;
  /** How to subscribe to this server. */
  subscriptions?: 'ws' | 'sse';
}
