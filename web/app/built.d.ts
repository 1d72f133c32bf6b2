/** Modules that the build makes from the folders of views and examples. */

declare module "trigpoint:views" {
  const views: Record<string, import("./view").View>;
  export default views;
}

declare module "trigpoint:examples" {
  const examples: { file: string; text: string }[];
  export default examples;
}
