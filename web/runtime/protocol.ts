import type { Bytes } from "./bytes";

/** The runtime's files, in the order in which the worker needs them. */
export const PARTS = ["worker", "interpreter", "standard", "libraries", "trigpoint"] as const;
export type Part = (typeof PARTS)[number];

export type ToWorker = { kind: "part"; part: Part; bytes: Bytes } | { kind: "call"; name: string; parameters: string };

export type FromWorker =
  | { kind: "progress"; stage: string; fraction: number }
  | { kind: "ready" }
  | { kind: "answer"; json: string }
  | { kind: "broken"; reason: string };
