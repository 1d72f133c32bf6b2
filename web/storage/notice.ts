import { html, nothing, render } from "lit-html";
import { downloadJob } from "./download";
import type { JobStore, Trouble } from "./jobs";

const MESSAGES: Record<Trouble, string> = {
  full: "The browser's storage is full, so your edits are not being saved. Download the job, or delete old ones in Jobs.",
  refused:
    "The browser refuses storage, so your edits are not being saved. Download the job before you close this tab.",
  forked: "This job was changed in another tab. Both versions are kept in Jobs.",
};

/** Empty while all is well. */
export function storageNotice(store: JobStore): HTMLElement {
  const element = document.createElement("div");
  element.setAttribute("role", "alert");
  const dismiss = () => {
    store.trouble.value = undefined;
  };
  store.trouble.watch((trouble) => {
    const action =
      trouble === "forked"
        ? html`<button type="button" @click=${dismiss}>Dismiss</button>`
        : html`<button type="button" class="primary" @click=${() => downloadJob(store.text)}>Download the job</button>`;
    render(
      trouble ? html`<div class="warning toolbar"><span>${MESSAGES[trouble]}</span>${action}</div>` : nothing,
      element,
    );
  });
  return element;
}
