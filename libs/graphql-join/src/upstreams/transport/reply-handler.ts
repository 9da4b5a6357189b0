import { Readable } from 'node:stream';
import type { Dispatcher } from 'undici';
import { Fault, describeError, isConnectionFailure, networkFault, tooLargeFault } from './fault.js';

type ReplyHeaders = Readonly<Record<string, string | string[] | undefined>>;

export interface Reply {
  readonly status: number;
  readonly headers: ReplyHeaders;
  /** The body as it came, still compressed. Empty when there are `events`. */
  readonly body: Buffer;
  /** The open body of an event stream. Destroying it ends the request. */
  readonly events?: Readable;
}

export function replyHeader({ headers }: Pick<Reply, 'headers'>, name: string): string | undefined {
  const value = headers[name];
  return Array.isArray(value) ? value.join(', ') : value;
}

/** Collects one reply from undici's lowest interface, which spares each call a stream. */
export class ReplyHandler implements Dispatcher.DispatchHandler {
  private controller?: Dispatcher.DispatchController;
  private abandoned?: Error;
  private status = 0;
  private headers: ReplyHeaders = {};
  private chunks: Buffer[] = [];
  private size = 0;
  private events?: Readable;

  constructor(
    private readonly maxBytes: number,
    private readonly expectsEvents: boolean,
    private readonly resolve: (reply: Reply) => void,
    private readonly reject: (fault: Fault) => void,
  ) {}

  abandon(reason: Error): void {
    this.abandoned = reason;
    this.controller?.abort(reason);
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    this.controller = controller;
    if (this.abandoned) controller.abort(this.abandoned);
  }

  onResponseStart(
    controller: Dispatcher.DispatchController,
    status: number,
    headers: ReplyHeaders,
  ): void {
    if (status < 200) return;
    this.status = status;
    this.headers = headers;
    if (!this.expectsEvents || status >= 300) return;
    if (!/^text\/event-stream/i.test(replyHeader({ headers }, 'content-type') ?? '')) return;

    this.events = new Readable({
      read: () => controller.resume(),
      destroy: (error, done) => {
        this.abandon(new Fault('cancelled', 'unsubscribed'));
        done(error);
      },
    });
    // The reader finds an error when it next reads; until then it must not count as unhandled.
    this.events.on('error', () => undefined);
    this.resolve({ status, headers, body: Buffer.alloc(0), events: this.events });
  }

  onResponseData(controller: Dispatcher.DispatchController, chunk: Buffer): void {
    if (this.events) {
      if (!this.events.push(chunk)) controller.pause();
    } else if ((this.size += chunk.length) > this.maxBytes) {
      controller.abort(tooLargeFault(this.maxBytes));
    } else {
      this.chunks.push(chunk);
    }
  }

  onResponseEnd(): void {
    this.controller = undefined;
    if (this.events) return void this.events.push(null);
    const { status, headers, chunks } = this;
    this.chunks = [];
    this.resolve({
      status,
      headers,
      body: (chunks.length === 1 && chunks[0]) || Buffer.concat(chunks),
    });
  }

  onResponseError(_: Dispatcher.DispatchController, error: Error): void {
    this.controller = undefined;
    this.chunks = [];
    // The events that have arrived are still delivered; the reader then misses the last one.
    if (this.events) return void this.events.push(null);
    if (this.status === 0 || error instanceof Fault) return this.reject(networkFault(error));
    this.reject(
      new Fault('badResponse', `the reply was cut off: ${describeError(error)}`, {
        transient:
          isConnectionFailure(error) || error.name === 'ResponseContentLengthMismatchError',
      }),
    );
  }
}
