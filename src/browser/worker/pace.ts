/** Lets work for the viewer's sake take place often, but for a small share of the time, and no faster than it is seen. */

/** A pause is so many times as long as the work before it. */
const PAUSE_PER_WORK = 5;
/** In milliseconds. The first time also sets things up, which must not count. */
const LONGEST_FIRST_PAUSE = 150;

export class Pace {
  private next = 0;
  private isAwaited = true;

  /** In milliseconds. */
  constructor(private readonly shortestPause: number) {}

  /** The page has shown the last piece of work. A hidden page shows none, so then all time goes to the solver. */
  seen(): void {
    this.isAwaited = true;
  }

  isDue(): boolean {
    return this.isAwaited && performance.now() >= this.next;
  }

  /** Of work that began at `start`. */
  done(start: number): void {
    const end = performance.now();
    const pause = Math.max(this.shortestPause, PAUSE_PER_WORK * (end - start));
    this.next = end + (this.next === 0 ? Math.min(pause, LONGEST_FIRST_PAUSE) : pause);
    this.isAwaited = false;
  }
}
