import { html, type TemplateResult } from "lit-html";

const MARGIN = 8;

/** Keep a popover beside its button and inside the window. */
function place(event: ToggleEvent): void {
  const panel = event.currentTarget as HTMLElement;
  const button = panel.previousElementSibling?.getBoundingClientRect();
  if (event.newState !== "open" || !button) return;
  const below = innerHeight - button.bottom > Math.min(button.top, 360);
  const onLeft = button.left < innerWidth / 2;
  const side = Math.max(MARGIN, onLeft ? button.left : innerWidth - button.right);
  Object.assign(panel.style, {
    top: below ? `${button.bottom + 4}px` : "auto",
    bottom: below ? "auto" : `${innerHeight - button.top + 4}px`,
    left: onLeft ? `${side}px` : "auto",
    right: onLeft ? "auto" : `${side}px`,
    maxWidth: `min(460px, ${innerWidth - side - MARGIN}px)`,
    maxHeight: `${(below ? innerHeight - button.bottom : button.top) - 2 * MARGIN}px`,
  });
}

/** A button that unfolds a panel, which a click elsewhere or Escape folds again. */
export function popover(id: string, label: string, content: unknown): TemplateResult {
  return html`<button type="button" class="quiet unfolds" popovertarget=${id}>${label}</button>
    <div id=${id} class="popover" popover role="group" tabindex="0" aria-label=${label} @beforetoggle=${place}>${content}</div>`;
}
