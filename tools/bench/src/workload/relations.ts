import type { ServiceName } from './services.js';

/** A field whose rows come from `service.rootField(ids: …)`, where `childKey` equals `parentKey`. */
export interface Relation {
  readonly parent: string;
  readonly field: string;
  readonly child: string;
  readonly isList: boolean;
  readonly service: ServiceName;
  readonly rootField: string;
  readonly parentKey: string;
  readonly childKey: string;
}

/** The joins, which each contestant states in its own way. */
const RELATIONS: readonly Relation[] = [
  toOne('Track', 'album', 'Album', 'albums'),
  toOne('Track', 'genre', 'Genre', 'genres'),
  toOne('Album', 'artist', 'Artist', 'artists'),
  toMany('Artist', 'Album', 'albums', 'artistId'),
  toMany('Album', 'Track', 'tracks', 'albumId'),
];

/** `prefix` is what a transform has put before each type's name. */
export function relationTypeDefs(
  prefix = '',
  directiveOf: (relation: Relation) => string = () => '',
): string {
  return RELATIONS.map((relation) => {
    const { parent, field, child, isList } = relation;
    const type = isList ? `[${prefix}${child}!]!` : prefix + child;
    return `extend type ${prefix}${parent} { ${field}: ${type} ${directiveOf(relation)} }`;
  }).join('\n');
}

/** Type → field → value. */
export function perRelation<Value>(
  prefix: string,
  create: (relation: Relation) => Value,
): Record<string, Record<string, Value>> {
  const types: Record<string, Record<string, Value>> = {};
  for (const relation of RELATIONS) {
    (types[prefix + relation.parent] ??= {})[relation.field] = create(relation);
  }
  return types;
}

function toOne(parent: string, field: string, child: string, service: ServiceName): Relation {
  const keys = { parentKey: `${field}Id`, childKey: 'id' };
  return { parent, field, child, service, isList: false, rootField: `${service}ByIds`, ...keys };
}

function toMany(parent: string, child: string, service: ServiceName, childKey: string): Relation {
  const rootField = `${service}By${parent}Ids`;
  const keys = { parentKey: 'id', childKey };
  return { parent, field: service, child, service, isList: true, rootField, ...keys };
}
