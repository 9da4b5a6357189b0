import { join } from 'node:path';
import { loadProject } from '../../../cli/src/load-project.js';
import { type ProjectFiles, writePackage } from './project.js';

async function check(files: ProjectFiles | string, path: string) {
  const folder = writePackage(typeof files === 'string' ? { 'app.ts': files } : files);
  return (await loadProject([join(folder, path)])).problems;
}

/** Each problem in a package as `code: the text that it underlines`. */
export async function problemsIn(files: ProjectFiles | string, path = '.'): Promise<string[]> {
  const problems = await check(files, path);
  return problems.map(({ code, at }) => `${code}: ${at.file.text.slice(at.start, at.end)}`);
}

export async function messagesIn(files: ProjectFiles | string): Promise<string[]> {
  return (await check(files, '.')).map(({ message }) => message);
}
