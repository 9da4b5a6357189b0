import { describe, expect, it } from '@jest/globals';
import { check, configOf, errorsOf, expectValid, fixed, problemsOf } from './harness.js';

const AUTHOR = 'Book.author: Author';
const AUTHORS = 'Book.authors: [Author!]!';
const BOOKS = 'Author.books: [Book!]!';
const BY_AUTHOR = 'where: { authorId: { _in: $id } }';
const UNBATCHED = 'unbatched: @unbatched';

describe('a join is valid', () => {
  it.each([
    [AUTHOR, 'getAuthors(ids: $authorId) { authorId: id }'],
    [AUTHOR, '# why\ngetAuthors(ids: $authorId) { authorId: id } # and how'],
    [AUTHORS, 'getAuthors(ids: $authorIds) { authorIds: id }'],
    [AUTHORS, 'allAuthors { nodes { id: bookIds } }'],
    [AUTHOR, 'allAuthors(ids: $authorId, first: 50) { edges { node { authorId: id } } }'],
    [BOOKS, 'books(where: { id: { _in: $bookIds }, state: PUBLISHED }) { bookIds: id }'],
    [BOOKS, 'books(raw: { any: { thing: $id } }) { id: authorId }'],
    [BOOKS, 'books { meta { editors { id } } }'],
    [AUTHOR, 'getAuthors(ids: $ref) @let(ref: "meta.author.id") { ref: id }'],
    ['Book.same: [Book!]!', 'editions(keys: [{ isbn: $isbn, year: $year }]) { isbn year }'],
    ['Book.same: Book', 'books(where: { _or: [{ _and: [{ id: { _eq: $id } }] }] }) { id }'],
    [AUTHOR, 'getAuthors(ids: $legacyId) @coerce { legacyId: id }'],
    [AUTHOR, 'authorsByUuid(uuids: $isbn) @coerce @batch(maxSize: 5) { isbn: uuid }'],
    ['Author.books(after: Int! = 1900): [Book!]!', 'books(after: $after) { id: authorId }'],
    ['Author.books(after: Int): [Book!]!', 'books(after: $after) @optionalArgs { id: authorId }'],
    ['Author.books(n: Int!): [Book!]!', 'books @slice(limit: $n, offset: 1) { id: authorId }'],
    ['Author.items: [Item!]!', 'items(ids: $bookIds) { ... on Book { bookIds: id } }'],
    [AUTHOR, 'nodes(ids: $authorId) { ... on Author { authorId: id } }'],
    ['Work.author: Author', 'getAuthors(ids: $authorId) { authorId: id }'],
    [AUTHOR, 'getAuthor(id: $authorId) @unbatched'],
    [AUTHOR, 'authorBy(by: { id: $authorId }) @unbatched'],
    ['Author.count: Int', 'countBooks(authorId: $id) @unbatched'],
    [AUTHOR, 'getAuthors(ids: $authorIds) @unbatched'],
    [AUTHOR, 'nodes(ids: $authorId) @positional @batch(maxRows: 5)'],
    ['Book.name: String', 'getAuthors(ids: $authorId) @pick(path: "name") { authorId: id }'],
    [
      AUTHOR,
      'getAuthors(ids: $b) @format(a: "{meta.author.id}") @format(b: "{{{a}}}") { b: name }',
    ],
  ])('%s = %s', (declaration, text) => expectValid(configOf(declaration, text)));
});

