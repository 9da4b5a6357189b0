import fc from 'fast-check';

// Each field that a query may select, with the type that it leads to. Aliases never conflict.
const FIELDS: Record<string, Record<string, string | null>> = {
  Query: { allBooks: 'Book', allAuthors: 'Author', 'again: allBooks': 'Book', works: 'Work' },
  Work: { id: null, __typename: null, author: 'Author' },
  Item: { __typename: null },
  Film: { minutes: null, author: 'Author' },
  Meta: { note: null, editor: 'Ref' },
  Ref: { 'ref: id': null, author: 'Author' },
  Book: {
    id: null,
    title: null,
    'authorId: title': null,
    '_j_Book_authorId: year': null,
    meta: 'Meta',
    author: 'Author',
    'year: author': 'Author',
    authors: 'Author',
    legacy: 'Author',
    editor: 'Author',
    lookedUp: 'Author',
    editions: 'Book',
    authorName: null,
    tags: null,
    found: 'Author',
    nth: 'Author',
    names: null,
    byGid: 'Author',
    quote: null,
  },
  Author: {
    'id: name': null,
    name: null,
    'tags: id': null,
    books: 'Book',
    'late: books(since: 0)': 'Book',
    'some: books(since: $n)': 'Book',
    'page(first: 2, skip: 1)': 'Book',
    'top: page(first: $n)': 'Book',
    metas: 'Meta',
    two: 'Book',
    'later(skip: $n)': 'Book',
    each: 'Book',
    firstBook: 'Book',
    favourite: 'Book',
    items: 'Item',
    peers: 'Author',
  },
};

const CONDITIONS = {
  Work: ['Book', 'Film', 'Work'],
  Item: ['Book', 'Film', 'Work'],
  Book: ['Book', 'Work'],
};

const directive = fc.oneof(
  { weight: 6, arbitrary: fc.constant('') },
  {
    weight: 2,
    arbitrary: fc.constantFrom('@skip(if: $a)', '@include(if: $a)', '@include(if: $b)'),
  },
  { weight: 1, arbitrary: fc.constantFrom('@skip(if: true)', '@skip(if: $b) @include(if: $a)') },
);

type Write = (fragments: string[]) => string;

/** `extra` adds fields to types, such as one that is non-null and fails. */
export function queries(extra: typeof FIELDS = {}) {
  const made = new Map<string, fc.Arbitrary<Write>>();

  function selectionSet(type: string, depth: number): fc.Arbitrary<Write> {
    const key = `${type} ${depth}`;
    if (!made.has(key)) {
      const selections = fc.array(selection(type, depth), { minLength: 1, maxLength: 3 });
      made.set(
        key,
        selections.map(
          (all) => (fragments) => `{ ${all.map((each) => each(fragments)).join(' ')} }`,
        ),
      );
    }
    return made.get(key)!;
  }

  function selection(type: string, depth: number): fc.Arbitrary<Write> {
    const fields = Object.entries({ ...FIELDS[type], ...extra[type] }).flatMap(([field, to]) => {
      if (!to)
        return directive.map(
          (when): Write =>
            () =>
              `${field} ${when}`,
        );
      if (depth === 0) return [];
      return fc.tuple(directive, selectionSet(to, depth - 1)).map(
        ([when, below]): Write =>
          (fragments) =>
            `${field} ${when} ${below(fragments)}`,
      );
    });
    const spreads = (depth > 0 && type !== 'Query' ? (CONDITIONS[type] ?? [type]) : []).map((on) =>
      fc
        .tuple(directive, selectionSet(on, depth - 1), fc.boolean())
        .map(([when, below, isNamed]): Write => (fragments) => {
          const body = below(fragments);
          if (!isNamed) return `... on ${on} ${when} ${body}`;
          // Equal fragments are one fragment, spread at several places.
          if (!fragments.includes(`on ${on} ${body}`)) fragments.push(`on ${on} ${body}`);
          return `...F${fragments.indexOf(`on ${on} ${body}`)} ${when}`;
        }),
    );
    return fc.oneof(...fields, ...spreads);
  }

  return selectionSet('Query', 5).map((write) => {
    const fragments: string[] = [];
    const body = [
      write(fragments),
      ...fragments.map((text, index) => `fragment F${index} ${text}`),
    ].join('\n');
    const used = ['$a: Boolean!', '$b: Boolean!', '$n: Int!'].filter((each) =>
      body.includes(each.slice(0, 2)),
    );
    return `query ${used.length > 0 ? `(${used.join(', ')})` : ''} ${body}`;
  });
}

/** Every field of books and authors, so that no join waits for chance to select it. */
export function everyField(extra: typeof FIELDS = {}) {
  const select = (type: string, depth: number): string => {
    const fields = Object.entries({ ...FIELDS[type], ...extra[type] }).filter(
      ([, to]) => !to || depth > 0,
    );
    const shown =
      depth > 0 ? fields : fields.filter(([field]) => /^(id|note|__|name|code)/.test(field));
    return `{ ${shown.map(([field, to]) => (to ? `${field} ${select(to, depth - 1)}` : field)).join(' ')} }`;
  };
  return fc.constant(
    `query ($n: Int!) { allBooks ${select('Book', 1)} allAuthors ${select('Author', 1)} }`,
  );
}

export const variableSets = fc.array(
  fc.record({ a: fc.boolean(), b: fc.boolean(), n: fc.integer({ min: 0, max: 2 }) }),
  { minLength: 2, maxLength: 2 },
);
