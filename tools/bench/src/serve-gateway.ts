import { answerParent } from './answer-parent.js';

export interface GatewaySetup {
  /** The origin of the upstream server. */
  readonly upstream: string;
  readonly variant?: 'stitching' | 'floor' | 'jit' | 'native';
}

/** With `setup`, starts the gateway and asks for its origin. Without, asks for its CPU time. */
interface GatewayMessage {
  readonly setup?: GatewaySetup;
}

/** Makes this process a gateway's. `cpuTime` gives the milliseconds that it has used so far. */
export function serveGateway(
  start: (setup: GatewaySetup) => Promise<string>,
  cpuTime = ownCpuTime,
): void {
  answerParent(async ({ setup }: GatewayMessage) => (setup ? start(setup) : cpuTime()));
}

/** Of all threads, so the garbage collector's and the compiler's count too. */
function ownCpuTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}
