// Bundle entry points of web/, and print the outputs and the packages that went into them as JSON. Run by site.py.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";
import { fasterLinker } from "./linker.mjs";

const { entries, format, modules } = JSON.parse(readFileSync(0, "utf8"));

/** `trigpoint:name` is a module that the build wrote, and `path?text` is a file's text. */
const supplied = {
  name: "supplied",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^trigpoint:/ }, ({ path }) => ({ path: path.split(":")[1], namespace: "supplied" }));
    onLoad({ filter: /./, namespace: "supplied" }, ({ path }) => ({ contents: modules[path], resolveDir: "." }));
    onResolve({ filter: /\?text$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.replace(/\?text$/, "")),
      namespace: "text",
    }));
    onLoad({ filter: /./, namespace: "text" }, ({ path }) => ({ contents: readFileSync(path), loader: "text" }));
  },
};

const { outputFiles, metafile } = await build({
  entryPoints: entries,
  format,
  outdir: "dist",
  entryNames: "[name]",
  bundle: true,
  minify: true,
  write: false,
  metafile: true,
  target: "es2022",
  legalComments: "none", // they are all in the notices
  logLevel: "error",
  loader: { ".svg": "text" },
  external: ["node:*", "ws"], // Pyodide imports them only under Node
  plugins: [supplied, fasterLinker],
}).catch(() => process.exit(1));

const files = Object.fromEntries(outputFiles.map(({ path, text }) => [path.split(/[\\/]/).at(-1), text]));
const packages = Object.keys(metafile.inputs).flatMap(
  (path) => /node_modules\/((@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
);
console.log(JSON.stringify({ files, packages }));
