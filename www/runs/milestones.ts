// The epochs after which a run is measured at any speed and on any machine.

/** In per cent of a run. They are closer at the start, where most of the change is. */
const SHARES = [0, 2, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100];

/** In a run of up to ten epochs, that is every epoch. */
export function isMilestone(epoch: number, epochs: number): boolean {
  return SHARES.some((share) => Math.ceil((share * epochs) / 100) === epoch);
}
