"""What the browser tests do again and again."""

from tooling.environment import NODE_MODULES

PATIENCE_MS = 90_000
"""Tests wait for things to happen, not for time to pass, so this matters only when one fails."""


def settled(page):
    """Wait until the page (or frame) has an answer, and return its state: "solved" or "failed"."""
    page.wait_for_selector("html:is([data-state=solved], [data-state=failed])", state="attached")
    return page.get_attribute("html", "data-state")


def next_answer(page, action):
    """Do something that makes the page solve again, and return the state that it ends in."""
    page.evaluate(
        """() => {
            const root = document.documentElement;
            root.removeAttribute("data-worked");
            new MutationObserver((_, observer) => {
                root.dataset.worked = "";
                observer.disconnect();
            }).observe(root, { attributeFilter: ["data-state"] });
        }"""
    )
    action()
    page.wait_for_selector("html[data-worked]", state="attached")
    return settled(page)


def open_text(page, text, name="job.trig"):
    """Open text or bytes as a file, and return the state that the page ends in."""
    file = {"name": name, "mimeType": "text/plain", "buffer": text.encode() if isinstance(text, str) else text}
    return next_answer(page, lambda: page.locator("input[type=file]").first.set_input_files(file))


def serious_findings(page):
    """What axe-core rates serious or critical, as lines that name the rule and the element."""
    page.evaluate((NODE_MODULES / "axe-core/axe.min.js").read_text(encoding="utf-8") + ";0")
    violations = page.evaluate("axe.run({ resultTypes: ['violations'] }).then((results) => results.violations)")
    serious = [violation for violation in violations if violation["impact"] in ("serious", "critical")]
    return [f"{violation['id']}: {node['html'][:200]}" for violation in serious for node in violation["nodes"]]
