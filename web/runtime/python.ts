import { Cancelled, type Fault, JobError, PythonFailure } from "./errors";
import { Parts } from "./parts";
import type { Beside, FromWorker } from "./protocol";
import { Thread } from "./thread";
import { Watched } from "./watched";

export type PythonStatus =
  | { state: "starting" | "busy"; stage: string; fraction: number }
  | { state: "idle" }
  | { state: "failed"; reason: string };

interface Call {
  name: string;
  parameters: string;
  files: Beside[];
  resolve(result: unknown): void;
  reject(error: Error): void;
  /** Whether a worker has already died under it. */
  retried?: boolean;
  abandoned?: boolean;
}

interface Answer {
  result?: unknown;
  faults?: Fault[];
  failure?: { message: string; detail: string };
}

/** How long an abandoned call may run on: about what a new worker costs. */
const GRACE_MS = 3000;
/** Characters. A longer text goes beside the JSON, which would be two more copies of it. */
const LONGEST_INLINE = 100_000;
/** The share of the progress bar that the download takes. */
const DOWNLOAD_SHARE = 0.5;

/**
 * Python, in a worker. Calls run one at a time, in order. A running call cannot be interrupted without headers that
 * static hosts lack, so it is stopped by replacing the worker; calls carry all they need, and nothing is lost with it.
 */
export class Python {
  readonly status = new Watched<PythonStatus>({ state: "starting", stage: "Loading Python", fraction: 0 });
  private readonly parts = new Parts();
  private thread?: Thread;
  private waiting: Call[] = [];
  private running?: Call;

  constructor() {
    this.parts.arrived.watch((share) => this.advance("Loading Python", share * DOWNLOAD_SHARE));
    this.restart();
  }

  /** Call `module.function` of `trigpoint.bridge`. Rejects with JobError, Cancelled or PythonFailure. */
  call<T>(name: string, params: object = {}, { signal }: { signal?: AbortSignal } = {}): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      if (signal?.aborted) throw new Cancelled();
      if (this.status.value.state === "failed") throw new PythonFailure(this.status.value.reason);
      const files: Beside[] = [];
      const mark = (_key: string, value: unknown) =>
        value instanceof Uint8Array || (typeof value === "string" && value.length > LONGEST_INLINE)
          ? { $bytes: files.push(value) - 1 }
          : value;
      const call: Call = { name, parameters: JSON.stringify(params, mark), files, resolve, reject };
      signal?.addEventListener("abort", () => this.abandon(call), { once: true });
      this.waiting.push(call);
      if (this.status.value.state === "idle") this.next();
    });
  }

  /** Stop the running call and drop those that wait. */
  cancel(): void {
    const busy = this.running !== undefined;
    this.rejectAll(new Cancelled());
    if (busy) this.restart();
  }

  /** Replace the worker. Calls that are still wanted run in the new one. */
  restart(): void {
    this.thread?.end();
    if (this.running && !this.running.abandoned) this.waiting.unshift(this.running);
    this.running = undefined;
    this.thread = new Thread(this.parts, (message) => this.hear(message));
    this.status.value = { state: "starting", stage: "Loading Python", fraction: 0 };
  }

  private hear(message: FromWorker): void {
    switch (message.kind) {
      case "progress":
        if (this.running) this.status.value = { state: "busy", stage: message.stage, fraction: message.fraction };
        else
          this.advance(
            message.stage,
            this.parts.arrived.value * DOWNLOAD_SHARE + message.fraction * (1 - DOWNLOAD_SHARE),
          );
        break;
      case "answer":
        if (this.running && !this.running.abandoned) settle(this.running, message.json, message.buffers);
        this.next();
        break;
      case "ready":
        this.next();
        break;
      case "broken":
        this.recover(message.reason);
    }
  }

  /** Downloading and starting overlap, and the bar must not run backwards. */
  private advance(stage: string, fraction: number): void {
    const now = this.status.value;
    if (now.state === "starting" && fraction >= now.fraction) this.status.value = { ...now, stage, fraction };
  }

  private next(): void {
    const call = this.waiting.shift();
    this.running = call;
    if (call) this.thread?.send({ kind: "call", name: call.name, parameters: call.parameters, files: call.files });
    this.status.value = call ? { state: "busy", stage: "Working", fraction: 0 } : { state: "idle" };
  }

  private abandon(call: Call): void {
    call.abandoned = true;
    call.reject(new Cancelled());
    this.waiting = this.waiting.filter((other) => other !== call);
    if (this.running === call) setTimeout(() => this.running === call && this.restart(), GRACE_MS);
  }

  private recover(reason: string): void {
    if (this.status.value.state === "starting") {
      this.rejectAll(new PythonFailure(reason));
      this.status.value = { state: "failed", reason };
      return;
    }
    if (this.running?.retried) {
      this.running.reject(
        new PythonFailure(`${reason} The job may be too large for this device. Your text is unharmed.`),
      );
      this.running = undefined;
    }
    if (this.running) this.running.retried = true;
    this.restart();
  }

  private rejectAll(error: Error): void {
    for (const call of [this.running, ...this.waiting]) call?.reject(error);
    this.running = undefined;
    this.waiting = [];
  }
}

const ARRAYS = { u1: Uint8Array, i4: Int32Array, f4: Float32Array, f8: Float64Array };

/** Turn every packed column of an answer into a typed array, in place. None is in a list. */
function unpacked<Whole>(answer: Whole, buffers: ArrayBuffer[]): Whole {
  if (typeof answer !== "object" || answer === null || Array.isArray(answer)) return answer;
  const fields = answer as Record<string, unknown>;
  if (typeof fields.packing === "string") {
    return new ARRAYS[fields.packing as keyof typeof ARRAYS](buffers[fields.bytes as number] as ArrayBuffer) as Whole;
  }
  for (const key of Object.keys(fields)) fields[key] = unpacked(fields[key], buffers);
  return answer;
}

function settle(call: Call, json: string, buffers: ArrayBuffer[]): void {
  const { result, faults, failure }: Answer = JSON.parse(json);
  if (faults) call.reject(new JobError(faults));
  else if (failure) {
    console.error(failure.detail);
    call.reject(new PythonFailure(failure.message, failure.detail));
  } else call.resolve(buffers.length ? unpacked(result, buffers) : result);
}
