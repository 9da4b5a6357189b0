import { fork } from 'node:child_process';
import { once } from 'node:events';

export interface RealServers {
  urls: { postgraphile: string; json: string };
  /** One query at a time. */
  sql(query: string): Promise<Record<string, any>[]>;
  stop(): Promise<unknown>;
}

/** Serves the `public` tables that `sql` makes by PostGraphile, and `json` by json-graphql-server. */
export async function startServers(sql: string, json: object): Promise<RealServers> {
  const { ask, ...server } = forkServer(new URL('serve.js', import.meta.url));
  return { ...server, urls: await ask({ sql, json }) };
}

/** Runs a script that answers each message with one. After the first, they are SQL queries. */
export function forkServer(script: URL, env: NodeJS.ProcessEnv = {}) {
  const child = fork(script, {
    // Optimising all of Postgres's WebAssembly takes longer than the tests do.
    execArgv: ['--liftoff-only'],
    env: { ...process.env, GRAPHILE_ENV: 'production', ...env },
  });
  const exit = once(child, 'exit');
  async function ask(message: string | object): Promise<any> {
    child.send(message);
    const [reply] = await Promise.race([once(child, 'message'), exit]);
    if (typeof reply !== 'object' || !reply) throw new Error(`The server exited with ${reply}.`);
    if (reply.error) throw new Error(reply.error);
    return reply;
  }

  return {
    ask,
    sql: async (query: string) => (await ask(query)).rows,
    stop: () => (child.kill(), exit),
  };
}
