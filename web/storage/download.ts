/** Hand the user a file. */
export function download(name: string, content: BlobPart, type = "application/octet-stream"): void {
  const link = document.createElement("a");
  link.download = name;
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function downloadJob(text: string): void {
  download(fileNameOf(text), text);
}

/** The words of a job's `title` line. Jobs are listed and saved even when Python cannot read them, so it is not asked. */
export function titleOf(text: string): string {
  const line = /^[ \t]*title[ \t]+(.*)/im.exec(text)?.[1] ?? "";
  const quoted = /^"((?:[^"]|"")*)"\s*(#|$)/.exec(line)?.[1]?.replaceAll('""', '"');
  return (quoted ?? line.replace(/(^|\s)#(\s.*|$)/, "")).trim();
}

export function fileNameOf(text: string, extension = "trig"): string {
  const words = titleOf(text).match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["job"];
  return `${words.join("-").slice(0, 80)}.${extension}`;
}
