/** Lets a number of calls run at once, and the others wait in order. */
export class Semaphore {
  private waiting: (() => void)[] = [];
  private next = 0;

  constructor(private free: number) {}

  /** Gives a promise only when the caller has to wait. */
  acquire(): Promise<void> | undefined {
    if (this.free === 0) return new Promise((resolve) => this.waiting.push(resolve));
    this.free--;
    return undefined;
  }

  release(): void {
    const wake = this.waiting[this.next];
    if (wake) {
      this.next++;
      wake();
    } else {
      this.free++;
      this.waiting = [];
      this.next = 0;
    }
  }
}
