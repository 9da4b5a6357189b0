import type { MappedText } from './mapped-text.js';
import {
  type FieldName,
  type Gap,
  type Site,
  type SourceComputedField,
  type SourceJoin,
  type SourceUpstream,
  coordinateOf,
} from './site.js';
import { type Item, type Property, choicesOf, obstacleIn, propertyOf, textOf } from './value.js';

type GapScope = Omit<Gap, 'at' | 'why'>;

/** Fills a site from its options. Each part that cannot be read becomes a gap. */
export function readOptions(site: Site, options: Item): Site {
  const reader = new OptionsReader(options);
  const isRoot = site.kind === 'forRoot' || site.kind === 'core';
  const fieldNames = [
    ...(isRoot ? [...reader.hidden(), ...reader.exposed()] : []),
    ...(site.kind === 'forRoot' || site.kind === 'feature' ? reader.decorated() : []),
  ];
  return {
    ...site,
    ...reader.resolvers(),
    ...reader.schemaFile(),
    typeDefs: reader.typeDefs(),
    variables: isRoot ? reader.variables() : site.variables,
    fieldNames,
    upstreams: isRoot ? upstreamsIn(options) : [],
    endpoint: textOf(propertyOf(options, 'path'))?.text.replace(/^\/|\/$/g, ''),
    gaps: reader.gaps,
    options,
  };
}

class OptionsReader {
  readonly gaps: Gap[] = [];

  constructor(private readonly options: Item) {}

  /** A path is often set for development only, or as the default of a setting. */
  schemaFile(): Pick<Site, 'schemaFile' | 'schemaFileObstacle'> {
    const item = propertyOf(this.options, 'schemaFile');
    const schemaFile = choicesOf(item).map(textOf).find(Boolean);
    const isUnread = !schemaFile && isWritten(this.options, 'schemaFile');
    return isUnread && item.value.kind !== 'absent'
      ? { schemaFileObstacle: obstacleIn(item) }
      : { schemaFile };
  }

  typeDefs(): MappedText[] {
    return this.texts(propertyOf(this.options, 'typeDefs'), { in: 'typeDefs' });
  }

  resolvers(): Pick<Site, 'joins' | 'computed'> {
    const joins: SourceJoin[] = [];
    const computed: SourceComputedField[] = [];
    const resolvers = propertyOf(this.options, 'resolvers');
    for (const type of this.properties(resolvers, { in: 'resolvers' })) {
      const fields = this.properties(type.read(), { in: 'resolvers', name: type.key.text });
      for (const field of fields) {
        const item = field.read();
        const entry = { typeKey: type.key, fieldKey: field.key, at: item.at };
        const scope = { in: 'resolvers', name: coordinateOf(entry), entry } as const;
        if (item.value.kind === 'object') {
          const [selectionSet] = this.texts(propertyOf(item, 'selectionSet'), scope);
          computed.push({ ...entry, selectionSet });
        } else {
          joins.push(...this.text(item, scope).map((query) => ({ ...entry, query })));
        }
      }
    }
    return { joins, computed };
  }

  variables(): Map<string, MappedText> {
    const declared = this.properties(propertyOf(this.options, 'variables'), { in: 'variables' });
    return new Map(
      declared.flatMap(({ key, read }) =>
        this.text(propertyOf(read(), 'type'), { in: 'variables', name: key.text }).map(
          (type) => [key.text, type] as const,
        ),
      ),
    );
  }

  hidden(): FieldName[] {
    return this.fieldList(this.options, 'hide');
  }

  exposed(): FieldName[] {
    const upstreams = propertyOf(this.options, 'upstreams');
    return this.properties(upstreams, { in: 'expose', isPossibility: true }).flatMap(
      ({ key, read }) => this.fieldList(read(), 'expose', key.text),
    );
  }

  decorated(): FieldName[] {
    const option = 'decorators';
    const scope = { in: option, isPossibility: !isWritten(this.options, option) } as const;
    const properties = this.properties(propertyOf(this.options, option), scope);
    return properties.map(({ key }) => ({ option, text: key }));
  }

  private fieldList(owner: Item, option: 'hide' | 'expose', upstream?: string): FieldName[] {
    const scope = { in: option, name: upstream, isPossibility: !isWritten(owner, option) };
    const texts = this.texts(propertyOf(owner, option), scope);
    return texts.map((text) => ({ option, text, upstream }));
  }

  private text(item: Item, scope: GapScope): MappedText[] {
    if (item.value.kind === 'text') return [item.value.text];
    this.gaps.push({ ...scope, ...obstacleIn(item) });
    return [];
  }

  /** One string, a list of them, or nothing. */
  private texts(item: Item, scope: GapScope): MappedText[] {
    if (item.value.kind === 'absent') return [];
    const items = item.value.kind === 'array' ? item.value.items : [item];
    return items.flatMap((each) => this.text(each, scope));
  }

  private properties(item: Item, scope: GapScope): Property[] {
    const { value } = item;
    if (value.kind === 'absent') return [];
    const obstacles = value.kind === 'object' ? value.gaps : [obstacleIn(item, 'an object')];
    this.gaps.push(...obstacles.map((obstacle) => ({ ...scope, ...obstacle })));
    return value.kind === 'object' ? [...value.properties.values()] : [];
  }
}

function upstreamsIn(options: Item): SourceUpstream[] {
  const known = ({ value }: Item): Property[] =>
    value.kind === 'object' ? [...value.properties.values()] : [];
  return known(propertyOf(options, 'upstreams')).map(({ key: name, read }) => ({
    name: name.text,
    exposes: propertyOf(read(), 'expose').value.kind === 'array',
    prefix: known(propertyOf(read(), 'prefix')).map((each) => ({
      key: each.key,
      value: textOf(each.read()),
    })),
  }));
}

function isWritten({ value }: Item, name: string): boolean {
  return value.kind === 'object' && value.properties.has(name);
}
