import colours from 'picocolors';
import { portablePath } from '../../../language-server/src/files/paths.js';
import type { Problem } from '../../../language-server/src/project/problem.js';

const MAX_FRAME_LINES = 4;
const MAX_FRAME_WIDTH = 160;

/** Lines and columns count from 1, and the end is exclusive. */
interface Report {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly severity: Problem['severity'];
  readonly code: Problem['code'];
  readonly message: string;
}

function reportOf({ at, severity, code, message }: Problem, folder = process.cwd()): Report {
  const [start, end] = [at.file.positionAt(at.start), at.file.positionAt(at.end)];
  return {
    file: portablePath(folder, at.file.path),
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
    severity,
    code,
    message,
  };
}

export function formatJson(problems: readonly Problem[]): string {
  const reports = problems.map((problem) => reportOf(problem));
  return `${JSON.stringify(reports, null, 2)}\n`;
}

/** Workflow commands, which GitHub Actions shows as annotations. */
export function formatGitHub(problems: readonly Problem[]): string {
  const escape = (text: string, special: RegExp): string =>
    text.replace(special, encodeURIComponent);
  const lines = problems.map((problem) => {
    // GitHub looks for the file from the repository's root, wherever the step runs.
    const report = reportOf(problem, process.env.GITHUB_WORKSPACE || undefined);
    const { file, line, endLine, column: col, endColumn, severity, code, message } = report;
    const properties = Object.entries({ file, line, endLine, col, endColumn, title: code })
      .map(([name, value]) => `${name}=${escape(String(value), /[%\r\n:,]/g)}`)
      .join(',');
    const command = severity === 'hint' ? 'notice' : severity;
    return `::${command} ${properties}::${escape(message, /[%\r\n]/g)}\n`;
  });
  return lines.join('');
}

export function formatText(problems: readonly Problem[], inColour: boolean): string {
  const { red, yellow, cyan, dim, bold } = colours.createColors(inColour);
  const blocks = problems.map((problem) => {
    const { file, line, column, severity, code, message } = reportOf(problem);
    const paint = { error: red, warning: yellow, hint: cyan }[severity];
    const subject = problem.join ? ` in ${problem.join}` : '';
    const heading = `${bold(`${file}:${line}:${column}`)} ${paint(severity)} ${dim(code)}${subject}`;
    const frame = frameOf(problem).flatMap(({ gutter, text, marks }) => [
      `${dim(`${gutter} |`)} ${text}`,
      `${dim(`${' '.repeat(gutter.length)} |`)} ${paint(marks)}`,
    ]);
    return `${heading}: ${printable(message)}\n${frame.join('\n')}\n\n`;
  });
  return blocks.join('');
}

function frameOf({ at }: Problem): { gutter: string; text: string; marks: string }[] {
  const { file } = at;
  const first = file.positionAt(at.start).line;
  const count = Math.min(file.positionAt(at.end).line - first + 1, MAX_FRAME_LINES);
  return Array.from({ length: count }, (_, index) => {
    const line = first + index;
    const lineStart = file.offsetAt({ line, character: 0 });
    const start = Math.max(at.start, lineStart);
    const from = Math.max(lineStart, start - MAX_FRAME_WIDTH + 40);
    const [text = ''] = file.text.slice(from, from + MAX_FRAME_WIDTH).split(/[\r\n]/);
    // Tabs stay tabs, so that the marks line up at any tab width.
    const indent = text.slice(0, start - from).replace(/[^\t]/gu, ' ');
    const width = Math.max(Math.min(at.end, from + text.length) - start, 1);
    const gutter = String(line + 1).padStart(String(first + count).length + 2);
    return { gutter, text: printable(text), marks: indent + '^'.repeat(width) };
  });
}

/** Keeps a file's text from steering the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, '\ufffd');
}
