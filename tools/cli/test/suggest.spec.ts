import { readFileSync } from 'node:fs';
import { describe, expect, it } from '@jest/globals';
import { fieldsOf, omissionsOf, suggest } from './support/suggestions.js';

const TYPES = 'type Author { id: ID! } type Book { id: ID!  authorId: ID }';
const QUERY =
  'type Query { getAuthors(ids: [ID!]!): [Author!]!  getBooks(authorIds: [ID!]): [Book!]! }';
const withRoot = (fields: string, more = '') => `${TYPES} type Query { ${fields} } ${more}`;

describe('styles of API', () => {
  it('joins plain list arguments in both directions', () => {
    expect(suggest(TYPES + QUERY)).toEqual({
      'Book.author: Author': 'getAuthors(ids: $authorId) { authorId: id }',
      'Author.books: [Book!]!': 'getBooks(authorIds: $id) { id: authorId }',
    });
  });

  it('joins Hasura, and leaves its aggregates alone', () => {
    const sdl = `schema { query: query_root }  scalar uuid
      input uuid_comparison_exp { _eq: uuid  _nin: [uuid!]  _in: [uuid!] }
      input media_types_bool_exp { _or: [media_types_bool_exp!]  id: uuid_comparison_exp }
      input sound_tracks_bool_exp { id: uuid_comparison_exp  media_type_id: uuid_comparison_exp }
      type media_types { id: uuid! }
      type sound_tracks { id: uuid!  media_type_id: uuid }
      type sound_tracks_max_fields { id: uuid  media_type_id: uuid }
      type sound_tracks_aggregate { nodes: [sound_tracks!]!  max: sound_tracks_max_fields }
      type query_root {
        media_types_by_pk(id: uuid!): media_types
        media_types(where: media_types_bool_exp, limit: Int): [media_types!]!
        sound_tracks_aggregate(where: sound_tracks_bool_exp): sound_tracks_aggregate!
        sound_tracks(where: sound_tracks_bool_exp, limit: Int): [sound_tracks!]!
      }`;
    expect(suggest(sdl)).toEqual({
      'sound_tracks.media_type: media_types':
        'media_types(where: { id: { _in: $media_type_id } }) { media_type_id: id }',
      'media_types.sound_tracks: [sound_tracks!]!':
        'sound_tracks(where: { media_type_id: { _in: $id } }) { id: media_type_id }',
    });
  });

  it('joins Prisma, list columns included', () => {
    const sdl = `input IntFilter { equals: Int  notIn: [Int!]  in: [Int!] }
      input IntListFilter { equals: [Int!]  hasEvery: [Int!]  hasSome: [Int!] }
      input PersonWhereInput { id: IntFilter }
      input FilmWhereInput { personIDs: IntListFilter }
      type Person { id: Int! }  type Film { id: Int!  personIDs: [Int!]! }
      type FilmGroupBy { personIDs: [Int!] }
      type Query {
        findFirstPerson(where: PersonWhereInput): Person
        people(where: PersonWhereInput, take: Int): [Person!]!
        findManyFilm(where: FilmWhereInput): [Film!]!
      }`;
    expect(suggest(sdl)).toEqual({
      'Film.people: [Person!]!': 'people(where: { id: { in: $personIDs } }) { personIDs: id }',
      'Person.films: [Film!]!':
        'findManyFilm(where: { personIDs: { hasSome: $id } }) { id: personIDs }',
    });
  });

  it("matches PostGraphile's rowId and never its global id, even for a key of type ID", () => {
    const sdl = `interface Node { id: ID! }
      type Author implements Node { id: ID!  rowId: Int! }  type Book { authorId: ID! }
      type Query { author(id: ID!): Author  authorByRowId(rowId: Int!): Author }`;
    expect(suggest(sdl)).toEqual({
      'Book.author: Author': 'authorByRowId(rowId: $authorId) @unbatched @coerce',
    });
  });

  it('joins json-graphql-server, but not by a list filter, which asks for all of its values', () => {
    const sdl = `type Tag { id: ID! }  type User { id: ID! }
      type Post { id: ID!  userId: Int!  tagIds: [Int]! }
      input Filter { ids: [ID]  id: ID }  input PostFilter { ids: [ID]  userId: Int  tagIds: [Int] }
      type Query {
        User(id: ID!): User  allUsers(filter: Filter): [User]
        allTags(filter: Filter): [Tag]  allPosts(filter: PostFilter): [Post]
      }`;
    expect(suggest(sdl)).toEqual({
      'Post.user: User': 'allUsers(filter: { ids: $userId }) @coerce { userId: id }',
      'Post.tags: [Tag!]!': 'allTags(filter: { ids: $tagIds }) @coerce { tagIds: id }',
      'User.posts: [Post]': 'allPosts(filter: { userId: $id }) @unbatched @coerce',
    });
  });

  it.each([
    ['authors(id_in: [ID!]): [Author]', 'authors(id_in: $authorId) { authorId: id }'],
    ['authors(authorIds: [ID!]): [Author]', 'authors(authorIds: $authorId) { authorId: id }'],
    ['authorsByIds(ids: [ID!]): [Author]', 'authorsByIds(ids: $authorId) { authorId: id }'],
    ['lib_allAuthors(ids: [ID!]): [Author]', 'lib_allAuthors(ids: $authorId) { authorId: id }'],
    ['authors(ids: [String!]): [Author]', 'authors(ids: $authorId) @coerce { authorId: id }'],
    ['author(id: ID!): Author', 'author(id: $authorId) @unbatched'],
    [
      'author(id: ID!): Author  authors(ids: [ID!], limit: Int = 20): [Author]',
      'author(id: $authorId) @unbatched',
    ],
    [
      'author(id: ID!): Author  authors(ids: [ID!], org: ID!): [Author]',
      'author(id: $authorId) @unbatched',
    ],
    [
      'authors(ids: [ID!], first: Int!, after: String): AuthorConnection',
      'authors(ids: $authorId, first: 100) { edges { node { authorId: id } } }',
    ],
    [
      'authors(ids: [ID!], first: Int = 20, after: String): AuthorConnection',
      'authors(ids: $authorId) { edges { node { authorId: id } } }',
    ],
  ])('uses %s', (fields, join) => {
    const connection = `type AuthorConnection { edges: [AuthorEdge]  pageInfo: PageInfo! }
      type AuthorEdge { node: Author }  type PageInfo { hasNextPage: Boolean!  endCursor: String }`;
    expect(suggest(withRoot(fields, connection))).toEqual({ 'Book.author: Author': join });
  });

  it('reads the ids of booksByAuthor as those of authors', () => {
    const sdl = withRoot('booksByAuthor(ids: [ID!]!): [Book]', 'type Review { bookId: ID }');
    expect(suggest(sdl)).toEqual({
      'Author.books: [Book!]!': 'booksByAuthor(ids: $id) { id: authorId }',
    });
  });

  it('finds primary keys that are named after their type', () => {
    const sdl = `type Artist { ArtistId: Int! }  type Album { AlbumId: Int!  ArtistId: Int! }
      type Query { artists(ids: [Int!]): [Artist]  albums(ids: [Int!], ArtistIds: [Int!]): [Album] }`;
    expect(suggest(sdl)).toEqual({
      'Album.Artist: Artist': 'artists(ids: $ArtistId) { ArtistId }',
      'Artist.Albums: [Album!]!': 'albums(ArtistIds: $ArtistId) { ArtistId }',
    });
  });

  it('knows a type by what its root fields call it, and a key by a code', () => {
    const sdl = `type CountryModel { code: ID! }  type City { countryCode: ID!  zipCode: String }
      type Query { countries(codes: [ID!]): [CountryModel] }`;
    expect(suggest(sdl)).toEqual({
      'City.country: CountryModel': 'countries(codes: $countryCode) { countryCode: code }',
    });
  });

  it('gives one object where a look-up shows that the key is unique', () => {
    expect(suggest(withRoot('bookByAuthorId(authorId: ID!): Book'))).toEqual({
      'Author.book: Book': 'bookByAuthorId(authorId: $id) @unbatched',
    });
  });
});

