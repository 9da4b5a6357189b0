import type { Connection } from 'vscode-languageserver';
import { toDiagnostic } from '../features/diagnostics.js';
import type { OpenFiles } from './open-files.js';

/** Keeps the client's diagnostics up to date: one message for each version or change of result. */
export class Publisher {
  private readonly sent = new Map<string, string>();
  private pending?: NodeJS.Timeout;

  constructor(
    private readonly connection: Connection,
    private readonly openFiles: OpenFiles,
  ) {}

  /** Publishes after the messages that are waiting, so that a burst of edits costs one check. */
  schedule(): void {
    clearTimeout(this.pending);
    this.pending = setTimeout(() => {
      try {
        this.publish();
      } catch (error) {
        this.connection.console.error(error instanceof Error ? String(error.stack) : String(error));
      }
    });
  }

  private publish(): void {
    const views = this.openFiles.views();
    for (const uri of this.sent.keys()) {
      if (views.has(uri)) continue;
      this.sent.delete(uri);
      void this.connection.sendDiagnostics({ uri, diagnostics: [] });
    }
    for (const [uri, { problems }] of views) {
      const version = this.openFiles.versionOf(uri);
      const diagnostics = problems.map(toDiagnostic);
      const message = JSON.stringify([version, diagnostics]);
      if (this.sent.get(uri) === message) continue;
      this.sent.set(uri, message);
      void this.connection.sendDiagnostics({ uri, version, diagnostics });
    }
  }
}
