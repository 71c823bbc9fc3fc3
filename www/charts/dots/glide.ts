import { reducedMotion } from "../../design/theme.ts";
import { between, type Scene } from "./scene.ts";

/** A glide lasts as long as the last scene did, within these milliseconds, so that a training model moves evenly. */
const [SHORTEST, LONGEST] = [120, 600];

/** Moves the picture from each scene to the next, frame by frame, and draws nothing while it stands. */
export class Glide {
  /** What is on the screen. */
  shown?: Scene;
  private target?: Scene;
  private arrived = Number.NEGATIVE_INFINITY;
  private paint: (scene: Scene) => void = () => {};
  private frame = 0;

  show(scene: Scene, paint: (scene: Scene) => void, jumps: boolean): void {
    this.paint = paint;
    if (scene !== this.target) this.start(scene, jumps);
    paint(this.shown ?? scene);
  }

  stop(): void {
    cancelAnimationFrame(this.frame);
  }

  private start(target: Scene, jumps: boolean): void {
    this.stop();
    const [started, isFirst] = [performance.now(), !this.shown];
    const duration = Math.min(LONGEST, Math.max(SHORTEST, 1.2 * (started - this.arrived)));
    // An attack that is shown for the first time starts from the clean scores.
    const from = this.shown ?? { ...target, xs: target.origins };
    const isInstant = jumps || reducedMotion.peek() || (isFirst && target.xs === target.origins);
    [this.target, this.arrived, this.shown] = [target, started, isInstant ? target : from];
    const advance = () => {
      const share = (performance.now() - started) / duration;
      this.shown = share < 1 ? between(from, target, share) : target;
      this.paint(this.shown);
      if (share < 1) this.frame = requestAnimationFrame(advance);
    };
    if (!isInstant) this.frame = requestAnimationFrame(advance);
  }
}
