// Lets `npm start` and `npm test` work in a fresh clone. It can import no dependency itself.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const isInstalled = (name) => existsSync(`node_modules/${name}/package.json`);

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  console.log('Installing dependencies…');
  execSync('npm install --include=dev --no-save --no-audit --no-fund', { stdio: 'inherit' });
}
