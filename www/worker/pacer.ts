/** The shortest time between two looks at the model, in milliseconds: the eye follows no more. */
const SHORTEST_GAP = 33;
/** The same for a run that is slowed down to be watched, where rows need time to slide into place. */
const WATCHING_GAP = 200;

/** Spaces out a recurring look at the model, so that it takes at most a given share of the training time. */
export class Pacer {
  private ended = 0;
  /** The least of these is taken, because a busy machine or cold code can make one look seem far dearer than it is. */
  private costs = [0];

  constructor(private readonly share: number) {}

  isDue(): boolean {
    return performance.now() - this.ended >= Math.max(SHORTEST_GAP, this.cost / this.share);
  }

  /** While training waits for the clock, looking costs it nothing. */
  isDueWhenIdle(): boolean {
    return performance.now() - this.ended >= Math.max(WATCHING_GAP, this.cost * 2);
  }

  private get cost(): number {
    return Math.min(...this.costs);
  }

  record(cost: number): void {
    this.costs = [...this.costs.slice(-2), cost];
    this.ended = performance.now();
  }
}
