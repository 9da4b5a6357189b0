/** The share of its time that a poll may take. A large project is polled less often. */
const MAX_LOAD = 0.02;

/** Calls `check` again and again, without keeping the process alive. */
export function poll(intervalMs: number, check: () => void): void {
  const runAfter = (delayMs: number): void => {
    setTimeout(() => {
      const start = performance.now();
      check();
      runAfter(Math.max(intervalMs, (performance.now() - start) / MAX_LOAD));
    }, delayMs).unref();
  };
  runAfter(intervalMs);
}
