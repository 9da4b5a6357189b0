import { pagingOf } from '@graphql-join/language';
import { scalarOf } from './keys.js';
import type { Relation } from './relations.js';
import type { RootField } from './root-fields.js';
import type { Slot } from './slots.js';

/** The largest page that common APIs allow. */
const PAGE_SIZE = 100;

/** A value, and the names that lead to it from the argument inwards. */
type Setting = readonly [path: readonly string[], value: string];

export function batchedText(relation: Relation, root: RootField, slot?: Slot): string {
  const { parentKey, childKey } = relation;
  const pair = [...new Set([parentKey.name, childKey.name])].join(': ');
  const coerce = coercion(relation, [slot?.scalar, scalarOf(childKey)]);
  return searchText(root, slot && [slot.path, `$${parentKey.name}`], coerce, pair);
}

/** A call that selects `keys` on its rows. `directives` is empty, or starts with a space. */
export function searchText(
  root: RootField,
  setting: Setting | undefined,
  directives: string,
  keys: string,
): string {
  const steps = root.isAbstract ? [`... on ${root.type.name}`] : root.wrappers;
  const selection = steps.reduceRight((inner, step) => `{ ${step} ${inner} }`, `{ ${keys} }`);
  const call = callOf(root, setting);
  return root.namespace
    ? `${root.namespace.name}${directives} { ${call} ${selection} }`
    : `${call}${directives} ${selection}`;
}

export function unbatchedText(relation: Relation, root: RootField, slot: Slot): string {
  const call = callOf(root, [slot.path, `$${relation.parentKey.name}`]);
  const pick = root.wrappers.length > 0 ? ` @pick(path: "${root.wrappers.join('.')}")` : '';
  return `${call} @unbatched${coercion(relation, [slot.scalar])}${pick}`;
}

function callOf(root: RootField, setting?: Setting): string {
  const args = printSettings([...(setting ? [setting] : []), ...pageSizeFor(root)]);
  return args ? `${root.field.name}(${args})` : root.field.name;
}

/**
 * Some servers refuse a connection with no size, and do not say so in the schema. A default is left
 * alone, as the largest page may be smaller than ours. With no cursor, a size would be a limit.
 */
function pageSizeFor({ field, wrappers }: RootField): Setting[] {
  const { sizes, defaultSize, cursor } = pagingOf(field, wrappers);
  const path = sizes
    .filter(({ step }) => step === 0)
    .map((size) => size.path.map(({ name }) => name))
    .find((names) => names.at(-1) !== 'last');
  return path && cursor && defaultSize === undefined ? [[path, String(PAGE_SIZE)]] : [];
}

function printSettings(settings: readonly Setting[]): string {
  const names = new Set(settings.flatMap(([path]) => path.slice(0, 1)));
  const fields = [...names].map((name) => {
    const inner = settings
      .filter(([path]) => path[0] === name)
      .map(([path, value]): Setting => [path.slice(1), value]);
    const [, value] = inner.find(([path]) => path.length === 0) ?? [];
    return `${name}: ${value ?? `{ ${printSettings(inner)} }`}`;
  });
  return fields.join(', ');
}

function coercion({ parentKey }: Relation, scalars: readonly (string | undefined)[]): string {
  return scalars.some((scalar) => scalar && scalar !== scalarOf(parentKey)) ? ' @coerce' : '';
}
