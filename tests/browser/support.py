"""What the browser tests do again and again."""

import base64
import zlib
from urllib.parse import urlencode

from playwright.sync_api import expect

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


def editor(page):
    return page.locator(".cm-content")


def type_at_end(page, text):
    editor(page).focus()
    editor(page).press("ControlOrMeta+End")
    editor(page).press_sequentially(text)


def downloaded(page, button):
    """The text of the file that a click on the button gives."""
    with page.expect_download() as download:
        button.click()
    return download.value.path().read_text(encoding="utf-8")


def saved_text(page):
    """The whole job: the editor draws only the lines that are on screen."""
    return downloaded(page, page.get_by_role("button", name="Save", exact=True))


def link_to(text, **fields):
    """A link's fragment, made as docs/hosting.md describes it and with none of the page's code."""
    job = base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")
    return f"#{urlencode({'v': 1, **fields, 'job': job})}"


def loop_job(height=100, title="Loop"):
    """A loop that misses by 6 mm in 6 km, so the line of 1 km takes 1 mm and A lies 1.200 above the benchmark."""
    lines = "level BM A 1.201 1km\nlevel A B 0.802 2km\nlevel B BM -1.997 3km\n"
    return f"title {title}\nsigma level 2mm/√km\nheight BM {height} fixed\n{lines}"


def expect_loop_solved(page, height=100):
    expect(page.get_by_role("region", name="Results")).to_contain_text(f"{height + 1.2:.3f}", timeout=PATIENCE_MS)