describe('a mistake is underlined exactly', () => {
  it.each([
    [AUTHOR, '', ['not-one-field: ']],
    [AUTHOR, 'getAuthors(ids: $authorId) { authorId: id', ['syntax-error: d']],
    [AUTHOR, 'getAuthors(ids: $authorId) { authorId: id } books', ['not-one-field: books']],
    [AUTHOR, 'query Q { books { id } }', ['not-one-field: query']],
    [AUTHOR, '📚books', ['syntax-error: 📚']],
    [AUTHOR, 'books { # 📚', ['syntax-error: 📚']],
    [
      'Query.all: [Book!]!',
      'books(raw: { n: $total }) @unbatched',
      ['invalid-variable: total', UNBATCHED],
    ],
    [AUTHOR, '...Authors', ['not-one-field: ...Authors']],
    [BOOKS, `books(raw: ${'['.repeat(9999)}`, ['too-deep: [']],
    [AUTHOR, 'getAuthors { authorId: id }', ['missing-argument: getAuthors']],
    [BOOKS, 'books(after: "1") { id: authorId }', ['invalid-argument: "1"']],
    [BOOKS, 'books(after: 1, after: 2) { id: authorId }', ['invalid-argument: after']],
    [
      BOOKS,
      'books { id: excerpt }',
      ['missing-argument: excerpt', 'key-type-mismatch: id: excerpt'],
    ],
    [AUTHOR, 'getAuthors(ids: $meta) { authorId: id }', ['invalid-variable: meta']],
    [AUTHOR, 'getAuthors(ids: $excerpt) { authorId: id }', ['invalid-variable: excerpt']],
    [
      AUTHOR,
      'getAuthors(ids: [$authorId]) { authorId: id }',
      ['variable-type-mismatch: $authorId'],
    ],
    [
      BOOKS,
      'books(where: { _and: [{ id: { _eq: $id } }] }) { id }',
      ['variable-type-mismatch: $id'],
    ],
    [
      AUTHOR,
      'getAuthor(id: $authorIds) @unbatched',
      ['variable-type-mismatch: $authorIds', UNBATCHED],
    ],
    [
      'Book.same: Book',
      'getAuthors(ids: $authorIds) @unbatched',
      [UNBATCHED, 'result-type-mismatch: getAuthors'],
    ],
    [AUTHOR, 'books { id }', ['result-type-mismatch: books']],
    ['Book.n: Int', 'books { id }', ['result-type-mismatch: books']],
    ['Book.n: [[Book]]', 'books { id }', ['result-type-mismatch: books']],
    [AUTHOR, 'getAuthors(ids: $authorId)', ['missing-keys: getAuthors']],
    [AUTHOR, 'nodes(ids: $id) { ... on Film { id } }', ['missing-keys: nodes']],
    [BOOKS, 'books { publisher }', ['invalid-key: publisher']],
    [BOOKS, 'books { id: publisher { id } }', ['invalid-key: id']],
    [BOOKS, 'books { id: authorId id }', ['invalid-key: id']],
    [BOOKS, 'books { ...Keys }', ['invalid-selection: ...Keys']],
    [BOOKS, 'books { name: excerpt(length: $id) }', ['invalid-variable: $id']],
    [BOOKS, 'books { bookIds: id name: title }', ['list-key-not-alone: bookIds: id']],
    [AUTHOR, 'allAuthors { nodes { id } total }', ['invalid-selection: total']],
    ['Author.items: [Item!]!', 'items(ids: $id) { id }', ['unknown-child-key: id']],
    [BOOKS, 'books @let(id: "name") { id }', ['invalid-let: id']],
    [BOOKS, 'books @let(ref: 1) { ref: id }', ['invalid-let: 1']],
    [AUTHOR, 'getAuthors(ids: $ref) @let(ref: "meta.author") { ref: id }', ['invalid-let: author']],
    [BOOKS, 'books @slice(limit: -1) { id }', ['invalid-directive: -1']],
    [BOOKS, 'books @slice(limit: $id) { id }', ['invalid-directive: $id']],
    [BOOKS, 'books @batch(maxSize: 0) { id }', ['invalid-directive: 0']],
    [BOOKS, 'books @batch { id }', ['invalid-directive: @batch']],
    [BOOKS, 'books @batch(maxRows: 0) { id }', ['invalid-directive: 0']],
    [
      AUTHOR,
      'getAuthor(id: $id) @unbatched @batch(maxRows: 5)',
      [UNBATCHED, 'invalid-directive: maxRows'],
    ],
    [BOOKS, 'books @pick { id }', ['invalid-pick: @pick']],
    [BOOKS, 'books @pick(path: title) { id }', ['invalid-pick: title']],
    [BOOKS, 'books @pick(path: "meta.nothing") { id }', ['invalid-pick: nothing']],
    [BOOKS, 'books @pick(path: "excerpt") { id }', ['invalid-pick: excerpt']],
    [BOOKS, 'books @pick(path: "__typename") { id }', ['invalid-pick: __typename']],
    [BOOKS, 'books @pick(path: "") { id }', ['invalid-pick: ""']],
    [BOOKS, 'books @pick(path: "title") { id }', ['result-type-mismatch: "title"']],
    [AUTHORS, 'getAuthors(ids: $authorId) @positional', ['result-type-mismatch: getAuthors']],
    [AUTHOR, 'getAuthors(ids: ["1"]) @positional', ['invalid-positional: @positional']],
    [AUTHOR, 'allAuthors(ids: $authorId) @positional', ['invalid-positional: @positional']],
    [
      'Book.same: Book',
      'books(where: { id: { _in: $id } }, raw: $year) @positional',
      ['variable-type-mismatch: $year', 'invalid-positional: @positional'],
    ],
    [BOOKS, 'books @format { id }', ['invalid-format: @format']],
    [BOOKS, 'books @format(id: "{name}") { id }', ['invalid-format: id']],
    [BOOKS, 'books @format(a: "{name") { a: id }', ['invalid-format: {']],
    [BOOKS, 'books @format(a: "name") { a: id }', ['invalid-format: "name"']],
    [BOOKS, 'books @format(a: "{name}") { a: year }', ['key-type-mismatch: a: year']],
    [
      AUTHOR,
      'allAuthors @format(a: "{authorIds}{meta.editors.id}") { nodes { a: id } }',
      ['invalid-format: "{authorIds}{meta.editors.id}"'],
    ],
    [BOOKS, 'books(raw: "Author/$id costs $5 or $money") { id }', ['variable-in-string: $id']],
    ['Author.books(n: Int!): [Book!]!', 'books(limit: $n) { id }', ['paged-batch: limit']],
    ['Book.same(year: Int!): [Book!]!', 'books(after: $year) { id }', ['shadowed-field: year']],
    [
      'Author.books(n: String!): [Book!]!',
      'books(after: $n) { id }',
      ['variable-type-mismatch: $n'],
    ],
    [
      'Book.a(n: ID): Author',
      'authorBy(by: { id: $n }) @optionalArgs @unbatched',
      ['variable-type-mismatch: $n', UNBATCHED],
    ],
  ])('%#: %s', (declaration, text, expected) => {
    expect(problemsOf(configOf(declaration, text))).toEqual(expected);
  });
});

