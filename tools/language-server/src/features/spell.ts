import type { ParentValue, ValuePath } from '@graphql-join/language';

/** A value as hints and hovers write it: `Book.meta.id`, or `"Product/{Book.productId}"`. */
export function spell(typeName: string, value: ValuePath & Pick<ParentValue, 'template'>): string {
  if (!value.template) return [typeName, ...value.steps.map(({ name }) => name.value)].join('.');
  const parts = value.template.map((part) =>
    typeof part === 'string' ? part.replace(/[{}]/g, '$&$&') : `{${spell(typeName, part)}}`,
  );
  return JSON.stringify(parts.join(''));
}
