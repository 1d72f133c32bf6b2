import { type Lockfile, loadPyodide, type PyodideAPI } from "pyodide";
import type { PyProxy } from "pyodide/ffi";
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import { info } from "pyodide/pyodide-lock.json";
import type { Bytes } from "./bytes";
import { messageOf } from "./errors";
import type { FromWorker, Part, ToWorker } from "./protocol";

type Report = (stage: string, fraction: number) => void;
type Call = Extract<ToWorker, { kind: "call" }>;
type Answer = Omit<Extract<FromWorker, { kind: "answer" }>, "kind">;
type Dispatch = (call: Call) => Promise<Answer>;

/** A worker's death raises no event, and a busy one cannot answer. Its child beats for it, and dies with it. */
const PULSE = "onmessage = ({ ports }) => setInterval(() => ports[0].postMessage(0), 500)";
const PROGRESS_EVERY_MS = 50;

const DISPATCH = `
from trigpoint.bridge import dispatch
def taken(file):
    return file if isinstance(file, str) else file.to_bytes()
lambda name, parameters, report, files, send: dispatch(name, parameters, report, lambda at: taken(files[at]), send)`;

/** Last among the finders, it hears only of modules that are not there. */
const WATCH_FOR_OPENPYXL = `
import sys
class Watch:
    missed = False
    def find_spec(self, name, *_):
        Watch.missed |= name == "openpyxl"
sys.meta_path.append(Watch())
def missed():
    answer, Watch.missed = Watch.missed, False
    return answer
missed`;

self.onmessage = ({ ports: [port, pulse] }) => port && pulse && serve(port, pulse);

/** Start Python from the parts that arrive on `port`, then answer the calls that do. */
function serve(port: MessagePort, pulse: MessagePort): void {
  if ("Worker" in self) new Worker(`data:text/javascript,${PULSE}`).postMessage(0, [pulse]);
  const send = (message: FromWorker) => port.postMessage(message);
  const fail = (error: unknown) => {
    console.error(error);
    const message = messageOf(error); // Python's errors come after their traceback
    send({ kind: "broken", reason: `Python failed (${/^\w+Error\b.*/m.exec(message)?.[0] ?? message}).` });
  };

  let last = { stage: "", time: 0 };
  const report: Report = (stage, fraction) => {
    if (stage === last.stage && performance.now() - last.time < PROGRESS_EVERY_MS) return;
    last = { stage, time: performance.now() };
    send({ kind: "progress", stage, fraction });
  };

  const parts = new Inbox((part) => send({ kind: "wants", part }));
  const started = start(parts, report, fail);
  started.then(() => send({ kind: "ready" }), fail);
  port.onmessage = ({ data }: MessageEvent<ToWorker>) => {
    if (data.kind === "part") parts.put(data.part, data.bytes);
    else if (data.kind === "missing") parts.refuse?.(new Error(data.reason));
    else
      started
        .then((dispatch) => dispatch(data))
        .then((answer) => port.postMessage({ kind: "answer", ...answer } satisfies FromWorker, answer.buffers))
        .catch(fail);
  };
}

/** Holds each part from its arrival until it is taken, whichever is asked first. */
class Inbox {
  private readonly arrived = new Map<Part, Bytes>();
  private readonly wanted = new Map<Part, (bytes: Bytes) => void>();
  refuse?: (error: Error) => void;

  constructor(private readonly ask: (part: Part) => void) {}

  /** A part that is not sent unasked, and may not be to be had. */
  order(part: Part): Promise<Bytes> {
    this.ask(part);
    return new Promise((resolve, reject) => {
      this.refuse = reject;
      this.wanted.set(part, resolve);
    });
  }

  put(part: Part, bytes: Bytes): void {
    const taker = this.wanted.get(part);
    if (taker) taker(bytes);
    else this.arrived.set(part, bytes);
  }

  async take(part: Part): Promise<Bytes> {
    const bytes = this.arrived.get(part);
    this.arrived.delete(part);
    return bytes ?? new Promise((resolve) => this.wanted.set(part, resolve));
  }
}

async function start(parts: Inbox, report: Report, fail: (error: unknown) => void): Promise<Dispatch> {
  // Pyodide's loader fetches two files: both are answered from memory, and this worker can then fetch nothing else.
  // The loader also swallows a failure to instantiate, which would look like loading for ever.
  self.fetch = async (url) => new Response(String(url).endsWith(".zip") ? await parts.take("standard") : null);
  WebAssembly.instantiateStreaming = async (_response, imports) => {
    const instantiated = WebAssembly.instantiate(await parts.take("interpreter"), imports);
    instantiated.catch(fail);
    return instantiated;
  };
  const pyodide = await loadPyodide({
    indexURL: "file:///",
    createPyodideModule,
    lockFileContents: { info, packages: {} } as Lockfile,
    packageBaseUrl: "file:///",
    env: { PYTHONOPTIMIZE: "2" },
  });
  unpack(pyodide, await parts.take("libraries"));
  report("Starting NumPy", 0.3);
  pyodide.runPython("import numpy");
  report("Starting SciPy", 0.5);
  unpack(pyodide, await parts.take("trigpoint"));
  pyodide.runPython("from trigpoint.public.startup import load_libraries; load_libraries()");
  report("Starting Trigpoint", 0.8);
  const dispatch = pyodide.runPython(DISPATCH);
  const missed: () => boolean = pyodide.runPython(WATCH_FOR_OPENPYXL);
  const run = ({ name, parameters, files }: Call): Answer => {
    const buffers: ArrayBuffer[] = [];
    // Pyodide gives a copy of the bytes, in a buffer of their own.
    const send = (bytes: PyProxy) => buffers.push(bytes.toJs().buffer) - 1;
    return { json: dispatch(name, parameters, report, files, send), buffers };
  };
  return async (call) => {
    const answer = run(call);
    if (!missed()) {
      // Python makes no garbage here, so a large file would otherwise wait long for the collector.
      for (const buffer of new Set(call.files.flatMap((file) => (typeof file === "string" ? [] : [file.buffer]))))
        (buffer as { transfer?(size: number): unknown }).transfer?.(0);
      return answer;
    }
    try {
      unpack(pyodide, await parts.order("workbooks"));
    } catch (error) {
      return { json: JSON.stringify({ failure: { message: messageOf(error), detail: "" } }), buffers: [] };
    }
    return run(call);
  };
}

/** Install an archive made by tooling/runtime.py: a line of JSON giving each file's path and size, then the files. */
function unpack(pyodide: PyodideAPI, archive: Bytes): void {
  const home = pyodide.runPython("import site; site.getsitepackages()[0]");
  let at = archive.indexOf(10) + 1;
  const index: [string, number][] = JSON.parse(new TextDecoder().decode(archive.subarray(0, at)));
  for (const folder of new Set(index.map(([path]) => path.replace(/[^/]*$/, ""))))
    pyodide.FS.mkdirTree(`${home}/${folder}`);
  for (const [path, size] of index) {
    pyodide.FS.writeFile(`${home}/${path}`, archive.subarray(at, at + size), { canOwn: true });
    at += size;
  }
  pyodide.runPython("import sys; sys.path_importer_cache.pop(site.getsitepackages()[0], None)"); // forget the old listing
}
