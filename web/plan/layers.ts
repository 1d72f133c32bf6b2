import { perScene, type Scene } from "../app/result";

/** Side shots clutter a plan once they are this many, and this share of its points. */
const MANY_SIDE_SHOTS = 12;
const LARGE_SHARE = 0.2;

interface Layer {
  title: string;
  offered(scene: Scene): boolean;
  usually(scene: Scene): boolean;
}

const always = () => true;
const never = () => false;

export const LAYERS = {
  labels: { title: "Point names", offered: always, usually: always },
  descriptions: {
    title: "Descriptions",
    offered: perScene(({ points }) => points.description.some(Boolean)),
    usually: never,
  },
  lines: { title: "Sight lines", offered: always, usually: always },
  suspects: { title: "Suspect observations", offered: always, usually: always },
  ellipses: { title: "Error ellipses", offered: ({ ellipses }) => ellipses.point.length > 0, usually: always },
  relative: {
    title: "Relative ellipses of all lines",
    offered: ({ relative }) => relative.asked.includes(0),
    usually: never,
  },
  bars: { title: "Height error bars", offered: ({ bars }) => bars.point.length > 0, usually: always },
  shifts: { title: "Shifts from given coordinates", offered: ({ shifts }) => shifts.point.length > 0, usually: never },
  sideShots: {
    title: "Side shots in full",
    offered: ({ points }) => points.side_shot.includes(1),
    usually: perScene(
      ({ points }) =>
        [...points.side_shot].filter(Boolean).length < Math.max(MANY_SIDE_SHOTS, LARGE_SHARE * points.name.length),
    ),
  },
  turning: { title: "Turning points in full", offered: ({ points }) => points.turning.includes(1), usually: never },
  motions: { title: "How loose points can move", offered: ({ motions }) => motions.point.length > 0, usually: always },
  grid: { title: "Coordinate grid", offered: ({ schematic }) => !schematic, usually: always },
  legend: { title: "Legend", offered: always, usually: always },
} satisfies Record<string, Layer>;

export type LayerName = keyof typeof LAYERS;
export const LAYER_NAMES = Object.keys(LAYERS) as LayerName[];

/** What is drawn. `confidence` draws ellipses and bars at the job's confidence, not at one sigma. */
export type Layers = Record<LayerName | "confidence", boolean>;

export function layersOf(scene: Scene, chosen: Partial<Layers>): Layers {
  const shown = (name: LayerName) => LAYERS[name].offered(scene) && (chosen[name] ?? LAYERS[name].usually(scene));
  const layers = Object.fromEntries(LAYER_NAMES.map((name) => [name, shown(name)]));
  return { ...layers, confidence: chosen.confidence ?? false } as Layers;
}
