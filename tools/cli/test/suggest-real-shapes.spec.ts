import { describe, expect, it } from '@jest/globals';
import { caveatsOf, fieldsOf, omissionsOf, suggest } from './support/suggestions.js';

/** Tables as Hasura serves them. */
function hasura(tables: Record<string, Record<string, string>>): string {
  const scalars = ['Int', 'String', 'uuid', 'ID'];
  const parts = Object.entries(tables).map(([name, columns]) => {
    const fields = (type: (scalar: string) => string) =>
      Object.entries(columns).map(([column, scalar]) => `${column}: ${type(scalar)}`);
    return `type ${name} { ${fields((scalar) => scalar)} }
      input ${name}_bool_exp { ${fields((scalar) => `${scalar}_exp`)} }
      extend type Query { ${name}(where: ${name}_bool_exp, limit: Int, offset: Int): [${name}!]! }`;
  });
  const comparisons = scalars.map((each) => `input ${each}_exp { _eq: ${each}  _in: [${each}!] }`);
  return ['scalar uuid  type Query', ...comparisons, ...parts].join('\n');
}

const PAGE_INFO = 'type PageInfo { hasNextPage: Boolean!  endCursor: String }';
const ID_FILTER = 'input IdFilter { eq: ID  in: [ID!] }';

describe('filters', () => {
  it('finds one inside options, and sets no size where it would be a limit', () => {
    const sdl = `${ID_FILTER}  type Product { id: ID! }  type Review { productId: ID! }
      input Filter { id: IdFilter }  input Options { skip: Int  take: Int  filter: Filter }
      type ProductList { items: [Product!]!  totalItems: Int! }
      type Query { products(options: Options): ProductList! }`;
    expect(suggest(sdl)).toEqual({
      'Review.product: Product':
        'products(options: { filter: { id: { in: $productId } } }) { items { productId: id } }',
    });
  });

  it.each([
    ['issue: IssueFilter', 'issue: { id: { in: $id } }'],
    ['issue: Related', 'issue: { is: { id: { in: $id } } }'],
    ['issue: IssueFilter  issueId: IdFilter', 'issueId: { in: $id }'],
  ])('filters by %s', (fields, filter) => {
    const sdl = `${ID_FILTER}  type Issue { id: ID! }  type Comment { issueId: ID }
      input IssueFilter { id: IdFilter }  input Related { isNot: IssueFilter  is: IssueFilter }
      input Filter { ${fields} }  type Query { comments(filter: Filter): [Comment!]! }`;
    expect(suggest(sdl)).toEqual({
      'Issue.comments: [Comment!]!': `comments(filter: { ${filter} }) { id: issueId }`,
    });
  });

  it("follows a list's relation by some, and does not take it for a single key's", () => {
    const sdl = `${ID_FILTER}  type Label { id: ID! }  type Issue { labelId: ID  labelIds: [ID!] }
      input LabelFilter { id: IdFilter }  input Labels { every: LabelFilter  some: LabelFilter }
      input Filter { labels: Labels }  type Query { issues(filter: Filter): [Issue!]! }`;
    expect(Object.values(suggest(sdl))).toEqual([
      'issues(filter: { labels: { some: { id: { in: $id } } } }) { id: labelIds }',
    ]);
  });

  it('reads a whole table only for a list column that no filter covers, and says so', () => {
    const sdl = `input Column { eq: Int  inArray: [Int!] }  input Lists { inArray: [[Int!]!] }
      input Filters { id: Column  trackIds: Lists }
      type Track { id: Int! }  type Playlist { id: Int!  trackIds: [Int!]!  topTrackId: Int }
      type Query { playlists(where: Filters): [Playlist!]! }`;
    expect(suggest(sdl)).toEqual({ 'Track.playlists: [Playlist!]!': 'playlists { id: trackIds }' });
    expect(caveatsOf(sdl)).toEqual([
      'Track.playlists: it reads every Playlist, as no filter covers "trackIds"',
    ]);
  });
});

describe('pages', () => {
  it.each([
    ['first: Int, after: String', 'ids: $authorId, first: 100'],
    ['last: Int, first: Int, after: String', 'ids: $authorId, first: 100'],
    ['paging: Paging', 'ids: $authorId, paging: { first: 100 }'],
    ['paging: Paging! = { first: 10 }', 'ids: $authorId'],
    ['skip: Int = 0, limit: Int = 20', 'ids: $authorId'],
    ['first: Int', 'ids: $authorId'],
  ])('with %s, calls with %s', (paging, call) => {
    const sdl = `${PAGE_INFO}  input Paging { first: Int  after: String }
      type Author { id: ID! }  type Book { authorId: ID }
      type AuthorConnection { nodes: [Author]  pageInfo: PageInfo! }
      type Query { authors(ids: [ID!], ${paging}): AuthorConnection }`;
    expect(suggest(sdl)).toEqual({
      'Book.author: Author': `authors(${call}) { nodes { authorId: id } }`,
    });
  });
});

