import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import type { ReadFile } from '../files/files.js';

// The Nest CLI and Nx compile with the second and third, which an editor would not look for.
const FILE_NAMES = [
  'tsconfig.json',
  'tsconfig.app.json',
  'tsconfig.lib.json',
  'tsconfig.build.json',
  'tsconfig.base.json',
  'jsconfig.json',
];

export interface Tsconfig {
  readonly folder: string;
  readonly options: ts.CompilerOptions;
}

/** The tsconfig files that may apply in each folder, read by TypeScript with their `extends`. */
export class Tsconfigs {
  private readonly byFolder = new Map<string, readonly Tsconfig[]>();
  private readonly extended = new Map<string, ts.ExtendedConfigCacheEntry>();

  constructor(private readonly read: ReadFile) {}

  /** The nearest first. A library is also compiled with the settings of the folders above it. */
  around(folder: string): readonly Tsconfig[] {
    let configs = this.byFolder.get(folder);
    if (!configs) {
      const above = dirname(folder) === folder ? [] : this.around(dirname(folder));
      const own = FILE_NAMES.flatMap((name) => this.load(join(folder, name)));
      configs = own.length > 0 ? [...own, ...above] : above;
      this.byFolder.set(folder, configs);
    }
    return configs;
  }

  private load(path: string): Tsconfig[] {
    if (!this.read(path)) return [];
    const host: ts.ParseConfigFileHost = {
      useCaseSensitiveFileNames: true,
      getCurrentDirectory: () => dirname(path),
      fileExists: (name) => this.read(resolve(name)) !== undefined,
      readFile: (name) => this.read(resolve(name))?.text,
      readDirectory: () => [],
      // A faulty file is the compiler's to report. What cannot be resolved for it gets a hint.
      onUnRecoverableConfigFileDiagnostic: () => undefined,
    };
    const parsed = ts.getParsedCommandLineOfConfigFile(path, undefined, host, this.extended);
    return parsed ? [{ folder: dirname(path), options: parsed.options }] : [];
  }
}
