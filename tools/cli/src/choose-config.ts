import { isTestPath, portablePath } from '../../language-server/src/files/paths.js';
import { InputError } from '../../language-server/src/input-error.js';
import type { Analysis } from '../../language-server/src/project/analyse.js';
import type { Config } from '../../language-server/src/project/check-sites.js';
import type { Problem } from '../../language-server/src/project/problem.js';
import { formatText } from './check/formats.js';

/** A file that was not read may hold a part of any configuration. */
const UNREAD: readonly Problem['code'][] = ['file-too-large', 'too-deep'];

/** The configurations that a command about one gateway may mean. Throws if there is none. */
export function gatewaysOf({ configs, problems }: Analysis, paths: readonly string[]): Config[] {
  if (configs.length === 0) {
    process.stderr.write(formatText(problems, false));
    throw new InputError(
      `Found no joins with a schema in ${paths.join(', ') || process.cwd()}. ` +
        'Name the files or folders that configure them.',
    );
  }
  const apps = configs.filter((config) => !isTestPath(fileOf(config)));
  return apps.length > 0 ? apps : [...configs];
}

/** For a message that asks the user to name one. */
export function filesOf(configs: readonly Config[]): string {
  const files = configs.map((config) => portablePath(process.cwd(), fileOf(config)));
  return [...new Set(files)].join(', ');
}

/** The errors of one configuration, and the hints on what could not be read. */
export function findingsIn(config: Config, { problems }: Analysis): Problem[] {
  const files = config.sites.map(({ at }) => at.file.path);
  const own = problems.filter((each) =>
    each.config
      ? each.config === config
      : files.includes(each.origin) || UNREAD.includes(each.code),
  );
  return ['error', 'hint'].flatMap((kind) => own.filter(({ severity }) => severity === kind));
}

function fileOf({ sites }: Config): string {
  return sites[0]?.at.file.path ?? '';
}
