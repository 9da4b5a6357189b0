import type { SourceRange } from '../files/text-file.js';
import type { MappedText } from './mapped-text.js';
import { type Item, type Property, blame, propertyOf, textOf } from './value.js';

/** A call or decorator that hands joins to the library. */
export interface Site {
  readonly kind: 'forRoot' | 'feature' | 'core' | 'transform';
  /** The name that is called. */
  readonly at: SourceRange;
  readonly schemaFile?: MappedText;
  /** The `path` option. */
  readonly endpoint?: string;
  readonly typeDefs: readonly MappedText[];
  readonly joins: readonly SourceJoin[];
  /** The `variables` option: name → type. */
  readonly variables: ReadonlyMap<string, MappedText>;
  readonly gaps: readonly Gap[];
  /** Where a quick fix can add a join. A decorator has none. */
  readonly options?: Item;
}

export interface SourceJoin {
  readonly typeKey: MappedText;
  readonly fieldKey: MappedText;
  readonly query: MappedText;
  /** The expression that gives the join string. */
  readonly at: SourceRange;
}

/** A part of the options that cannot be known without running code. */
export interface Gap {
  readonly in: 'typeDefs' | 'resolvers' | 'variables' | 'decorator' | 'baseClass';
  readonly at: SourceRange;
  /** What the gap is confined to, if anything: `Book`, `Book.author`, or a variable's name. */
  readonly name?: string;
}

export function readOptions(kind: Site['kind'], at: SourceRange, options: Item): Site {
  const gaps: Gap[] = [];

  const requiredText = (item: Item, gap: Omit<Gap, 'at'>): MappedText[] => {
    if (item.value.kind === 'text') return [item.value.text];
    gaps.push({ ...gap, at: blame(item) });
    return [];
  };

  const propertiesOf = (item: Item, gap: Omit<Gap, 'at'>): Property[] => {
    const { value } = item;
    if (value.kind === 'absent') return [];
    const unknown = value.kind === 'object' ? value.gaps : [blame(item)];
    gaps.push(...unknown.map((range) => ({ ...gap, at: range })));
    return value.kind === 'object' ? [...value.properties.values()] : [];
  };

  const typeDefsIn = (item: Item): MappedText[] => {
    if (item.value.kind === 'absent') return [];
    const items = item.value.kind === 'array' ? item.value.items : [item];
    return items.flatMap((each) => requiredText(each, { in: 'typeDefs' }));
  };

  const resolvers = propertyOf(options, 'resolvers');
  const joins = propertiesOf(resolvers, { in: 'resolvers' }).flatMap((type) =>
    propertiesOf(type.read(), { in: 'resolvers', name: type.key.text }).flatMap((field) =>
      requiredText(field.read(), {
        in: 'resolvers',
        name: `${type.key.text}.${field.key.text}`,
      }).map((query) => ({ typeKey: type.key, fieldKey: field.key, query, at: field.read().at })),
    ),
  );

  const variables = new Map<string, MappedText>();
  const takesVariables = kind === 'forRoot' || kind === 'core';
  const declared = takesVariables
    ? propertiesOf(propertyOf(options, 'variables'), { in: 'variables' })
    : [];
  for (const { key, read } of declared) {
    const [type] = requiredText(propertyOf(read(), 'type'), { in: 'variables', name: key.text });
    if (type) variables.set(key.text, type);
  }

  const typeDefs = typeDefsIn(propertyOf(options, 'typeDefs'));
  const schemaFile = textOf(propertyOf(options, 'schemaFile'));
  const endpoint = textOf(propertyOf(options, 'path'))?.text.replace(/^\/|\/$/g, '');
  return { kind, at, schemaFile, endpoint, typeDefs, joins, variables, gaps, options };
}
