import type { SourceRange } from '../files/text-file.js';
import type { Config } from '../project/check-sites.js';
import { siteOf } from '../project/place-problems.js';
import type { Problem, SourceFix } from '../project/problem.js';
import type { SourceEdit } from '../source/mapped-text.js';
import { type Item, propertyOf } from '../source/value.js';
import { inferredJoins } from './inferred-joins.js';

/** For a declared field with no join: adds one to the `resolvers` beside its `typeDefs`. */
export function addJoinFixes(
  configs: readonly Config[],
  { code, join = '', origin }: Problem,
): SourceFix[] {
  if (code !== 'missing-join') return [];
  for (const config of configs) {
    const declaration = config.checked.declarations.get(join);
    const site = declaration && siteOf(config, { in: 'typeDefs', index: declaration.index });
    if (!declaration || !site?.options || site.at.file.path !== origin) continue;

    const { options } = site;
    const keys = ['resolvers', declaration.typeName, declaration.node.name.value];
    const inferred = inferredJoins(config, declaration.typeName, declaration.field);
    return (inferred.length > 0 ? inferred : ['']).flatMap((text) => {
      const edit = addProperty(options, keys, `\`${text}\``);
      return edit ? [{ title: text ? `Join with ${text}` : 'Add an empty join', edit }] : [];
    });
  }
  return [];
}

/** Follows the keys as far as they exist, and writes the rest into the last object on the way. */
function addProperty(item: Item, keys: readonly string[], value: string): SourceEdit | undefined {
  const [key = '', ...inner] = keys;
  if (item.value.kind !== 'object') return undefined;
  if (item.value.properties.has(key)) return addProperty(propertyOf(item, key), inner, value);
  const nested = inner.reduceRight((text, name) => `{ ${name}: ${text} }`, value);
  return insertFirst(item.value.at, `${key}: ${nested}`);
}

function insertFirst({ file, start, end }: SourceRange, property: string): SourceEdit | undefined {
  const source = file.text.slice(start, end);
  if (!source.startsWith('{') || file.path.endsWith('.json')) return undefined;
  if (/^\{\s*\}$/.test(source)) return { file, start, end, text: `{ ${property} }` };
  const [space = ''] = /(?<=^\{)\s*/.exec(source) ?? [];
  return { file, start: start + 1, end: start + 1, text: `${space}${property},` };
}
