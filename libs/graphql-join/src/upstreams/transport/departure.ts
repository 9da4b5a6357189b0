import { setMaxListeners, type EventEmitter } from 'node:events';

/** The part of an `AbortSignal` that the transport listens to. */
export interface Cancellation {
  readonly aborted: boolean;
  addEventListener(type: 'abort', listener: () => void): void;
  removeEventListener(type: 'abort', listener: () => void): void;
}

/**
 * Aborts when a client goes away before it has its response. A real `AbortSignal` costs Node 20 as much
 * as a small join, so one is made only for code that asks for it.
 */
export class Departure implements Cancellation {
  aborted = false;
  private readonly listeners = new Set<() => void>();
  private controller?: AbortController;

  /** @param channel The HTTP response, or else the socket. */
  constructor(channel: EventEmitter) {
    const onClose = (): void => {
      if (isFinishedResponse(channel)) return;
      this.aborted = true;
      this.controller?.abort();
      for (const listener of this.listeners) listener();
    };
    if ('destroyed' in channel && channel.destroyed === true) onClose();
    else channel.on('close', onClose);
  }

  get signal(): AbortSignal {
    if (!this.controller) {
      this.controller = new AbortController();
      setMaxListeners(0, this.controller.signal);
      if (this.aborted) this.controller.abort();
    }
    return this.controller.signal;
  }

  addEventListener(_type: 'abort', listener: () => void): void {
    this.listeners.add(listener);
  }

  removeEventListener(_type: 'abort', listener: () => void): void {
    this.listeners.delete(listener);
  }
}

function isFinishedResponse(channel: EventEmitter): boolean {
  return 'statusCode' in channel && 'writableEnded' in channel && channel.writableEnded === true;
}
