import { SetMetadata } from '@nestjs/common';
import { ENTRY_PROVIDER_WATERMARK } from '@nestjs/common/constants.js';
import { FIELD_RESOLVER_MIDDLEWARE_METADATA } from '@nestjs/graphql';
import { declareComputed } from './computed-methods.js';
import { misdeclared } from './declared-field.js';
import {
  type FieldType,
  type JoinFieldOptions,
  findFieldProblem,
  isThunk,
} from './field-options.js';

export interface ComputedFieldOptions extends JoinFieldOptions {
  /** The parent's fields that the method reads: `'{ title year }'`. */
  selectionSet?: string;
}

/**
 * Makes a provider's method the resolver of a new field, on any type of the joined schema.
 *
 * @param parentType The type that gets the field: its name, or `() => Book`.
 * @param type The field's type: `() => String` as in `@ResolveField`, or SDL such as `'String!'`.
 */
export function Computed(
  parentType: string | (() => unknown),
  type: FieldType,
  { selectionSet, ...options }: ComputedFieldOptions = {},
): MethodDecorator {
  return (prototype, method, descriptor) => {
    const isStatic = typeof prototype === 'function';
    const owner = isStatic ? prototype : prototype.constructor;
    const place = { decorator: '@Computed', owner, member: String(method) } as const;
    const problem =
      isStatic || typeof method !== 'string' || typeof descriptor?.value !== 'function'
        ? 'it must be on an instance method with a plain name'
        : (findParentProblem(parentType, selectionSet) ?? findFieldProblem(type, options));
    if (problem) throw misdeclared(place, problem);

    const fieldName = options.name ?? place.member;
    declareComputed({ ...place, fieldName, type, options, parentType, selectionSet });
    // As `@ResolveField` and `@Resolver` do, for Nest's pipeline to find.
    SetMetadata(FIELD_RESOLVER_MIDDLEWARE_METADATA, options.middleware)(
      prototype,
      method,
      descriptor,
    );
    SetMetadata(ENTRY_PROVIDER_WATERMARK, true)(owner);
  };
}

function findParentProblem(parentType: unknown, selectionSet: unknown): string | undefined {
  if (typeof parentType !== 'string' && !isThunk(parentType)) {
    return "the parent type must be a name, such as 'Book', or a function, such as () => Book";
  }
  return selectionSet === undefined || typeof selectionSet === 'string'
    ? undefined
    : 'option "selectionSet" must be a string';
}
