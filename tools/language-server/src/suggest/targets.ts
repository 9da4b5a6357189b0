import { fieldsOf, isList } from '@graphql-join/language';
import { getNamedType, type GraphQLSchema } from 'graphql';
import type { Reference } from './keys.js';
import { type Entity, aliasesOf, isEntity, rootFieldsOf } from './root-fields.js';
import { bareTypeName, upstreamOfType } from './upstreams.js';
import { type Words, endsWith, stemOf, wordsOf } from './words.js';

export interface Targets {
  readonly types: readonly Entity[];
  /** The key is named for a role, as `assigneeId` is, and not for a type. */
  readonly isByRole: boolean;
  /** A type of another upstream whose name fits better than the chosen one's does. */
  readonly rival?: Entity;
}

/** Words that give a key a role. Any other may name a foreign system, as in `stripeCustomerId`. */
const QUALIFIER = new RegExp(
  '^(parent|child|root|billing|shipping|delivery|default|primary|secondary|main|home|away|' +
    'source|target|origin|destination|from|to|previous|next|first|last|latest|current|original|' +
    'old|new|added|removed|suggested|owner|assigned|created|updated|deleted|approved|by|' +
    'favou?rite|featured|related|pinned|co)$',
);

/** Roles that only a person has. An owner may be a team, and an author need not be a user. */
const PERSONAL_ROLE =
  /^(assignee|assignedto|creator|reporter|reviewer|requester|approver|(created|updated|modified|deleted|approved|reviewed|requested)by)$/;
const VERSION = /_?[vV]?\d+$/;
const PERSON = ['user', 'member', 'person', 'employee', 'staff', 'agent', 'admin'];

/** Finds the types that a reference could point to: by a type's name, or else by its role. */
export class TargetFinder {
  private readonly byName: ReadonlyMap<string, Entity[]>;
  private readonly byAlias: ReadonlyMap<string, Entity[]>;

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly entities: readonly Entity[],
  ) {
    this.byName = indexBy(entities, ({ name }) => [stemOf(wordsOf(name))]);
    this.byAlias = indexBy(entities, (type) => [
      ...aliasesOf(schema, type),
      stemOf(bareTypeName(schema, type)),
    ]);
  }

  targetsOf(reference: Reference): Targets {
    const { role, owner, field } = reference;
    // `assignee: User` says what `assigneeId` beside it is.
    const declared = relationsCalled(role, owner);
    if (declared.some((type) => this.isFetched(type))) return { types: declared, isByRole: false };

    const last = role.findIndex((word) => !QUALIFIER.test(word));
    const nouns = role.map((_, start) => role.slice(start)).slice(0, last + 1 || undefined);
    for (const noun of nouns) {
      const named = this.named(noun, reference);
      if (named.types.length === 0) continue;
      // `UserModel.userId` is the type's own id.
      const isOwnId = noun.length === role.length && named.types.includes(owner);
      return isOwnId && !isList(field.type) ? { types: [], isByRole: false } : named;
    }
    if (declared.length > 0) return { types: [], isByRole: true };
    if (stemOf(role) === 'parent') return { types: [owner], isByRole: true };
    const found = nouns.map((noun) => this.inRole(noun, owner)).find(({ length }) => length > 0);
    return { types: found ?? [], isByRole: true };
  }

  /** A type of the key's own upstream comes first, also where a clash has had it renamed. */
  private named(noun: Words, { owner, field }: Reference): Targets {
    // A type that has the same key is a link table, and not what the key points to.
    const isOther = (type: Entity): boolean => type !== owner && !fieldsOf(type)[field.name];
    // `ShopOrder.customerId` may mean `ShopCustomer`.
    const siblings = wordsOf(owner.name)
      .flatMap((_, end, words) => this.byName.get(stemOf([...words.slice(0, end + 1), ...noun])))
      .filter((type): type is Entity => type !== undefined && isOther(type));
    const ranks = [
      [...(this.byName.get(stemOf(noun)) ?? []), ...siblings],
      this.byAlias.get(stemOf(noun)) ?? [],
    ];
    const own = firstFilled(ranks.map((types) => this.beside(owner, types)));
    const anywhere = firstFilled(ranks);
    if (own.length > 0 || anywhere.length === 0) return { types: own, isByRole: false };

    const renamed = this.renamed(noun, owner).filter(
      (type) => isOther(type) && this.isFetched(type),
    );
    if (renamed.length === 0) return { types: anywhere, isByRole: false };
    return { types: renamed, isByRole: false, rival: anywhere[0] };
  }

  /** Any word may stand before the name. After it, `UserProfile` is a type of its own. */
  private renamed(noun: Words, owner: Entity): Entity[] {
    const neighbours = this.beside(owner, this.entities);
    const last = wordsOf(owner.name).slice(-1);
    const isShared = neighbours.every(({ name }) => endsWith(wordsOf(name), last));
    const home = wordsOf(upstreamOfType(this.schema, owner) ?? '');
    const stems = [home, isShared ? last : []].map((suffix) => stemOf([...noun, ...suffix]));
    return neighbours.filter(({ name }) => {
      const words = wordsOf(name.replace(VERSION, ''));
      return endsWith(words, noun) || stems.includes(stemOf(words));
    });
  }

  private inRole(noun: Words, owner: Entity): Entity[] {
    const neighbours = this.beside(owner, this.entities);
    // `Issue.state` says what `IssueDraft.stateId` is.
    const start = (type: Entity): string =>
      stemOf(wordsOf(owner.name).slice(0, wordsOf(type.name).length));
    const precedents = neighbours
      .filter((type) => stemOf(wordsOf(type.name)) === start(type))
      .flatMap((type) => relationsCalled(noun, type));
    if (precedents.length > 0) return [...new Set(precedents)];
    if (!PERSONAL_ROLE.test(noun.join(''))) return [];

    const people = [...new Set(PERSON.flatMap((stem) => this.byAlias.get(stem) ?? []))].filter(
      (type) => this.isFetched(type),
    );
    return firstFilled([this.beside(owner, people), people]);
  }

  private beside(owner: Entity, types: readonly Entity[]): Entity[] {
    const home = upstreamOfType(this.schema, owner);
    return types.filter((type) => upstreamOfType(this.schema, type) === home);
  }

  private isFetched(type: Entity): boolean {
    return rootFieldsOf(this.schema, type).length > 0;
  }
}

/** The type of the single object that `owner` has under a name. */
function relationsCalled(noun: Words, owner: Entity): Entity[] {
  return Object.values(owner.getFields())
    .filter(({ name, type }) => !isList(type) && wordsOf(name).join('') === noun.join(''))
    .map(({ type }) => getNamedType(type))
    .filter(isEntity);
}

function firstFilled(lists: readonly Entity[][]): Entity[] {
  return lists.find(({ length }) => length > 0) ?? [];
}

function indexBy(
  types: readonly Entity[],
  stemsOf: (type: Entity) => string[],
): Map<string, Entity[]> {
  const index = new Map<string, Entity[]>();
  for (const type of types) {
    for (const stem of new Set(stemsOf(type))) index.set(stem, [...(index.get(stem) ?? []), type]);
  }
  return index;
}
