// Compile the .py files of one zip archive into the .pyc files of another. Run by runtime.py.
import { readFileSync, writeFileSync } from "node:fs";
import { loadPyodide } from "pyodide";

const { source, target, standard } = JSON.parse(readFileSync(0, "utf8"));
const pyodide = await loadPyodide({ stdLibURL: standard });
pyodide.FS.writeFile("source.zip", readFileSync(source));
try {
  pyodide.runPython(`
import importlib.util, marshal, zipfile

with zipfile.ZipFile("source.zip") as source, zipfile.ZipFile("target.zip", "w") as target:
    for name in source.namelist():
        content = source.read(name)
        if name.endswith(".py"):
            code = compile(content, name, "exec", dont_inherit=True, optimize=2)
            name, content = name + "c", importlib.util.MAGIC_NUMBER + bytes(12) + marshal.dumps(code)
        target.writestr(name, content)
`);
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
writeFileSync(target, pyodide.FS.readFile("target.zip"));
