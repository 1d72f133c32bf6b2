/** How large errors are drawn: large enough to read, and small enough to stay near their points. */

import type { Column, Scene } from "../app/result";

const SAMPLE = 2000;
/** After an edit the scale is kept while it is within this factor of the ideal, so that changes can be seen. */
const TOLERATED = 2.5;

function quantile(count: number, value: (row: number) => number, share: number): number {
  const stride = Math.ceil(count / SAMPLE);
  const sample = Array.from({ length: Math.ceil(count / stride) || 0 }, (_, at) => value(at * stride));
  const values = sample.filter((each) => each > 0);
  return values.sort((a, b) => a - b)[Math.floor(values.length * share)] ?? 0;
}

export class Magnification {
  /** The slider's factor. */
  factor = 1;
  private error = 0;
  private length = 1;

  study({ points, lines, ellipses, bars }: Scene, afresh: boolean): void {
    const large = (point: Column, size: Column) =>
      quantile(size.length, (row) => (points.side_shot.at(point.at(row)) ? 0 : size.at(row)), 0.9) ||
      quantile(size.length, (row) => size.at(row), 0.9);
    const error = Math.max(large(ellipses.point, ellipses.major), large(bars.point, bars.sigma)) || 0.001;
    if (afresh || Math.max(error / this.error, this.error / error) > TOLERATED) this.error = error;
    if (afresh) this.factor = 1;

    const span = (column: Column, row: number) => column.at(lines.end.at(row)) - column.at(lines.start.at(row));
    const length = (row: number) => Math.hypot(span(points.north, row), span(points.east, row));
    const typical = quantile(lines.start.length, length, 0.5) || 100;
    if (afresh || Math.max(typical / this.length, this.length / typical) > 1.5) this.length = typical;
  }

  /** A typical line in pixels, at this many pixels to the metre. */
  spacing(scale: number): number {
    return this.length * scale;
  }

  errorScale(scale: number): number {
    return (this.factor * Math.max(8, Math.min(this.spacing(scale) * 0.22, 36))) / this.error;
  }
}
