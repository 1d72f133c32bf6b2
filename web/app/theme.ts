import { html } from "lit-html";

const KEY = "trigpoint.1.theme";
const root = document.documentElement;
const system = matchMedia("(prefers-color-scheme: dark)");

function remembered<Value>(use: (storage: Storage) => Value): Value | null {
  try {
    return use(localStorage);
  } catch {
    return null; // A browser may refuse storage; the theme then lasts for this visit.
  }
}

/** Switches between light and dark. Choosing the system's own theme goes back to following the system. */
export function themeButton() {
  root.dataset.theme = remembered((storage) => storage.getItem(KEY)) ?? "";
  const toggle = () => {
    const dark = root.dataset.theme ? root.dataset.theme !== "dark" : !system.matches;
    const theme = dark === system.matches ? "" : dark ? "dark" : "light";
    root.dataset.theme = theme;
    remembered((storage) => storage.setItem(KEY, theme));
  };
  return html`<button type="button" class="quiet icon" aria-label="Switch between light and dark" title="Light or dark" @click=${toggle}>
    <svg viewBox="0 0 16 16" aria-hidden="true"><circle cx="8" cy="8" r="6"/><path d="M8 2a6 6 0 0 1 0 12z" fill="currentcolor"/></svg>
  </button>`;
}
