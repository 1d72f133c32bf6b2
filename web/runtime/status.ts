import { html, nothing, render } from "lit-html";
import type { Python } from "./python";
import "./status.css";

/** A call shorter than this shows nothing, so the page does not flicker with every key. */
const PATIENCE_MS = 400;

/** Python's progress with a way to cancel, or why it failed with a way to try again. Empty while there is neither. */
export function pythonStatus(python: Python): HTMLElement {
  const element = document.createElement("div");
  element.className = "python-status";
  let timer: ReturnType<typeof setTimeout> | undefined;
  let slow = false;

  const content = () => {
    const status = python.status.value;
    if (status.state === "failed") {
      return html`<span role="alert">${status.reason}</span>
        <button type="button" @click=${() => python.restart()}>Try again</button>`;
    }
    if (status.state === "idle" || (status.state === "busy" && !slow)) return nothing;
    const cancel = html`<button type="button" @click=${() => python.cancel()}>Cancel</button>`;
    return html`<progress aria-label="Progress" value=${status.fraction}></progress>
      <span class="muted">${status.stage}…</span>${status.state === "busy" ? cancel : nothing}`;
  };

  python.status.watch(({ state }) => {
    if (state === "busy") {
      timer ??= setTimeout(() => {
        slow = true;
        render(content(), element);
      }, PATIENCE_MS);
    } else {
      clearTimeout(timer);
      [timer, slow] = [undefined, false];
    }
    render(content(), element);
  });
  return element;
}