describe('names and existing relations', () => {
  const ORDERS = `type Address { id: ID! }  type Order { addressId: ID  billingAddressId: ID }
    type Query {
      addresses(ids: [ID!]): [Address]  orders(addressIds: [ID!], billingAddressIds: [ID!]): [Order]
    }`;

  it('tells two keys to one type apart', () => {
    expect(fieldsOf(ORDERS)).toEqual([
      'Order.address: Address',
      'Order.billingAddress: Address',
      'Address.orders: [Order!]!',
      'Address.ordersByBillingAddress: [Order!]!',
    ]);
  });

  it('skips only the relation that exists, of two to one type', () => {
    const plain = 'extend type Order { address: Address } extend type Address { orders: [Order] }';
    expect(fieldsOf(ORDERS + plain)).toEqual([
      'Order.billingAddress: Address',
      'Address.ordersByBillingAddress: [Order!]!',
    ]);
    const billing = `extend type Order { addressByBillingAddressId: Address }
      extend type Address { ordersByBillingAddressId: [Order] }`;
    expect(fieldsOf(ORDERS + billing)).toEqual([
      'Order.address: Address',
      'Address.orders: [Order!]!',
    ]);
  });

  it('skips relations that exist under other names, or as connections', () => {
    const relations = `extend type Book { writer: Author }  extend type Author { works: Works }
      type Works { nodes: [Book] }`;
    expect(fieldsOf(TYPES + QUERY + relations)).toEqual([]);
  });

  it("does not take another key's relation for this one", () => {
    const relations = `extend type Book { editorId: ID  editor: Author }
      extend type Author { booksByEditorId: [Book]  latestBook: Book }`;
    expect(fieldsOf(TYPES + QUERY + relations)).toEqual([
      'Book.author: Author',
      'Author.books: [Book!]!',
    ]);
  });

  it('avoids names that are taken', () => {
    const taken = `extend type Book { author: String  authorByAuthorId: String  authorIds: [ID!] }`;
    expect(fieldsOf(TYPES + QUERY + taken)).toEqual([
      'Book.authorByAuthorId2: Author',
      'Book.authors: [Author!]!',
      'Author.books: [Book!]!',
      'Author.booksByAuthorIds: [Book!]!',
    ]);
  });

  it('joins a type to itself by parentId', () => {
    const sdl = `type Folder { id: ID!  parentId: ID }
      type Query { folders(ids: [ID!], parentIds: [ID!]): [Folder] }`;
    expect(fieldsOf(sdl)).toEqual(['Folder.parent: Folder', 'Folder.children: [Folder!]!']);
    expect(fieldsOf(`${sdl} extend type Folder { parentType: String }`)).toEqual([]);
  });
});

