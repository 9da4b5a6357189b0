import { Inputs } from '../files/inputs.js';
import type { TextFile } from '../files/text-file.js';
import { MAX_SOURCE_BYTES, inMebibytes } from '../limits.js';
import { memoize } from '../memoize.js';
import type { Surroundings } from '../source/evaluation.js';
import { Evaluator } from '../source/evaluator.js';
import { aliasesIn, findSites, mayHoldJoins } from '../source/find-sites.js';
import type { Site } from '../source/site.js';
import { type Problem, problem } from './problem.js';

export interface Findings {
  readonly sites: readonly Site[];
  /** About files that could not be read. */
  readonly problems: readonly Problem[];
}

interface FileFindings extends Findings {
  readonly aliases: readonly string[];
}

/** Finds the sites of a workspace. A file is read again only when it or what it refers to changes. */
export class SiteFinder {
  private readonly remembered = new WeakMap<TextFile, { inputs: Inputs; found: FileFindings }>();
  private readonly mentions = new Map<string, (file: TextFile) => boolean>();

  find(files: readonly TextFile[], surroundings: Surroundings): Findings {
    const found = new Map<TextFile, FileFindings>();
    // A barrel may give the library's exports new names, and those lead to more files.
    const filters = new Set([mayHoldJoins]);
    for (const filter of filters) {
      for (const file of files.filter(filter)) {
        const findings = found.get(file) ?? this.findIn(file, surroundings);
        found.set(file, findings);
        for (const alias of findings.aliases) filters.add(this.mentioning(alias));
      }
    }
    const all = [...found.values()];
    return {
      sites: all.flatMap(({ sites }) => sites),
      problems: all.flatMap(({ problems }) => problems),
    };
  }

  private mentioning(name: string): (file: TextFile) => boolean {
    const filter = this.mentions.get(name) ?? memoize(({ text }: TextFile) => text.includes(name));
    this.mentions.set(name, filter);
    return filter;
  }

  private findIn(file: TextFile, { read, layout }: Surroundings): FileFindings {
    read(file.path);
    const last = this.remembered.get(file);
    if (last?.inputs.areUnchanged(read)) return last.found;
    const inputs = new Inputs(read);
    const found = readFile(file, { read: inputs.read, layout });
    this.remembered.set(file, { inputs, found });
    return found;
  }
}

function readFile(file: TextFile, surroundings: Surroundings): FileFindings {
  const refuse = (code: 'file-too-large' | 'too-deep', cause: string): FileFindings => {
    const start = Math.max(file.text.search(/\S*(Join|graphql-join)/), 0);
    const message = `This file ${cause}, so its joins are not checked. Move them to a file of their own.`;
    const problems = [problem(code, { file, start, end: start + 1 }, message)];
    return { sites: [], aliases: [], problems };
  };
  if (file.tooLarge) {
    return refuse('file-too-large', `is larger than ${inMebibytes(MAX_SOURCE_BYTES)}`);
  }
  try {
    const evaluator = new Evaluator(surroundings);
    return { sites: findSites(file, evaluator), aliases: aliasesIn(file, evaluator), problems: [] };
  } catch (error) {
    if (error instanceof RangeError) return refuse('too-deep', 'is nested too deeply to read');
    throw error;
  }
}
