// Run some Python in the page's own runtime, whose parts lie inflated in a folder.
import { readFileSync } from "node:fs";
import { loadPyodide } from "pyodide";

const { folder, code } = JSON.parse(readFileSync(0, "utf8"));
const pyodide = await loadPyodide({ stdLibURL: `${folder}/standard`, env: { PYTHONOPTIMIZE: "2" } });
for (const part of ["libraries", "workbooks", "trigpoint"]) pyodide.FS.writeFile(part, readFileSync(`${folder}/${part}`));
try {
  console.log(pyodide.runPython(code));
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
