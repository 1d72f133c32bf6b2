// After loading each of NumPy's and SciPy's extension modules, Emscripten's linker walks its whole symbol table for
// entries that are unresolved: a quarter of the time that they take to import. Only an entry that is new since the
// last walk can be unresolved, so this esbuild plugin has the linker note the new ones and walk those alone.
import { readFileSync } from "node:fs";

const CHANGES = [
  ["var GOT={};", "var GOT={},newSymbols=[];"],
  ["if(!rtn){rtn=GOT[symName]=", "if(!rtn){newSymbols.push(symName);rtn=GOT[symName]="],
  ["of Object.entries(GOT))", "of newSymbols.splice(0).map(name=>[name,GOT[name]]))"],
];

function changed(source, [before, after]) {
  if (source.split(before).length !== 2) throw new Error("Pyodide's linker has changed: review tooling/linker.mjs.");
  return source.replace(before, after);
}

export const fasterLinker = {
  name: "faster linker",
  setup({ onLoad }) {
    onLoad({ filter: /pyodide\.asm\.mjs$/ }, ({ path }) => ({
      contents: CHANGES.reduce(changed, readFileSync(path, "utf8")),
    }));
  },
};
