// Both ends of the link between a check and the processes that it starts.
import { fork } from 'node:child_process';
import { once } from 'node:events';

const HEAP_CAP = '--max-old-space-size=512';

export const startService = (name, port = 0) => start('service.js', { name, port }, []);

/** `upstreams` holds the options of each remote upstream. The others run in the gateway. */
export const startGateway = (upstreams) =>
  start('gateway.js', upstreams, [HEAP_CAP, '--expose-gc']);

async function start(file, settings, execArgv) {
  const child = fork(new URL(file, import.meta.url), [JSON.stringify(settings)], { execArgv });
  const exit = once(child, 'exit');
  const death = exit.then(([code, signal]) => {
    throw new Error(`${file} ended with ${signal ?? `exit code ${code}`}.`);
  });
  death.catch(() => undefined);
  const nextMessage = async () => (await Promise.race([once(child, 'message'), death]))[0];

  const { port, failure } = await nextMessage();
  if (failure) throw new Error(failure);
  return {
    port,
    url: `http://127.0.0.1:${port}/graphql`,
    /** Runs one of the process's commands. One at a time. */
    ask(command, argument) {
      child.send({ command, argument }, () => undefined);
      return nextMessage();
    },
    async kill() {
      child.kill('SIGKILL');
      await exit;
    },
  };
}

export function readSettings() {
  // Whatever becomes of the check, nothing that it started stays behind.
  process.on('disconnect', () => process.exit());
  return JSON.parse(process.argv[2]);
}

export function reportReady(server, commands) {
  process.on('message', async ({ command, argument }) =>
    process.send((await commands[command](argument)) ?? {}),
  );
  process.send({ port: server.address().port });
}
