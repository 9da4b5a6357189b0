import { memoize1 } from '@graphql-tools/utils';
import type { Join, ParentValue } from '../../language/join.js';
import { listDepthOf, mapItems } from '../values/nested-lists.js';
import { isObject } from '../values/objects.js';

/** The values that a key group has: those read from its parents, and then the texts made of them. */
export const columnsOf = memoize1(({ parentValues, formats }: Join): readonly ParentValue[] => [
  ...parentValues,
  ...formats,
]);

/** Adds the texts of `@format` to the values that were read. */
export function withTexts({ parentValues, formats }: Join, values: unknown[]): unknown[] {
  const valueOf = (part: ParentValue): unknown => values[parentValues.indexOf(part)];
  for (const { template = [] } of formats) {
    const list = template.filter((part) => typeof part !== 'string').find(({ isList }) => isList);
    const textWith = (item?: unknown): string | null => {
      const parts = template.map((part) =>
        typeof part === 'string' ? part : part === list ? item : valueOf(part),
      );
      return parts.includes(null) ? null : parts.map(textOf).join('');
    };
    values.push(list ? mapItems(valueOf(list), listDepthOf(list.type), textWith) : textWith());
  }
  return values;
}

/** The text that a client would see, without the quotes of a string. */
function textOf(value: unknown): string {
  if (!isObject(value)) return String(value);
  const json = JSON.stringify(value);
  return json.startsWith('"') ? String(JSON.parse(json)) : json;
}
