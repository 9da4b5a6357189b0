import { type CodeAction, CodeActionKind, type Range } from 'vscode-languageserver';
import { addJoinFixes } from './add-join.js';
import { toDiagnostic } from './diagnostics.js';
import { type FileView, toTextEdit } from './file-view.js';

export function quickFixes(
  { file, configs, problems, uriOf }: FileView,
  range: Range,
): CodeAction[] {
  const [start, end] = [file.offsetAt(range.start), file.offsetAt(range.end)];
  return problems
    .filter(({ at }) => at.start <= end && start <= at.end)
    .flatMap((problem) => {
      const fixes = [...(problem.fixes ?? []), ...addJoinFixes(configs, problem)];
      return fixes.map(({ title, edit }, index) => ({
        title,
        kind: CodeActionKind.QuickFix,
        diagnostics: [toDiagnostic(problem)],
        isPreferred: index === 0,
        edit: { changes: { [uriOf(edit.file.path)]: [toTextEdit(edit)] } },
      }));
    });
}
