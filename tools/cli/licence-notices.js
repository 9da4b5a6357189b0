import { readFile, readdir } from 'node:fs/promises';
import { join } from 'node:path';

/** The licence and notice files of every package that esbuild put in a bundle, as one text. */
export async function licenceNotices(metafile, root) {
  const folders = Object.keys(metafile.inputs).flatMap(
    (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
  );
  const notices = [];
  for (const folder of [...new Set(folders)].sort().map((path) => join(root, path))) {
    const { name, version, license, author } = JSON.parse(
      await readFile(join(folder, 'package.json'), 'utf8'),
    );
    const files = (await readdir(folder)).filter((file) => /^licen[cs]e|notice/i.test(file));
    if (files.length === 0 && !license) throw new Error(`${name} is bundled, but has no licence.`);
    const texts = await Promise.all(files.map((file) => readFile(join(folder, file), 'utf8')));
    const credit = [`${name} ${version}`, license, author?.name ?? author]
      .filter(Boolean)
      .join(', ');
    notices.push([credit, ...texts].join('\n\n'));
  }
  return notices.join(`\n${'-'.repeat(80)}\n\n`);
}
