/** A strip of tabs over panels that are built when first shown, and updated only while they show. */

import { html, nothing, render } from "lit-html";
import "./tabs.css";

export interface Tab {
  name: string;
  title: string;
  order: number;
  badge?(): number;
  absent?(): boolean;
  mount(host: HTMLElement): () => void;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, className: string, ...children: Node[]) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export class Tabs {
  readonly strip = element("div", "tabs");
  readonly panels = element("div", "panels");
  readonly tabs: readonly Tab[];
  current: string;
  private layout = "";
  private readonly mounted = new Map<string, { host: HTMLElement; update: () => void }>();

  constructor(
    label: string,
    tabs: Tab[],
    private readonly changed: () => void,
  ) {
    this.tabs = tabs.toSorted((first, second) => first.order - second.order);
    this.current = this.tabs[0]?.name ?? "";
    this.strip.role = "tablist";
    this.strip.ariaLabel = label;
    this.strip.addEventListener("keydown", (event) => this.step(event));
    new ResizeObserver(() => this.centreSelected()).observe(this.strip);
  }

  /** False if there is no such tab. */
  show(name: string): boolean {
    if (!this.tabs.some((tab) => tab.name === name)) return false;
    this.current = name;
    this.changed();
    return true;
  }

  update(): void {
    const present = this.tabs.filter((tab) => !tab.absent?.());
    const shown = present.find((tab) => tab.name === this.current) ?? present[0];
    if (!shown) return;
    render(
      present.map((tab) => this.button(tab, tab === shown)),
      this.strip,
    );
    for (const [name, { host }] of this.mounted) host.hidden = name !== shown.name;
    // Tabs come and go, and gain badges, which moves the others.
    const layout = `${shown.name} ${this.strip.textContent}`;
    if (layout !== this.layout) this.centreSelected();
    this.layout = layout;
    (this.mounted.get(shown.name) ?? this.mount(shown)).update();
  }

  private centreSelected(): void {
    const { strip } = this;
    const tab = strip.querySelector<HTMLElement>('[aria-selected="true"]');
    if (tab) strip.scrollLeft = tab.offsetLeft - (strip.clientWidth - tab.offsetWidth) / 2;
  }

  private button(tab: Tab, selected: boolean) {
    const count = tab.badge?.();
    return html`<button type="button" role="tab" id="tab-${tab.name}" aria-selected=${selected}
      tabindex=${selected ? 0 : -1} @click=${() => this.show(tab.name)}
      >${tab.title}${count ? html`<span class="badge" aria-hidden="true">${count}</span>` : nothing}</button>`;
  }

  private mount(tab: Tab) {
    const host = element("div", "panel");
    host.role = "tabpanel";
    host.tabIndex = 0;
    host.dataset.view = tab.name;
    host.setAttribute("aria-labelledby", `tab-${tab.name}`);
    this.panels.append(host);
    const panel = { host, update: tab.mount(host) };
    this.mounted.set(tab.name, panel);
    return panel;
  }

  private step(event: KeyboardEvent): void {
    const buttons = [...this.strip.querySelectorAll("button")];
    const at = buttons.indexOf(event.target as HTMLButtonElement);
    const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    buttons.at(next % buttons.length)?.focus();
    buttons.at(next % buttons.length)?.click();
  }
}
