import { html, nothing } from "lit-html";
import { DialogButton } from "../components/dialog";
import { download } from "../storage/download";
import { Installation, type OfflineState } from "./installation";
import "./badge.css";

const WORDS: Record<OfflineState, [label: string, meaning: string]> = {
  single: ["Works offline", "This one file is the whole of Trigpoint. Copy it anywhere: it needs no network."],
  preparing: ["Preparing offline", "Trigpoint is being stored in this browser, so that it opens with no network."],
  ready: ["Ready offline", "Trigpoint is stored in this browser. This address now opens with no network."],
  outdated: ["Update ready", "A new version is stored in this browser. Your jobs stay as they are."],
  unavailable: [
    "Online only",
    "This browser could not store Trigpoint. That takes an https address, free space and a window that is not private.",
  ],
};

interface InstallPrompt extends Event {
  prompt(): Promise<void>;
}

/** Says whether the page will open with no network, and leads to installing, updating and the licences. */
export function offlineBadge(): HTMLElement {
  const installation = new Installation();
  let offer: InstallPrompt | undefined;
  addEventListener("beforeinstallprompt", (event) => {
    offer = event as InstallPrompt;
  });

  const install = () => {
    offer?.prompt();
    offer = undefined;
    dialog.close();
  };

  const saveNotices = () => {
    const notices = document.querySelector<HTMLTemplateElement>("#notices");
    download("notices.txt", notices?.content.textContent ?? "", "text/plain");
  };

  const dialog: DialogButton = new DialogButton("", "Working offline", () => {
    const state = installation.state.value;
    const update = html`<button type="button" class="primary" @click=${() => installation.update()}>Update now</button>`;
    const singleFile = html`<h3>One file</h3>
      <p><a href="trigpoint.html" download>Download trigpoint.html</a> to keep all of Trigpoint on a laptop or a memory
        stick. It opens with a double click, and no browser can clear it away.</p>`;
    const licences =
      state === "single"
        ? html`<button type="button" class="link" @click=${saveNotices}>Licences</button>`
        : html`<a href="notices.txt" target="_blank">Licences</a>`;
    return html`<p>${WORDS[state][1]}</p>
      <div class="toolbar">
        ${state === "outdated" ? update : nothing}
        ${offer ? html`<button type="button" @click=${install}>Install as an app</button>` : nothing}
      </div>
      ${state === "single" ? nothing : singleFile}
      <p class="muted">Your jobs never leave this device. ${licences}</p>`;
  });

  dialog.button.classList.add("offline-badge");
  installation.state.watch((state) => {
    dialog.button.textContent = WORDS[state][0];
    dialog.button.dataset.offline = state;
    dialog.redraw();
  });
  return dialog.element;
}
