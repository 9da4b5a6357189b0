import { fieldsOf, isList, isRootType, rowPathsOf, type Field } from '@graphql-join/language';
import {
  getNamedType,
  isInterfaceType,
  isObjectType,
  type GraphQLInterfaceType,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';
import { memoize } from '../memoize.js';
import { bareRootName } from './upstreams.js';
import { type Words, endsWith, mentions, stemOf, wordsOf } from './words.js';

export type Entity = GraphQLObjectType | GraphQLInterfaceType;

/** The objects that a field gives, directly or in a wrapper such as a connection. */
interface Rows {
  readonly field: Field;
  readonly type: Entity;
  readonly wrappers: readonly string[];
  readonly isMany: boolean;
}

export interface RootField extends Rows {
  /** What it calls its rows: `books` in `getBooksByAuthor`. */
  readonly noun: Words;
  /** What it says that it fetches by: `author` in `getBooksByAuthor`. */
  readonly by: Words;
  /** Its name adds nothing to its type's. `similarBooks(ids:)` gives other books than those named. */
  readonly isPlain: boolean;
  /** The field of `Query` that it stands below, as `shop` in `shop { products }`. */
  readonly namespace?: Field;
  /** It gives an interface of the type, as `node` does. */
  readonly isAbstract?: boolean;
}

const VERB = /^(get|all|list|find|fetch|load|query|read|batch|lookup)$/;
const PERSONAL = /^(viewer|me|my|self|current|active|user|account|session)$/;
const FILLER = /^(many|one|unique|connection|collection|list|paginated|paged|page)$/;

export function isEntity(type: unknown): type is Entity {
  return isObjectType(type) || isInterfaceType(type);
}

/** The fields of a type, by the type of their rows. A wrapper also counts as a row of its own. */
export function fieldsGiving(schema: GraphQLSchema, owner: Entity, row: Entity): readonly Rows[] {
  return indexes(schema)(owner).get(row) ?? [];
}

const indexes = memoize((schema: GraphQLSchema) => {
  const rowsIn = memoize((wrapper: Entity) => wrappedRows(schema, wrapper));
  return memoize((owner: Entity) => {
    const byType = new Map<Entity, Rows[]>();
    for (const field of Object.values(owner.getFields())) {
      const type = getNamedType(field.type);
      if (!isEntity(type)) continue;
      const own = { type, wrappers: [], isMany: isList(field.type) };
      for (const rows of own.isMany ? [own] : [own, ...rowsIn(type)]) {
        byType.set(rows.type, [...(byType.get(rows.type) ?? []), { ...rows, field }]);
      }
    }
    return byType;
  });
});

function wrappedRows(schema: GraphQLSchema, wrapper: Entity): Omit<Rows, 'field'>[] {
  const lists = Object.values(wrapper.getFields()).filter(({ name }) => holdsRows(wrapper, name));
  const items = lists.map(({ type }) => getNamedType(type));
  const nodes = items.map((edge) => getNamedType(fieldsOf(edge).node?.type));
  return [...new Set([...items, ...nodes])].filter(isEntity).flatMap((type) => {
    const wrappers = rowPathsOf(schema, wrapper, type).find(
      (path) => endOf(wrapper, path) === type,
    );
    return wrappers ? [{ type, wrappers, isMany: true }] : [];
  });
}

function endOf(type: Entity, path: readonly string[]): unknown {
  return path.reduce<ReturnType<typeof getNamedType>>(
    (outer, step) => getNamedType(fieldsOf(outer)[step]?.type),
    type,
  );
}

/** An entity with no `id`, such as a country with its `languages`, is no wrapper. */
function holdsRows(type: Entity, fieldName: string): boolean {
  return (
    /^(nodes|edges|items|data|results|records|rows|docs)$/.test(fieldName) ||
    /(Connection|Page|List|Results?|Response|Payload)$/.test(type.name)
  );
}

/** The fields of `Query` that give objects of a type. */
export function rootFieldsOf(schema: GraphQLSchema, type: Entity): RootField[] {
  const query = schema.getQueryType();
  const fields = query ? fieldsGiving(schema, query, type) : [];
  const nested = namespacesOf(schema).flatMap(([namespace, owner]) =>
    fieldsGiving(schema, owner, type).map((rows) => ({ ...rows, namespace })),
  );
  return [...fields, ...nested].map((rows) => ({ ...rows, ...readName(schema, rows.field, type) }));
}

/**
 * Relay's `node` and `nodes`, which give an object of any type by its global id. Only a declared
 * field shows that a key holds such ids, so they do not count as plain.
 */
export function nodeFieldsOf(schema: GraphQLSchema, type: Entity): RootField[] {
  const query = schema.getQueryType();
  return type
    .getInterfaces()
    .flatMap((node) => (query ? fieldsGiving(schema, query, node) : []))
    .filter(({ field, wrappers }) => endsWith(wordsOf(field.name), ['node']) && !wrappers[0])
    .map((rows) => ({ ...rows, type, noun: ['node'], by: [], isPlain: false, isAbstract: true }));
}

/** A namespace has only fields that fetch. `viewer` may too, but gives only the viewer's rows. */
const namespacesOf = memoize((schema: GraphQLSchema) =>
  Object.values(schema.getQueryType()?.getFields() ?? {}).flatMap((field): [Field, Entity][] => {
    const type = getNamedType(field.type);
    if (!isObjectType(type) || isRootType(schema, type) || isList(field.type)) return [];
    const isPersonal = wordsOf(field.name).some((word) => PERSONAL.test(word));
    const onlyFetches = Object.values(type.getFields()).every(({ args }) => args.length > 0);
    return field.args.length === 0 && onlyFetches && !isPersonal ? [[field, type]] : [];
  }),
);

/** The stems that a type goes by in root fields: `user` for `users: [UserModel]`. */
export function aliasesOf(schema: GraphQLSchema, type: Entity): string[] {
  return rootFieldsOf(schema, type).flatMap(({ isPlain, noun }) => (isPlain ? [stemOf(noun)] : []));
}

type Name = Pick<RootField, 'noun' | 'by' | 'isPlain'>;

function readName(schema: GraphQLSchema, field: Field, type: Entity): Name {
  const bare = readWords(bareRootName(schema, field), type);
  return bare.isPlain ? bare : readWords(wordsOf(field.name), type);
}

function readWords(words: Words, type: Entity): Name {
  const typeWords = wordsOf(type.name);
  const isOwn = (word: string): boolean => mentions(typeWords, [word]);
  const split = words.findIndex((word) => /^(by|for|of)$/.test(word) && !isOwn(word));
  const [head, by] = split < 0 ? [words, []] : [words.slice(0, split), words.slice(split + 1)];
  // What stands before a verb is a namespace, as in `library_allBooks`.
  const noun = head
    .slice(head.findLastIndex((word, at) => VERB.test(word) && !isOwn(word) && head[at + 1]) + 1)
    .filter((word) => isOwn(word) || !FILLER.test(word));
  return { noun, by, isPlain: noun.length > 0 && noun.every(isOwn) };
}
