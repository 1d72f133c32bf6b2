import { Watched } from "../runtime/watched";
import { onThisComputer } from "../sharing/link";

export type OfflineState = "single" | "preparing" | "ready" | "outdated" | "unavailable";

/** The site's copy in this browser, as the page sees it. */
export class Installation {
  readonly state = new Watched<OfflineState>("preparing");
  private registration?: ServiceWorkerRegistration;

  constructor() {
    if (!document.querySelector('link[rel="manifest"]')) this.state.value = "single";
    else this.register().catch(() => this.reach("unavailable"));
  }

  /** Switch to the version that is waiting. Edits are already saved; where they are not, the store asks first. */
  update(): void {
    const waiting = this.registration?.waiting;
    waiting?.addEventListener("statechange", () => waiting.state === "activated" && location.reload());
    if (waiting) waiting.postMessage("take over");
    else location.reload();
  }

  private async register(): Promise<void> {
    const workers = navigator.serviceWorker;
    let controller = workers.controller;
    const returning = controller !== null;
    workers.onmessage = () => this.reach("ready");
    workers.oncontrollerchange = () => {
      if (controller) this.reach("outdated"); // another tab has updated
      controller = workers.controller;
    };
    workers.ready.then(({ active }) => active?.postMessage("ready?"));
    await whenQuiet();
    const registration = await workers.register("service-worker.js");
    this.registration = registration;
    const follow = (worker: ServiceWorker | null) => {
      const look = () => {
        if (worker?.state === "installed" && registration.active) this.reach("outdated");
        if (worker?.state === "redundant" && !registration.active) this.reach("unavailable");
      };
      worker?.addEventListener("statechange", look);
      look();
    };
    registration.onupdatefound = () => follow(registration.installing);
    follow(registration.installing ?? registration.waiting);
    addEventListener("online", () => registration.update().catch(() => undefined));
    if (returning && onThisComputer()) await this.takeNewBuild(registration);
  }

  /** Whoever has just built the site expects to see that build, without being asked. */
  private async takeNewBuild(registration: ServiceWorkerRegistration): Promise<void> {
    await registration.update().catch(() => undefined);
    const worker = registration.installing ?? registration.waiting;
    const take = () => worker?.state === "installed" && this.update();
    worker?.addEventListener("statechange", take);
    take();
  }

  private reach(state: OfflineState): void {
    if (this.state.value !== "outdated") this.state.value = state;
  }
}

/** Resolves once the page has started, so that its own download has the line to itself and is then found in the cache. */
function whenQuiet(): Promise<void> {
  const root = document.documentElement;
  return new Promise((resolve) => {
    const look = () => {
      if (root.dataset.state !== "solved" && root.dataset.state !== "failed") return;
      observer.disconnect();
      resolve();
    };
    const observer = new MutationObserver(look);
    observer.observe(root, { attributeFilter: ["data-state"] });
    look();
  });
}
