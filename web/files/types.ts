/** What the file components ask of the page, and what `bridge/files.py` answers. */

import type { Fault } from "../runtime/errors";

export interface FilesHost {
  call(name: string, parameters: object): Promise<unknown>;
  text(): string;
  /** The present text has been adjusted. */
  solved(): boolean;
  /** For downloads, without a suffix. */
  baseName(): string;
  /** As a new job, which replaces no work. */
  openJob(text: string, name: string): void;
  /** As one edit that can be undone. */
  replaceText(text: string): void;
  download(name: string, text: string, mediaType: string): void;
  /** Reading has begun. It ends in `openJob`, `replaceText` or `failed`. */
  busy(): void;
  failed(): void;
}

/** A file, and what the user has said about it. An empty string leaves a choice to the reader. */
export interface Entry {
  name: string;
  content: Uint8Array | string;
  encoding: string;
  choices: Record<string, string>;
}

export interface Option {
  name: string;
  label: string;
  help: string;
  values: string[];
  metavar: string | null;
}

export interface Preview {
  headings: string[];
  rows: string[][];
  columns: string[];
  offered: Record<string, string[]>;
}

export interface Described {
  format: string;
  encoding: string;
  options: Option[];
  preview: Preview | null;
}

export interface Opened {
  files: Described[];
  text: string | null;
  added: boolean;
  points: number;
  observations: number;
  notes: string[];
  warnings: Fault[];
  faults: Fault[];
  verbatim: boolean;
}

export interface Writer {
  suffixes: string[];
  title: string;
  about: string;
  media_type: string;
  needs_adjustment: boolean;
}
