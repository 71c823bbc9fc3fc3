export interface Stroke {
  colour: string;
  /** Lengths of dashes and gaps, so that colour is never the only difference. */
  dash?: number[];
}

export interface Point {
  x: number;
  y: number;
  /** Half the width of the confidence interval around `y`. */
  margin?: number | undefined;
}

export interface Series extends Stroke {
  label: string;
  /** As a multiple of the usual width. */
  width?: number;
  /** Ascending in x. */
  points: Point[];
}

/** A labelled horizontal line, such as a published figure. */
export interface Level {
  label: string;
  y: number;
  colour: string;
}

export interface Chart {
  title: string;
  xLabel: string;
  series: Series[];
  levels?: Level[];
  /** The x axis reaches at least this far. */
  xMax?: number;
  /** Puts these x values at even distances, whatever their size. */
  xStops?: number[];
  xFormat?: (x: number) => string;
  /** Whether each x only stands for the name that `xFormat` gives it. */
  isXNamed?: boolean;
  /** A vertical line, for the value of a slider. */
  marker?: { x: number; colour: string };
  fromZero?: boolean;
}

/** Where `x` lies on the chart's axis. */
export function position({ xStops }: Chart, x: number): number {
  if (!xStops) return x;
  const after = xStops.findIndex((stop) => stop >= x);
  const [low, high] = [xStops[after - 1], xStops[after]];
  if (high === undefined) return xStops.length - 1;
  return low === undefined ? 0 : after - (high - x) / (high - low);
}
