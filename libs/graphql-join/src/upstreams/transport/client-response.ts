import { isRecord } from '../../engine/values/objects.js';

/** Where an adapter puts the HTTP response, in a context that would not lead to it. */
export const CLIENT_RESPONSE = Symbol('the response to the client');

/** Node's `ServerResponse`, or Fastify's reply. */
interface HttpResponse {
  getHeader(name: string): unknown;
  removeHeader(name: string): unknown;
  setHeader?(name: string, value: string | string[]): unknown;
  header?(name: string, value: string | string[]): unknown;
  readonly headersSent?: boolean;
  readonly sent?: boolean;
}

/** The headers of the response to the client. */
export class ClientResponse {
  constructor(private readonly response: HttpResponse) {}

  get(name: string): string[] {
    return [this.response.getHeader(name) ?? []].flat().map(String);
  }

  set(name: string, value: string | string[]): void {
    const { response } = this;
    // Fastify would add a cookie to those that it has.
    response.removeHeader(name);
    if (response.setHeader) response.setHeader(name, value);
    else response.header?.(name, value);
  }

  addCookies(cookies: readonly string[]): void {
    this.set('set-cookie', [...this.get('set-cookie'), ...cookies]);
  }
}

/** Undefined on a WebSocket, and once the headers have left. */
export function clientResponse(context: unknown): ClientResponse | undefined {
  if (!isRecord(context)) return undefined;
  const candidates = [
    CLIENT_RESPONSE in context ? context[CLIENT_RESPONSE] : undefined,
    context.reply,
    context.res,
    isRecord(context.req) ? context.req.res : undefined,
  ];
  const response = candidates.find(isHttpResponse);
  return response && !response.headersSent && !response.sent
    ? new ClientResponse(response)
    : undefined;
}

export function isHttpResponse(value: unknown): value is HttpResponse {
  return isRecord(value) && typeof value.getHeader === 'function' && 'removeHeader' in value;
}
