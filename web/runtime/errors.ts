/** One thing wrong with a job. `line` counts from 1, and is 0 where no single line is at fault. */
export interface Fault {
  message: string;
  file: string;
  line: number;
  text: string;
}

/** The input or the network is at fault. */
export class JobError extends Error {
  constructor(readonly faults: Fault[]) {
    super(faults.map((fault) => fault.message).join("\n"));
  }
}

/** The call was superseded, or the user stopped it. */
export class Cancelled extends Error {
  constructor() {
    super("Cancelled.");
  }
}

/** Python could not run, or Trigpoint itself is at fault. The message is fit to show; `detail` is for a bug report. */
export class PythonFailure extends Error {
  constructor(
    message: string,
    readonly detail = "",
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