describe('other forms of join', () => {
  const TYPES = `${PAGE_INFO}  type Author { id: ID! }  type Book { authorId: ID! }
    type Books { nodes: [Book!]!  pageInfo: PageInfo! }  input Condition { id: ID  authorId: ID }
    type Authors { authors(ids: [ID!]): [Author!]! }`;

  it.each([
    ['shop: Authors', ['shop { authors(ids: $authorId) { authorId: id } }']],
    ['viewer: Authors', []],
    [
      'authors(condition: Condition): [Author]',
      ['authors(condition: { id: $authorId }) @unbatched'],
    ],
    [
      'allBooks(condition: Condition, first: Int, after: String): Books',
      ['allBooks(condition: { authorId: $id }, first: 100) @unbatched @pick(path: "nodes")'],
    ],
  ])('for %s', (field, joins) => {
    expect(Object.values(suggest(`${TYPES} type Query { ${field} }`))).toEqual(joins);
  });
});

describe('columns', () => {
  it.each([
    ['Int', 'id'],
    ['uuid', 'member_id'],
  ])('filters and matches on one of id and member_id, for a key of type %s', (type, column) => {
    const sdl = hasura({ members: { member_id: 'uuid', id: 'Int' }, dues: { member_id: type } });
    const pair = column === 'id' ? 'member_id: id' : column;
    expect(suggest(sdl)['dues.member: members']).toBe(
      `members(where: { ${column}: { _in: $member_id } }) { ${pair} }`,
    );
  });

  it('takes neither when both fit', () => {
    const sdl = hasura({ members: { id: 'Int', member_id: 'Int' }, dues: { member_id: 'Int' } });
    expect(suggest(sdl)).toEqual({});
  });

  it('does not filter on a column whose name differs from the key only in number', () => {
    const sdl = hasura({ tags: { id: 'Int' }, posts: { tag_ids: 'Int', tag_id: 'Int' } });
    expect(suggest(sdl)['tags.posts_by_tag_id: [posts!]!']).toBe(
      'posts(where: { tag_id: { _in: $id } }) { id: tag_id }',
    );
  });

  it.each([
    [
      'a text beside a number',
      hasura({ users: { id: 'Int' }, posts: { user_id: 'String' } }),
      'posts.user_id: it is of type String, and users.id is of type Int.',
    ],
    [
      'a code that may repeat',
      hasura({ groups: { id: 'Int', code: 'String' }, posts: { group_code: 'String' } }),
      'posts.group_code: nothing shows that groups.code is unique',
    ],
    [
      'a number beside an ID',
      `type Project { id: ID! }  type Job { projectId: Int }
      type Query { projects(ids: [ID!]): [Project]  jobs(projectIds: [Int!]): [Job] }`,
      'Job.projectId: it is of type Int, and Project.id is an ID that may be spelt otherwise.',
    ],
    [
      "a UUID beside a node's id",
      `${hasura({ posts: { user_id: 'uuid' } })}  interface Node { id: ID! }
      type users implements Node { id: ID! }  input users_bool_exp { id: uuid_exp }
      extend type Query { users(where: users_bool_exp): [users!]! }`,
      'posts.user_id: it is of type uuid, and users.id is an ID',
    ],
    ...['The id of the Jira project.', "The provider's reference."].map((description) => [
      description,
      `type Project { id: ID! }  type Link { "${description}" projectId: ID }
      type Query { projects(ids: [ID!]): [Project] }`,
      'Link.projectId: its description says',
    ]),
  ])('leaves out %s', (_, sdl, reason) => {
    expect(suggest(sdl)).toEqual({});
    expect(omissionsOf(sdl)).toEqual([expect.stringContaining(reason)]);
  });
});

describe('roles', () => {
  const USERS = 'type User { id: ID! }  type Query { users(ids: [ID!]): [User] }';
  const more = (type: string) =>
    `type ${type} { id: ID! }  extend type Query { ${type.toLowerCase()}s(ids: [ID!]): [${type}] }`;

  it("points a person's role at the one type of person, beside another relation to it", () => {
    const sdl = `${USERS}  ${more('Team')}
      type Task { assigneeId: ID  createdById: ID  fromTeamId: ID  ownerId: ID  reporter: User }`;
    expect(fieldsOf(sdl)).toEqual([
      'Task.assignee: User',
      'Task.createdBy: User',
      'Task.fromTeam: Team',
    ]);
  });

  it("chooses between two types of person by the key's type", () => {
    const sdl = hasura({
      users: { id: 'uuid' },
      members: { id: 'ID' },
      tasks: { assignee_id: 'uuid' },
    });
    expect(fieldsOf(sdl)).toContain('tasks.assignee: users');
  });

  it('leaves it out where two types fit, or a tag chooses', () => {
    expect(omissionsOf(`${USERS} ${more('Agent')} type Task { assigneeId: ID }`)).toEqual([
      'Task.assigneeId: it could point to User or Agent',
    ]);
    expect(omissionsOf(`${USERS} type Task { assigneeId: ID  assigneeType: String }`)).toEqual([
      'Task.assigneeId: the type that it points to depends on "assigneeType"',
    ]);
  });

  it('learns a role from the type that the owner is named after, and from no other', () => {
    const sdl = `${USERS} ${more('Step')}  type Issue { state: Step }
      type IssueDraft { stateId: ID  fromStateId: ID }  type Address { stateId: ID }`;
    expect(fieldsOf(sdl)).toEqual(['IssueDraft.state: Step', 'IssueDraft.fromState: Step']);
  });

  it('believes a relation beside the key, over the name', () => {
    const sdl = `type Region { id: ID! }  type Country { id: ID!  parentId: ID  parent: Region }
      type Query { countries(ids: [ID!], parentIds: [ID!]): [Country] }`;
    expect(suggest(sdl)).toEqual({});
  });
});

