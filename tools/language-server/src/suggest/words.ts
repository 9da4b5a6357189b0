import pluralize from 'pluralize';

/** A name's words in lower case, whatever style it was written in. */
export type Words = readonly string[];

// An acronym may be plural, as in `authorIDs`.
const WORD = /[A-Z]{2,}s(?![a-z])|[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g;

export function wordsOf(name: string): Words {
  return (name.match(WORD) ?? []).map((word) => word.toLowerCase());
}

const singulars = new Map<string, string>();

export function singular(word: string): string {
  if (!singulars.has(word)) singulars.set(word, pluralize.singular(word));
  return singulars.get(word) ?? word;
}

/** The same for every spelling of a name: `author_ids`, `authorId`, `AuthorID`. */
export function stemOf(words: Words): string {
  return words.map(singular).join('');
}

export function mentions(words: Words, part: Words): boolean {
  const stem = stemOf(part);
  return words.some((_, start) => stemOf(words.slice(start, start + part.length)) === stem);
}

export function endsWith(words: Words, end: Words): boolean {
  return stemOf(words.slice(-end.length)) === stemOf(end);
}

export function inflect(words: Words, isPlural: boolean): Words {
  const last = words.slice(-1).map((word) => (isPlural ? pluralize.plural(word) : singular(word)));
  return [...words.slice(0, -1), ...last];
}

/** Writes words in the style of `model`: snake_case, camelCase or PascalCase. */
export function spellLike(model: string, words: Words): string {
  if (/[^_]_/.test(model)) return words.join('_');
  const startsSmall = !/^[A-Z]/.test(model);
  const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
  return words
    .map((word, index) => (index === 0 && startsSmall ? word : capitalised(word)))
    .join('');
}
