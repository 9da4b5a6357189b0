import { existsSync } from 'node:fs';
import { sep } from 'node:path';
import { URI } from 'vscode-uri';
import type { FileView } from '../features/file-view.js';
import { isSdlPath, isSourcePath } from '../files/paths.js';
import { distinctProblems } from '../project/problem.js';
import { Workspace } from '../project/workspace.js';

interface OpenFile {
  /** As the client spells it. */
  readonly uri: string;
  readonly path: string;
  readonly version: number;
  /** A file that has been on disk and is not now was deleted, although its tab may stay open. */
  wasOnDisk: boolean;
}

/** The source files that the editor has open, and what is known about each. */
export class OpenFiles {
  readonly workspace: Workspace;
  private readonly byUri = new Map<string, OpenFile>();

  constructor(folderUris: readonly string[]) {
    this.workspace = new Workspace({ folders: folderUris.flatMap((uri) => pathOf(uri) ?? []) });
  }

  versionOf(uri: string): number | undefined {
    return this.byUri.get(uri)?.version;
  }

  update(uri: string, version: number, text: string): void {
    const path = pathOf(uri);
    if (!path || path.split(sep).includes('node_modules')) return;
    if (!isSourcePath(path) && !isSdlPath(path)) return;
    this.byUri.set(uri, { uri, path, version, wasOnDisk: existsSync(path) });
    this.workspace.files.open(path, text);
  }

  close(uri: string): void {
    const file = this.byUri.get(uri);
    if (file) this.workspace.files.close(file.path);
    this.byUri.delete(uri);
  }

  /** Closes the files that were deleted, until their next edit. Tells whether there were any. */
  closeDeleted(): boolean {
    const before = this.byUri.size;
    for (const file of this.byUri.values()) {
      if (existsSync(file.path)) file.wasOnDisk = true;
      else if (file.wasOnDisk) this.close(file.uri);
    }
    return this.byUri.size < before;
  }

  /**
   * By URI. A file sees every open project, since one may take a constant from another. A closed
   * file has a view too, where an open one takes faulty text from it.
   */
  views(): Map<string, FileView> {
    const open = [...this.byUri.values()];
    const analyses = this.workspace.analysesOf(open.map(({ path }) => path));
    const configs = analyses.flatMap((analysis) => [...analysis.configs, ...analysis.drafts]);
    const allProblems = analyses.flatMap((analysis) => analysis.problems);
    const uriOf = (path: string): string =>
      open.find((file) => file.path === path)?.uri ?? URI.file(path).toString();

    const openPaths = open.map(({ path }) => path);
    const faulty = allProblems.filter(({ origin }) => openPaths.includes(origin));
    const views = new Map<string, FileView>();
    for (const path of new Set([...openPaths, ...faulty.map(({ at }) => at.file.path)])) {
      const file = this.workspace.files.read(path);
      const problems = distinctProblems(allProblems.filter(({ at }) => at.file === file));
      if (file) views.set(uriOf(path), { file, configs, problems, uriOf });
    }
    return views;
  }
}

function pathOf(uri: string): string | undefined {
  const { scheme, fsPath } = URI.parse(uri);
  return scheme === 'file' ? fsPath : undefined;
}
