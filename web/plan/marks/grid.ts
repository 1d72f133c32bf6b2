import { svg } from "lit-html";
import { type Frame, roundBelow } from "../frame";

/** Lines at round coordinates, in the job's own unit and signs. */
export function grid(frame: Frame) {
  const { width, height, units } = frame;
  const step = roundBelow(220 / frame.scale / units.metres);
  const decimals = Math.max(0, -Math.floor(Math.log10(step)));
  const multiples = (low: number, high: number) => {
    const first = Math.ceil(low / units.metres / step);
    return Array.from({ length: Math.floor(high / units.metres / step) - first + 1 }, (_, at) => (first + at) * step);
  };
  const label = (value: number, reversed: string) =>
    (units.axes.includes(reversed) ? 0 - value : value).toFixed(decimals);
  const [north, west] = frame.ground(0, 0);
  const [south, east] = frame.ground(width, height);
  const crisp = (pixels: number) => Math.round(pixels) + 0.5;
  return svg`<g class="grid">
    ${multiples(west, east).map((value) => {
      const x = crisp(frame.place(0, value * units.metres)[0]);
      return svg`<path d="M${x} 0V${height}"/><text x=${x + 4} y="12">${label(value, "west")}</text>`;
    })}
    ${multiples(south, north).map((value) => {
      const y = crisp(frame.place(value * units.metres, 0)[1]);
      const clear = y > 30 && y < height - 60;
      return svg`<path d="M0 ${y}H${width}"/><text x="5" y=${y - 4}>${clear ? label(value, "south") : ""}</text>`;
    })}
  </g>`;
}
