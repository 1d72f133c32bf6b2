/** What tooling/bundle.mjs supplies. */

declare module "trigpoint:runtime" {
  const files: Record<import("./protocol").Part, { name: string; size: number }>;
  export default files;
}

declare module "pyodide/pyodide.asm.mjs" {
  const create: NonNullable<import("pyodide").PyodideConfig["createPyodideModule"]>;
  export default create;
}

declare module "*.css";

declare module "*.svg" {
  const markup: string;
  export default markup;
}

declare module "*?text" {
  const text: string;
  export default text;
}
