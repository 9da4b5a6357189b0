import {
  getNamedType,
  isInterfaceType,
  isObjectType,
  type GraphQLInterfaceType,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';
import type { Field } from '../../../../libs/graphql-join/src/language/join.js';
import { rowPathsOf } from '../../../../libs/graphql-join/src/language/row-paths.js';
import { fieldsOf, isList } from '../../../../libs/graphql-join/src/language/value-path.js';
import { memoize } from '../memoize.js';
import { type Words, mentions, stemOf, wordsOf } from './words.js';

export type Entity = GraphQLObjectType | GraphQLInterfaceType;

/** The objects that a field gives, directly or in a wrapper such as a connection. */
export interface Rows {
  readonly type: Entity;
  readonly wrappers: readonly string[];
  readonly isMany: boolean;
}

export interface RootField extends Rows {
  readonly field: Field;
  /** What it calls its rows: `books` in `getBooksByAuthor`. */
  readonly noun: Words;
  /** What it says that it fetches by: `author` in `getBooksByAuthor`. */
  readonly by: Words;
  /** Its name adds nothing to its type's. `similarBooks(ids:)` gives other books than those named. */
  readonly isPlain: boolean;
}

const VERB = /^(get|all|list|find|fetch|load|query|read|batch|lookup)$/;
const FILLER = /^(many|one|unique|connection|collection|list|paginated|paged|page)$/;

export function isEntity(type: unknown): type is Entity {
  return isObjectType(type) || isInterfaceType(type);
}

/** Each way to read a field as rows. A wrapper is also an object of its own. */
export function rowsOf(schema: GraphQLSchema, field: Field): Rows[] {
  const type = getNamedType(field.type);
  if (!isEntity(type)) return [];
  const own = { type, wrappers: [], isMany: isList(field.type) };
  if (own.isMany) return [own];

  const typesIn = (outer: Entity): Entity[] =>
    Object.values(outer.getFields())
      .map((inner) => getNamedType(inner.type))
      .filter(isEntity);
  const near = new Set(typesIn(type).flatMap((inner) => [inner, ...typesIn(inner)]));
  const wrapped = [...near].flatMap((row) => {
    const wrappers = rowPathsOf(schema, type, row).find((path) => endOf(type, path) === row);
    return wrappers && isWrapper(type, wrappers) ? [{ type: row, wrappers, isMany: true }] : [];
  });
  return [own, ...wrapped];
}

function endOf(type: Entity, path: readonly string[]): unknown {
  return path.reduce<ReturnType<typeof getNamedType>>(
    (outer, step) => getNamedType(fieldsOf(outer)[step]?.type),
    type,
  );
}

/** An entity with no `id`, such as a country with its `languages`, is no wrapper. */
function isWrapper(type: Entity, [first = '', second = 'node']: readonly string[]): boolean {
  return (
    second === 'node' &&
    (/^(nodes|edges|items|data|results|records|rows|docs)$/.test(first) ||
      /(Connection|Page|List|Results?|Response|Payload)$/.test(type.name))
  );
}

const rootFieldsByType = memoize((schema: GraphQLSchema) => {
  const byType = new Map<Entity, RootField[]>();
  for (const field of Object.values(fieldsOf(schema.getQueryType()))) {
    for (const rows of rowsOf(schema, field)) {
      const root = { ...rows, field, ...readName(field, rows.type) };
      byType.set(rows.type, [...(byType.get(rows.type) ?? []), root]);
    }
  }
  return byType;
});

/** The fields of `Query` that give objects of a type. */
export function rootFieldsOf(schema: GraphQLSchema, type: Entity): readonly RootField[] {
  return rootFieldsByType(schema).get(type) ?? [];
}

/** The stems that a type goes by in root fields: `user` for `users: [UserModel]`. */
export function aliasesOf(schema: GraphQLSchema, type: Entity): string[] {
  return rootFieldsOf(schema, type).flatMap(({ isPlain, noun }) => (isPlain ? [stemOf(noun)] : []));
}

function readName(field: Field, type: Entity): Pick<RootField, 'noun' | 'by' | 'isPlain'> {
  const typeWords = wordsOf(type.name);
  const isOwn = (word: string): boolean => mentions(typeWords, [word]);
  const words = wordsOf(field.name);
  const split = words.findIndex((word) => /^(by|for|of)$/.test(word) && !isOwn(word));
  const [head, by] = split < 0 ? [words, []] : [words.slice(0, split), words.slice(split + 1)];
  // What stands before a verb is a namespace, as in `library_allBooks`.
  const noun = head
    .slice(head.findLastIndex((word, at) => VERB.test(word) && !isOwn(word) && head[at + 1]) + 1)
    .filter((word) => isOwn(word) || !FILLER.test(word));
  return { noun, by, isPlain: noun.length > 0 && noun.every(isOwn) };
}
