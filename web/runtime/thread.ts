import { messageOf } from "./errors";
import type { Parts } from "./parts";
import { type FromWorker, PARTS, type ToWorker } from "./protocol";

/**
 * The worker starts from a `data:` URL, the one kind of module worker that Chromium allows a page opened from disk.
 * Such a worker also inherits the page's security policy. It is handed its real code in the first message.
 */
const BOOTSTRAP = `onmessage = ({ data, ports }) =>
  import(URL.createObjectURL(new Blob([data], { type: "text/javascript" })))
    .then((worker) => worker.serve(...ports))
    .catch((error) => reportError(error));`;

const SILENT_SECONDS = 4;
const STARTING_SECONDS = 120;

/** One worker, from its start to its end. Whatever goes wrong, the listener is told `broken`, once. */
export class Thread {
  private worker?: Worker;
  private readonly calls = new MessageChannel();
  private readonly pulse = new MessageChannel();
  private readonly clock = setInterval(() => this.tick(), 1000);
  /** Ticks are counted, not time, so that a sleeping laptop or a busy page is not taken for a dead worker. */
  private silence?: number;
  private starting?: number;
  private ended = false;

  constructor(
    parts: Parts,
    private readonly listener: (message: FromWorker) => void,
  ) {
    this.calls.port1.onmessage = ({ data }: MessageEvent<FromWorker>) => this.hear(data);
    this.pulse.port1.onmessage = () => {
      this.silence = 0;
    };
    this.start(parts).catch((error) => this.break(messageOf(error)));
  }

  send(message: ToWorker, transfer: Transferable[] = []): void {
    this.calls.port1.postMessage(message, transfer);
  }

  end(): void {
    this.ended = true;
    clearInterval(this.clock);
    this.worker?.terminate();
    this.calls.port1.close();
    this.pulse.port1.close();
  }

  private async start(parts: Parts): Promise<void> {
    if (!["WebAssembly", "Worker", "DecompressionStream"].every((feature) => feature in globalThis)) {
      throw new Error("This browser is too old, or has WebAssembly switched off. Use a current Chrome or Firefox.");
    }
    const worker = new Worker(`data:text/javascript,${encodeURIComponent(BOOTSTRAP)}`, { type: "module" });
    this.worker = worker;
    worker.onerror = (event) => {
      event.preventDefault();
      this.break(`The browser could not run Python (${event.message ?? "its worker was refused"}).`);
    };
    // One at a time, so that Python starts on the first while the last are still arriving and being inflated.
    for (const part of PARTS) {
      const bytes = await parts.load(part);
      if (part === "worker") worker.postMessage(bytes, [this.calls.port2, this.pulse.port2]);
      else this.send({ kind: "part", part, bytes }, [bytes.buffer]);
    }
    this.starting = 0;
  }

  private hear(message: FromWorker): void {
    if (this.ended) return;
    if (message.kind === "ready") this.starting = undefined;
    if (message.kind === "broken") this.end();
    this.listener(message);
  }

  private tick(): void {
    if (this.silence !== undefined && ++this.silence > SILENT_SECONDS) this.break("The browser stopped Python.");
    if (this.starting !== undefined && ++this.starting > STARTING_SECONDS) this.break("Python did not start in time.");
  }

  private break(reason: string): void {
    this.hear({ kind: "broken", reason });
  }
}
