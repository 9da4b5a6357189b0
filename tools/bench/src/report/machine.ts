import { existsSync, readFileSync } from 'node:fs';
import { arch, availableParallelism, cpus, totalmem, type } from 'node:os';
import { GRAFBASE_PACKAGE } from '../native-peers.js';
import { fromRoot } from '../paths.js';

const PACKAGES = {
  node_modules: [
    'graphql',
    'graphql-jit',
    '@graphql-tools/stitch',
    '@graphql-tools/batch-delegate',
    'dataloader',
    '@nestjs/graphql',
    '@apollo/server',
  ],
  'tools/bench/node_modules': [
    '@graphql-hive/gateway',
    '@graphql-hive/router-runtime',
    '@graphql-mesh/compose-cli',
    '@apollo/gateway',
    GRAFBASE_PACKAGE,
  ],
};

/** The hardware and the versions, as a Markdown list. */
export function describeMachine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const processor = `${availableParallelism()} cores of ${cpus()[0]?.model.trim() ?? arch()}`;
  const versions = Object.entries(PACKAGES).flatMap(([folder, names]) =>
    names
      .filter((name) => existsSync(fromRoot(`${folder}/${name}`)))
      .map((name) => `\`${name}\` ${versionIn(`${folder}/${name}`)}`),
  );
  return [
    `- Hardware: ${processor}, ${memory}, ${type()} ${arch()}`,
    `- Node.js ${process.versions.node} for every process`,
    `- \`nestjs-graphql-join\` ${versionIn('.')}, ${versions.join(', ')}`,
  ].join('\n');
}

function versionIn(folder: string): string {
  const { version }: { version: string } = JSON.parse(
    readFileSync(fromRoot(`${folder}/package.json`), 'utf8'),
  );
  return version;
}