describe('a mistake with an obvious remedy has a fix that mends it', () => {
  it.each([
    [AUTHOR, '{ getAuthors(ids: $authorId) { authorId: id } }', 'not-one-field: {'],
    [AUTHOR, 'a: getAuthors(ids: $authorId) { authorId: id }', 'not-one-field: a'],
    [AUTHOR, 'getAuthorss(ids: $authorId) { authorId: id }', 'unknown-root-field: getAuthorss'],
    [AUTHOR, 'getAuthors(idz: $authorId) { authorId: id }', 'unknown-argument: idz'],
    [BOOKS, 'books(where: { state: PUBLISHD }) { id }', 'invalid-argument: PUBLISHD'],
    [BOOKS, 'books(where: { stat: DRAFT }) { id }', 'invalid-argument: stat'],
    [AUTHOR, 'getAuthors(ids: $autorId) { authorId: id }', 'unknown-variable: autorId'],
    [AUTHOR, 'getAuthors(ids: $authorId) { authorId: idd }', 'unknown-child-key: idd'],
    [AUTHOR, 'getAuthors(ids: $authorId) { authrId: id }', 'unknown-parent-key: authrId'],
    [AUTHOR, 'getAuthors(ids: $authorId) { writer: id }', 'unknown-parent-key: writer'],
    [AUTHOR, 'getAuthors(ids: $legacyId) { legacyId: id }', 'variable-type-mismatch: $legacyId'],
    [BOOKS, `books(${BY_AUTHOR}) # note\n { id: legacyId }`, 'key-type-mismatch: id: legacyId'],
    [AUTHOR, 'getAuthor(id: $authorId) @unbatchd', 'unknown-directive: unbatchd'],
    [AUTHOR, 'getAuthor(id: $authorId) { authorId: id }', 'result-type-mismatch: getAuthor'],
    [AUTHOR, 'getAuthor(id: $authorId) @unbatched { id }', 'invalid-selection: { id }'],
    [AUTHOR, 'allAuthors(ids: $authorId) { authorId: id }', 'result-type-mismatch: allAuthors'],
    [AUTHOR, 'allAuthors { nodez { authorId: id } }', 'invalid-selection: nodez'],
    [AUTHOR, 'nodes(ids: $id) { ... on Autor { id } }', 'invalid-selection: Autor'],
    [AUTHOR, 'getAuthors(ids: $r) @let(r: "meta.autor.id") { r: id }', 'invalid-let: autor'],
    [AUTHOR, 'getAuthors(ids: $id) @slice(limit: 1) { id }', 'invalid-directive: @slice(limit: 1)'],
    [AUTHOR, 'getAuthors { authorId: id }', 'missing-argument: getAuthors'],
    [AUTHOR, 'getAuthors(ids: $authorId)', 'missing-keys: getAuthors'],
    [AUTHOR, 'getAuthors(ids: $authorId) @positional { id }', 'invalid-selection: { id }'],
    [AUTHOR, 'getAuthor(id: $id) @unbatched @positional', 'invalid-directive: @positional'],
    ['Author.titles: [String]', 'books @pick(path: "titel") { id }', 'invalid-pick: titel'],
    [BOOKS, 'books @format(a: "x{nmae}") { a: title }', 'invalid-format: nmae'],
    [BOOKS, 'books @slice(limt: 1) { id }', 'invalid-directive: limt'],
    [BOOKS, 'books @coerce @coerce { id }', 'invalid-directive: @coerce'],
    [BOOKS, 'books { id @skip(if: true) }', 'invalid-directive: @skip(if: true)'],
    [BOOKS, 'books { id { x } }', 'invalid-key: { x }'],
    ['Author.books(n: Int!): [Book!]!', 'books { id }', 'unused-parameter: n'],
    ['Author.books(n: Int): [Book!]!', 'books(after: $n) { id }', 'nullable-parameter: Int'],
  ])('%s = %s', (declaration, text, expected) => {
    const config = configOf(declaration, text);
    expect(problemsOf(config)).toContain(expected);
    expectValid(fixed(config));
  });
});

