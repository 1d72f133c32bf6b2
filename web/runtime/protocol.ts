import type { Bytes } from "./bytes";

/** The files that the worker starts on, in the order in which it needs them. */
export const STARTING_PARTS = ["interpreter", "standard", "libraries", "trigpoint"] as const;
/** Its own script comes before them, and the library for workbooks when it is first imported. */
export type Part = "worker" | (typeof STARTING_PARTS)[number] | "workbooks";

/** Bytes, and long texts, travel beside a call's or an answer's JSON, which holds only their numbers. */
export type Beside = Uint8Array | string;

export type ToWorker =
  | { kind: "part"; part: Part; bytes: Bytes }
  | { kind: "missing"; reason: string }
  | { kind: "call"; name: string; parameters: string; files: Beside[] };

export type FromWorker =
  | { kind: "progress"; stage: string; fraction: number }
  | { kind: "ready" }
  | { kind: "wants"; part: Part }
  | { kind: "answer"; json: string; buffers: ArrayBuffer[] }
  | { kind: "broken"; reason: string };
