import { download } from "../storage/download";
import type { Page } from "./page";
import type { ViewContext } from "./view";

/** What one view may see of the page and do to it. */
export function contextFor(name: string, page: Page, host: HTMLElement): ViewContext {
  const { bench } = page;
  let waiting = 0;
  return {
    get text() {
      return bench.outcome.text;
    },
    get faults() {
      return bench.outcome.faults;
    },
    get pointNames() {
      return bench.outcome.names;
    },
    get fileName() {
      return page.fileName;
    },
    get selection() {
      return bench.selection;
    },
    get argument() {
      return page.viewArguments.get(name) ?? "";
    },
    editable: bench.editable,
    select: (selection) => bench.select(selection, bench.outcome.text === bench.text),
    setArgument(argument) {
      if (argument === (page.viewArguments.get(name) ?? "")) return;
      page.viewArguments.set(name, argument);
      bench.changed();
    },
    show: (view, argument) => page.show(view, argument),
    call<Answer>(method: string, parameters?: object) {
      host.ariaBusy = String(++waiting > 0);
      return bench.python.call<Answer>(method, { text: bench.outcome.text, ...parameters }).finally(() => {
        host.ariaBusy = String(--waiting > 0);
      });
    },
    edit: (method, parameters) => bench.edit(method, { ...parameters, text: bench.outcome.text }),
    otherJobs: page.otherJobs,
    download,
    notify: (message) => bench.notify(message),
    setOverlay(overlay) {
      if (overlay === (page.overlays.get(name) ?? null)) return;
      page.overlays.set(name, overlay);
      page.redrawPlan();
    },
  };
}
