/** The job's settings as a form. An empty field, or a menu's first choice, is the default. */

import { html } from "lit-html";
import { field } from "./sheet";

type Setting = [key: string, title: string, placeholderOrChoices: string | [value: string, title: string][]];
type Commit = (key: string, value: string | null) => Promise<boolean>;

/** Stands in a menu for a statement that has no value. */
const STATED = "stated";

const BASICS: Setting[] = [
  ["title", "Title", ""],
  [
    "angles",
    "Angles",
    [
      ["dms", "Degrees: 12-34-56.7"],
      ["gon", "Gon"],
      ["deg", "Decimal degrees"],
      ["ddd.mmss", "Packed: 12.34567"],
      ["mil", "Mils"],
    ],
  ],
  [
    "lengths",
    "Lengths",
    [
      ["m", "Metres"],
      ["ft", "International feet"],
      ["usft", "US survey feet"],
    ],
  ],
  [
    "axes",
    "Coordinates",
    [
      ["north east", "North, east"],
      ["east north", "East, north"],
      ["south west", "South, west"],
      ["west south", "West, south"],
    ],
  ],
];

const WEIGHTS: Setting[] = [
  ["sigma direction", "Directions", 'e.g. 3" or 10cc'],
  ["sigma distance", "Distances", "e.g. 2mm + 2ppm"],
  ["sigma level", "Levelling", "e.g. 1mm/sqrt(km)"],
  ["sigma centring", "Centring", "e.g. 1mm"],
  ["sigma angle", "Measured angles", 'e.g. 5"'],
  ["sigma azimuth", "Azimuths", 'e.g. 5"'],
  ["sigma zenith", "Zenith angles", 'e.g. 5"'],
  ["sigma slope", "Slope distances", "as distances"],
  ["sigma vector", "Vectors", "e.g. 5mm + 1ppm"],
  ["sigma coordinate", "Weighted control", "e.g. 10mm"],
];

const ADVANCED: Setting[] = [
  ["confidence", "Confidence", "95%"],
  [
    "precision",
    "Precision",
    [
      ["a-posteriori", "Scaled by the sigma ratio"],
      ["a-priori", "As the weights give it"],
    ],
  ],
  [
    "test",
    "Test for suspects",
    [
      ["w", "Baarda's w"],
      ["tau", "Pope's τ"],
    ],
  ],
  ["tolerance relative", "Relative tolerance", "e.g. 2cm + 50ppm"],
  ["tolerance level", "Loop tolerance", "e.g. 12mm/sqrt(km)"],
  ["scale", "Grid scale factor", "1"],
  [
    "scale unknown",
    "Scale of distances",
    [
      ["", "Known"],
      [STATED, "Solve for it"],
    ],
  ],
  ["elevation", "Reduce to sea level from", "mean height"],
  ["projection", "Gauss-Krüger plane", "e.g. 0.9999 500000"],
  [
    "curvature",
    "Earth curvature",
    [
      ["off", "Ignored"],
      ["on", "Allowed for"],
    ],
  ],
  ["refraction", "Refraction", "0.13"],
  ["epsg", "EPSG code", "e.g. 3765"],
];

function fields(settings: Setting[], stated: Record<string, string>, commit: Commit) {
  const row = ([key, title, offered]: Setting) => {
    const menu = typeof offered !== "string";
    const written = stated[key] === "" ? STATED : stated[key];
    const value = menu ? (written?.toLowerCase() ?? offered[0]?.[0]) : stated[key];
    const cell = menu ? { key, choices: offered } : { key, placeholder: offered };
    const send = (text: string) => commit(key, menu && text === STATED ? "" : text.trim() || null);
    return html`<label><span>${title}</span>${field(cell, title, value ?? "", send)}</label>`;
  };
  return html`<div class="settings">${settings.map(row)}</div>`;
}

export function settingsForm(stated: Record<string, string>, commit: Commit) {
  return html`${fields(BASICS, stated, commit)}
    <p class="muted">Units say how the numbers are written. Changing them converts nothing.</p>
    <details><summary>Standard deviations</summary>${fields(WEIGHTS, stated, commit)}</details>
    <details><summary>Tests, tolerances and reductions</summary>${fields(ADVANCED, stated, commit)}</details>`;
}