describe('a parameter that pages the batch', () => {
  it('can be moved to @slice', () => {
    const declaration = 'Author.books(n: Int!, m: Int!): [Book!]!';
    const text = 'books(limit: $n, after: 1) @slice(offset: $m) { id }';
    const [{ start, end, text: head }] = check(configOf(declaration, text)).diagnostics[0].fixes!;
    expect(text.slice(0, start) + head + text.slice(end)).toBe(
      'books(after: 1) @slice(offset: $m, limit: $n) { id }',
    );
  });
});

it("takes an alias on the root field under the transform's rules", () => {
  const text = 'author: getAuthors(ids: $authorId) { authorId: id }';
  expectValid(configOf(AUTHOR, text, { lenient: true }));
});

describe('request variables', () => {
  const text = 'books(where: { authorId: { _eq: $tenant } }) { id: authorId }';

  it('are checked against the place where they stand', () => {
    expectValid(configOf(BOOKS, text, { variables: { tenant: 'ID!' } }));
    expect(problemsOf(configOf(BOOKS, text, { variables: { tenant: 'Int!' } }))).toEqual([
      'variable-type-mismatch: $tenant',
    ]);
  });

  it('may share a name with a parent field only in joins that do not use it', () => {
    const variables = { id: 'ID!' };
    expectValid(configOf(BOOKS, 'books { id: authorId }', { variables }));
    expect(problemsOf(configOf(BOOKS, `books(${BY_AUTHOR}) { id }`, { variables }))).toEqual([
      'ambiguous-variable: id',
    ]);
  });

  it('need an input type', () => {
    const [error] = errorsOf(configOf(BOOKS, 'books { id }', { variables: { a: 'Strin!' } }));
    expect(error.message).toMatch(/"variables\.a\.type" must be .* Did you mean "String"/);
  });
});

describe('pages', () => {
  const cursorOf = (text: string) =>
    check(configOf(AUTHOR, text)).joins.get('Book.author')!.paging!.cursor?.type.name;

  it('are read unless the join sets the cursor itself', () => {
    expect(cursorOf('allAuthors { nodes { id } }')).toBe('String');
    expect(cursorOf('allAuthors(after: "x") { nodes { id } }')).toBeUndefined();
  });
});
