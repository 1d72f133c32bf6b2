/** Which part of the ground the plan shows. Its plane is east and minus north, in metres. */

import { select } from "d3-selection";
import { type D3ZoomEvent, type ZoomTransform, zoom, zoomIdentity } from "d3-zoom";
import { perScene, type Scene } from "../app/result";

const extent = perScene(({ points, alternatives }) => {
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { north, east } of [points, alternatives]) {
    for (let row = 0; row < north.length; row++) {
      const x = east.at(row);
      const y = -north.at(row);
      if (Number.isNaN(x + y)) continue;
      left = Math.min(left, x);
      right = Math.max(right, x);
      top = Math.min(top, y);
      bottom = Math.max(bottom, y);
    }
  }
  return left <= right ? { left, right, top, bottom } : { left: 0, right: 0, top: 0, bottom: 0 };
});

export class Camera {
  transform: ZoomTransform = zoomIdentity;
  width = 0;
  height = 0;
  /** The user has chosen the view, so nothing else may change it. */
  steered = false;
  private readonly zoom = zoom<HTMLElement, unknown>().scaleExtent([1e-6, 1e6]).clickDistance(4);

  constructor(
    private readonly surface: HTMLElement,
    moved: () => void,
    takes: (event: Event) => boolean,
  ) {
    this.zoom
      .filter((event: MouseEvent) => !event.button && takes(event))
      .on("zoom", (event: D3ZoomEvent<HTMLElement, unknown>) => {
        this.transform = event.transform;
        this.steered ||= Boolean(event.sourceEvent);
        moved();
      });
    select(surface).call(this.zoom);
  }

  /** True if the size has changed. What was in the middle stays there. */
  measure(): boolean {
    const { clientWidth, clientHeight } = this.surface;
    if (!clientWidth || (clientWidth === this.width && clientHeight === this.height)) return false;
    const [east, south] = this.transform.invert([this.width / 2, this.height / 2]);
    [this.width, this.height] = [clientWidth, clientHeight];
    this.centre(-south, east);
    return true;
  }

  fit(scene: Scene): void {
    const { left, right, top, bottom } = extent(scene);
    this.centre(-(top + bottom) / 2, (left + right) / 2, this.fittingScale(scene));
    this.steered = false;
  }

  /** Whether the view still does for this scene: an edit moves the drawing only when it must. */
  suits(scene: Scene): boolean {
    const { left, right, top, bottom } = extent(scene);
    const [x, y] = this.transform.apply([left, top]);
    const [farX, farY] = this.transform.apply([right, bottom]);
    return x > 0 && y > 0 && farX < this.width && farY < this.height && this.transform.k > this.fittingScale(scene) / 2;
  }

  centre(north: number, east: number, scale = this.transform.k): void {
    const centred = zoomIdentity.translate(this.width / 2, this.height / 2).scale(scale);
    this.zoom.transform(select(this.surface), centred.translate(-east, north));
  }

  /** The view as a link holds it, which suits a plan of any size. */
  get framing(): string {
    const [east, south] = this.transform.invert([this.width / 2, this.height / 2]);
    return [-south, east, Math.min(this.width, this.height) / this.transform.k]
      .map((each) => Number(each.toFixed(4)))
      .join();
  }

  /** A view that makes no sense is ignored. */
  frame(framing: string): void {
    const [north = NaN, east = NaN, side = NaN] = framing.split(",").map(Number);
    if (!Number.isFinite(north + east + side) || side < 1e-4) return;
    this.centre(north, east, Math.min(this.width, this.height) / side);
    this.steered = true;
  }

  pan(x: number, y: number): void {
    this.steered = true;
    this.zoom.translateBy(select(this.surface), x / this.transform.k, y / this.transform.k);
  }

  magnify(factor: number): void {
    this.steered = true;
    this.zoom.scaleBy(select(this.surface), factor);
  }

  private fittingScale(scene: Scene): number {
    const { left, right, top, bottom } = extent(scene);
    const room = (size: number) => size - 2 * Math.min(58, size / 6.5);
    const scale = Math.min(room(this.width) / (right - left), room(this.height) / (bottom - top));
    return Number.isFinite(scale) && scale > 0 ? scale : 1;
  }
}
