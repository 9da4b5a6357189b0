import { fileURLToPath } from 'node:url';

/** A path from the repository's root. The code runs from build/bench. */
export const fromRoot = (path: string): string =>
  fileURLToPath(new URL(`../../${path}`, import.meta.url));