describe('doubtful joins', () => {
  it.each([
    ['a root field that gives other rows', withRoot('similarAuthors(ids: [ID!]): [Author]')],
    ['a root field that fetches by another key', withRoot('authorsByPrize(ids: [ID!]): [Author]')],
    ['a filter that excludes', withRoot('authors(id_not_in: [ID!], excludeIds: [ID!]): [Author]')],
    ['a default page size', withRoot('authors(ids: [ID!], perPage: Int = 25): [Author]')],
    ['a null that would lift the filter', withRoot('author(id: ID): Author')],
  ])('proposes nothing through %s', (_, sdl) => {
    expect(suggest(sdl)).toEqual({});
    expect(omissionsOf(sdl)).toContain(
      'Book.author: no root field clearly gives every Author by "id"',
    );
  });

  it.each([
    ["a foreign system's id", 'type Order { stripeCustomerId: ID }'],
    ["a type's own id", 'extend type Customer { customerId: ID }'],
    ['a flag', 'type Order { customerId: Boolean }'],
    ['a number against a UUID', 'type Order { customerId: Int }'],
    ['a payload', 'type DeletePayload { deletedCustomerId: ID }'],
    ['a field with arguments', 'type Order { customerId(at: Int!): ID }'],
  ])('proposes nothing for %s', (_, type) => {
    const sdl = `scalar UUID  type Customer { id: UUID! }  type Query { customers(ids: [UUID!]): [Customer] }`;
    expect(fieldsOf(`${sdl} type Order { customerId: ID }`)).toEqual(['Order.customer: Customer']);
    expect(suggest(`${sdl} ${type}`)).toEqual({});
  });

  it('says so when a key could point to two types', () => {
    const sdl = `type Item { id: ID! }  type ShopItem { id: ID! }  type ShopOrder { itemId: ID }
      type Query { items(ids: [ID!]): [Item] }`;
    expect(omissionsOf(sdl)).toEqual(['ShopOrder.itemId: it could point to Item or ShopItem']);
  });

  it("finds in GitHub's schema only the look-ups of an enterprise by its slug", () => {
    const sdl = readFileSync('node_modules/@octokit/graphql-schema/schema.graphql', 'utf8');
    expect(new Set(Object.values(suggest(sdl)))).toEqual(
      new Set(['enterprise(slug: $enterpriseSlug) @unbatched']),
    );
  });
});
