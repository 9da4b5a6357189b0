import { dirname, isAbsolute, relative, sep } from 'node:path';

export function isSourcePath(path: string): boolean {
  return /\.([cm]?[jt]s|[jt]sx)$/.test(path) && !/\.d\.[cm]?ts$/.test(path);
}

export function isSdlPath(path: string): boolean {
  return /\.(graphqls?|gql)$/.test(path);
}

/** The folder itself, then each one above it. */
export function* foldersUpFrom(folder: string): Generator<string> {
  yield folder;
  if (dirname(folder) !== folder) yield* foldersUpFrom(dirname(folder));
}

export function isWithin(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== '..' && !isAbsolute(route);
}

/** A relative path with forward slashes, on any platform. */
export function portablePath(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/');
}

export function isTestPath(path: string): boolean {
  return /[.-](spec|test)\.\w+$/.test(path);
}
