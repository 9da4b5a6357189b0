import { PIPES_METADATA } from '@nestjs/common/constants.js';
import type { Resolver } from '../../engine/fetch/upstream.js';
import { isObject } from '../../engine/values/objects.js';
import { toError } from '../../engine/values/to-error.js';
import { optionError } from '../../language/join-config-error.js';
import { ENHANCER_KINDS, type Enhancer } from './enhancers.js';

/** Stands for a resolver's method, on a field that has none: decorators go on it, and guards read it. */
export class Handler {
  /** What the method calls in the end. A field's resolver exists later than its decorators. */
  resolver?: Resolver;
  method: Resolver;
  private readonly bare: Resolver = (...args) => this.resolver?.(...args);

  constructor(readonly name: string) {
    this.method = Object.defineProperty(this.bare, 'name', { value: name });
  }

  /** Whether a decorator has put code of its own around the method. */
  get isWrapped(): boolean {
    return this.method !== this.bare;
  }

  decorate(decorator: MethodDecorator): void {
    const before = this.method;
    const descriptor = { value: before, writable: true, configurable: true };
    // A class of its own, so that what a decorator writes there reaches no other field.
    const { prototype } = class UpstreamResolver {};
    Object.defineProperty(prototype, this.name, descriptor);
    const result: unknown = decorator(prototype, this.name, descriptor);
    const { value } = isObject(result) ? result : descriptor;
    if (value === before || typeof value !== 'function') return;
    // A method decorator gives a method that takes the same arguments.
    this.method = value as Resolver;
    // In a class, a wrapper would lose the guards that were applied before it.
    copyMetadata(before, this.method);
  }
}

/** Refuses a decorator that would do nothing on a `Handler`, as its field would be left open. */
export function checkDecorator(decorator: MethodDecorator, path: string): void {
  const trial = new Handler('trial');
  const advice = "Call a decorator's factory, as in Public(), and put a guard inside UseGuards().";
  try {
    trial.decorate(decorator);
  } catch (error) {
    throw optionError(
      `"${path}" fails as a method decorator (${toError(error).message}). ${advice}`,
    );
  }
  if (Reflect.hasMetadata(PIPES_METADATA, trial.method)) {
    throw optionError(
      `"${path}" adds a pipe, which would never run: pipes work on parameters, and this field ` +
        'has no method to declare them. Check the arguments in a guard or an interceptor.',
    );
  }
  if (trial.isWrapped || Reflect.getMetadataKeys(trial.method).length > 0) return;
  throw optionError(
    `"${path}" does nothing to a method. ${advice} ` +
      'Directive, Extensions and field middleware go beside @Join or @Computed.',
  );
}

/** Gives `method` the name and the metadata of a handler, with these instances as its enhancers. */
export function dressAs(
  method: Resolver,
  handler: Pick<Handler, 'name' | 'method'>,
  enhancers: readonly Enhancer[],
): Resolver {
  copyMetadata(handler.method, method);
  for (const [kind, { key }] of Object.entries(ENHANCER_KINDS)) {
    const values = enhancers.filter((each) => each.kind === kind).map(({ value }) => value);
    if (values.length > 0) Reflect.defineMetadata(key, values, method);
    else Reflect.deleteMetadata(key, method);
  }
  return Object.defineProperty(method, 'name', { value: handler.name });
}

export function copyMetadata(from: object, to: object): void {
  for (const key of Reflect.getMetadataKeys(from)) {
    if (!Reflect.hasOwnMetadata(key, to))
      Reflect.defineMetadata(key, Reflect.getMetadata(key, from), to);
  }
}
