import { defaultFieldResolver } from 'graphql';
import type { Resolver } from '../../engine/fetch/upstream.js';
import type { Field } from '../../language/value-path.js';
import { fieldIn, splitCoordinate } from '../../schema/field-names.js';
import type { Joined } from '../../schema/join-upstreams.js';
import { originalParent, parentUnderOwnNames } from './parent-view.js';

/** Puts the app's code around fields of a joined schema, in place, and remembers which have some. */
export class FieldRules {
  private readonly ruled = new Map<string, Set<string>>();
  private readonly wrapped = new Set<string>();

  constructor(private readonly joined: Joined) {}

  has(typeName: string, fieldName: string): boolean {
    return this.ruled.get(typeName)?.has(fieldName) ?? false;
  }

  wraps(coordinate: string): boolean {
    return this.wrapped.has(coordinate);
  }

  /** For a field that something else may deny. */
  note(coordinate: string): void {
    const { typeName, fieldName } = splitCoordinate(coordinate);
    this.ruled.set(typeName, (this.ruled.get(typeName) ?? new Set<string>()).add(fieldName));
  }

  fieldAt(coordinate: string): Field | undefined {
    return fieldIn(this.joined.wholeSchema, coordinate);
  }

  update(coordinate: string, change: Partial<Field>): void {
    for (const schema of [this.joined.wholeSchema, this.joined.schema]) {
      Object.assign(fieldIn(schema, coordinate) ?? {}, change);
    }
  }

  /** Each rule goes around those before it. */
  wrap(coordinate: string, around: (resolver: Resolver) => Resolver): void {
    this.replace(coordinate, around(this.resolverToWrap(coordinate)));
  }

  resolverToWrap(coordinate: string): Resolver {
    const resolve: Resolver = this.fieldAt(coordinate)?.resolve ?? defaultFieldResolver;
    if (this.wrapped.has(coordinate) || !this.mayBeRemote(coordinate)) return resolve;
    return (parent, args, context, info) => resolve(originalParent(parent), args, context, info);
  }

  /** @param rule What was put around `resolverToWrap`. */
  replace(coordinate: string, rule: Resolver): void {
    const { typeName } = splitCoordinate(coordinate);
    const isShared = this.joined.upstreams.sharedTypes.has(typeName);
    const resolve: Resolver = this.mayBeRemote(coordinate)
      ? (parent, args, context, info) =>
          rule(parentUnderOwnNames(parent, info, isShared), args, context, info)
      : rule;
    this.update(coordinate, { resolve });
    this.wrapped.add(coordinate);
    this.note(coordinate);
  }

  private mayBeRemote(coordinate: string): boolean {
    return this.joined.upstreams.remoteTypes.has(splitCoordinate(coordinate).typeName);
  }
}
