/** What tooling/site.py tells the service worker. */
declare module "trigpoint:release" {
  const release: {
    version: string;
    files: string[];
    /** Of the files that no host has a reason to rewrite. */
    sizes: Record<string, number>;
    /** Words that only this version's index.html holds. */
    marks: string[];
  };
  export default release;
}
