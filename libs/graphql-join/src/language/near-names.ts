// These suggest what graphql-js would, so that our messages and those of its rules read alike.
// It keeps its own functions private.

const MAX_LISTED = 5;
const CHOICES = new Intl.ListFormat('en-US', { type: 'disjunction' });

/** The known names that `name` may be a slip for, the nearest first. */
export function nearNames(name: string, known: Iterable<string>): string[] {
  const limit = Math.floor(name.length * 0.4) + 1;
  return [...new Set(known)]
    .filter((each) => Math.abs(each.length - name.length) <= limit)
    .map((each) => ({ each, distance: distanceBetween(name, each) }))
    .filter(({ distance }) => distance <= limit)
    .sort((a, b) => a.distance - b.distance || (sortKey(a.each) < sortKey(b.each) ? -1 : 1))
    .map(({ each }) => each);
}

/** ' Did you mean "a" or "b"?', or nothing for no names. */
export function didYouMean(names: readonly string[]): string {
  const quoted = names.slice(0, MAX_LISTED).map((name) => `"${name}"`);
  return quoted.length ? ` Did you mean ${CHOICES.format(quoted)}?` : '';
}

/** Other capitals alone are one slip, however many letters they touch. */
function distanceBetween(a: string, b: string): number {
  return a === b ? 0 : Math.max(1, editDistance(a.toLowerCase(), b.toLowerCase()));
}

/** Counts insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const width = b.length + 1;
  const table: number[] = [];
  const at = (i: number, j: number): number => table[i * width + j] ?? Infinity;
  for (let i = 0; i <= a.length; i++) {
    for (let j = 0; j <= b.length; j++) {
      if (i === 0 || j === 0) {
        table.push(i + j);
        continue;
      }
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = isSwap ? at(i - 2, j - 2) + 1 : Infinity;
      table.push(Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, replaced, swapped));
    }
  }
  return at(a.length, b.length);
}

/** Puts `line2` before `line10`. */
function sortKey(name: string): string {
  return name.replace(/\d+/g, (digits) => digits.padStart(20, '0'));
}