describe('upstreams', () => {
  const from = (name: string, ...entries: string[]) =>
    `\n# From upstream "${name}" (remote):\n${entries.map((entry) => `#   ${entry}\n`).join('')}`;
  const tables = (...names: string[]) => names.flatMap((name) => [name, `Query.${name}`]);

  it.each(['crm_users', 'legacy_users', 'users_crm', 'users_v2'])(
    'takes its own %s first',
    (users) => {
      const sdl =
        hasura({ users: { id: 'Int' }, [users]: { id: 'Int' }, deals: { user_id: 'Int' } }) +
        from('blog', ...tables('users')) +
        from('crm', ...tables(users, 'deals'));
      expect(fieldsOf(sdl)).toEqual([`deals.user: ${users}`, `${users}.deals: [deals!]!`]);
      const caveat = `"user_id" is taken to point to ${users}, of its own upstream, and not to users`;
      // A prefix that all its types have, or the upstream's own name in front, leaves no doubt.
      expect(caveatsOf(sdl).includes(`deals.user: ${caveat}`)).toBe(users !== 'crm_users');
    },
  );

  it("crosses to another's type by its name without the prefix, and not to a link table", () => {
    const sdl = `type ShopProduct { id: ID! }  type ShopBrand { id: ID! }
      type Review { productId: ID }  type LikedProduct { id: ID!  productId: ID }
      type Query {
        v2_products(ids: [ID!]): [ShopProduct]  v2_brands: [ShopBrand]  likes: [LikedProduct]
      }${from('store', 'ShopProduct', 'ShopBrand', 'Query.v2_products', 'Query.v2_brands')}${from('app', 'Review', 'LikedProduct', 'Query.likes')}`;
    expect(fieldsOf(sdl)).toEqual([
      'Review.product: ShopProduct',
      'LikedProduct.product: ShopProduct',
    ]);
  });

  it('calls its own root field for a type that two upstreams share', () => {
    const sdl = `type User { id: ID! }  type Deal { userId: ID }
      type Query { users(ids: [ID!]): [User]  crm_users(ids: [ID!]): [User] }
      ${from('blog', 'User', 'Query.users')}${from('crm', 'Deal', 'Query.crm_users')}`;
    expect(Object.values(suggest(sdl))).toEqual(['crm_users(ids: $userId) { userId: id }']);
  });
});

it('skips the copies of a row that mutations give, and relations with types of their own', () => {
  const sdl = `type Artist { id: ID! }  type AlbumArtistRelation { id: ID! }
    type Album { artistId: ID  artist: AlbumArtistRelation }
    type AlbumDeleteResponse { artistId: ID }
    type Query { artists(ids: [ID!]): [Artist]  albums(artistIds: [ID!]): [Album] }
    type Mutation { deleteAlbum: AlbumDeleteResponse }`;
  expect(fieldsOf(sdl)).toEqual(['Artist.albums: [Album!]!']);
});

describe('--filters', () => {
  const sdl = (key: string, operators: string) => `input Exp { _in: [Int!]  ${operators} }
    input authors_exp { id: Exp }  input books_exp { _not: books_exp  id: Exp  author_id: Exp }
    type authors { id: Int! }  type books { id: Int!  author_id: ${key} }
    type Query { authors(where: authors_exp): [authors!]!  books(where: books_exp): [books!]! }`;
  const AUTHOR = 'books_exp.author: authors_exp';

  it('proposes both directions, and only when it is asked', () => {
    expect(suggest(sdl('Int!', ''), true)).toEqual({
      ...suggest(sdl('Int!', '')),
      [AUTHOR]: 'authors(where: $author) @filter(by: { author_id: { _in: $ids } }) { ids: id }',
      'authors_exp.books: books_exp':
        'books(where: $books) @filter(by: { id: { _in: $ids } }) { ids: author_id }',
    });
    expect(fieldsOf(sdl('Int!', ''))).not.toContain(AUTHOR);
  });

  it('keeps rows with a null key under a negation, or leaves the filter out', () => {
    expect(suggest(sdl('Int', '_is_null: Boolean'), true)[AUTHOR]).toContain(
      'by: { author_id: { _in: $ids, _is_null: false } }, none: { id: { _is_null: true } }',
    );
    expect(suggest(sdl('Int', ''), true)).not.toHaveProperty([AUTHOR]);
  });
});
