/** A phone's numeric keypad has no minus sign, and nothing to part degrees from minutes. These keys stand above it. */

import { html, render } from "lit-html";
import { element } from "../app/tabs";

const TOUCH = matchMedia("(pointer: coarse)");

export function addKeypad(host: HTMLElement): void {
  const keys = element("div", "keypad");
  Object.assign(keys, { hidden: true, role: "group", ariaLabel: "More keys" });
  let field: HTMLInputElement | null = null;
  /** The browser sends no `change` for what a script has typed. */
  let unsent = false;

  const type = (change: (input: HTMLInputElement) => void) => () => {
    if (field) change(field);
    unsent = true;
  };
  const insert = (text: string) =>
    type((input) => input.setRangeText(text, input.selectionStart ?? 0, input.selectionEnd ?? 0, "end"));
  const negate = type((input) => {
    input.value = /^\s*[-−]/.test(input.value) ? input.value.replace(/[-−]/, "") : input.value.replace(/^\s*\+?/, "-");
  });
  const letters = () => {
    const input = field;
    if (!input) return;
    // A keyboard changes only as its field takes the focus. The half-typed value must not be sent meanwhile.
    const hold = (event: Event) => event.stopImmediatePropagation();
    addEventListener("change", hold, true);
    input.blur();
    input.inputMode = "text";
    input.focus();
    input.addEventListener("blur", () => (input.inputMode = "decimal"), { once: true });
    removeEventListener("change", hold, true);
    unsent = true;
  };
  const next = () => {
    const row = [...(field?.closest("tr, .settings")?.querySelectorAll("input") ?? [])];
    const following = field && row[row.indexOf(field) + 1];
    if (following) following.focus();
    else if (field?.closest(".blank"))
      field.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
    else field?.blur();
  };
  const key = (sign: string, label: string, act: () => void) =>
    html`<button type="button" tabindex="-1" aria-label=${label} @click=${act}>${sign}</button>`;
  render(
    html`${key("+/−", "Change the sign", negate)}${key("° ′ ″", "Separate degrees, minutes and seconds", insert("-"))}
      ${key(".", "Decimal point", insert("."))}${key("abc", "Letters", letters)}${key("Next", "Next field", next)}`,
    keys,
  );

  const place = (reveal: boolean) => {
    const { offsetTop = 0, height = innerHeight } = visualViewport ?? {};
    keys.style.top = `${offsetTop + height}px`;
    // The browser brings a field just clear of its own keyboard, which is where these keys are.
    const covered = field ? field.getBoundingClientRect().bottom - keys.getBoundingClientRect().top : 0;
    if (reveal && covered > 0) scrollBy(0, covered + 4);
  };
  visualViewport?.addEventListener("resize", () => place(true));
  visualViewport?.addEventListener("scroll", () => place(false));
  // The field keeps the focus, and so the keyboard stays.
  keys.addEventListener("mousedown", (event) => event.preventDefault());
  host.addEventListener("change", () => (unsent = false), true);
  host.addEventListener("focusin", ({ target }) => {
    field = TOUCH.matches && target instanceof HTMLInputElement && "numeric" in target.dataset ? target : null;
    keys.hidden = !field;
    place(true);
  });
  host.addEventListener("focusout", () => {
    if (unsent) field?.dispatchEvent(new Event("change"));
    [field, unsent, keys.hidden] = [null, false, true];
  });
  document.body.append(keys);
}
