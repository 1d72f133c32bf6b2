"""The built site in a real Chromium. A request to any other site, or an uncaught error, fails the test."""

import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.support import PATIENCE_MS, settled
from tooling import site as site_builder
from tooling.browser import FLAGS, prepare_chromium
from tooling.environment import prepare_node
from tooling.server import serving
from tooling.wheels import Sources

expect.set_options(timeout=PATIENCE_MS / 3)

QUICK = {"test_page_editing.py", "test_page_results.py"}
"""Typing, and reading the results. The other files here start Python many times, and count as thorough."""


def pytest_itemcollected(item):
    if item.path.name not in QUICK:
        item.add_marker(pytest.mark.thorough)


class Visitor:
    """Opens pages, each in a browser profile of its own, and notes what must never happen."""

    def __init__(self, browser, site):
        self.browser, self.site = browser, site
        self.contexts, self.offences = [], []

    def __call__(self, fragment="", *, width=1280, height=800, dark=False, touch=False, wait=True, **options):
        page = self.profile(width=width, height=height, dark=dark, touch=touch, **options).new_page()
        page.goto(self.site + fragment)
        if wait:
            settled(page)
        return page

    def profile(self, *, width=1280, height=800, dark=False, touch=False, **options):
        """The service worker is off unless a test asks for it, since it would copy the whole site every time."""
        context = self.browser.new_context(
            viewport={"width": width, "height": height},
            color_scheme="dark" if dark else "light",
            has_touch=touch,
            **{"service_workers": "block"} | options,
        )
        context.set_default_timeout(PATIENCE_MS)
        context.on("request", self._note_request)
        context.on("weberror", lambda event: self.offences.append(f"uncaught: {event.error.stack or event.error}"))
        context.on("console", self._note_refusal)
        self.contexts.append(context)
        return context

    def _note_request(self, request):
        address = urlsplit(request.url)
        if address.scheme not in ("file", "data", "blob") and address.hostname != "127.0.0.1":
            self.offences.append(f"outside request: {request.url}")

    def _note_refusal(self, message):
        if "Content Security Policy" in message.text:
            self.offences.append(message.text[:300])

    def leave(self):
        for context in self.contexts:
            context.close()
        assert self.offences == []


@pytest.fixture(scope="session")
def browser():
    # No name or address but this computer's resolves: that blocks outside requests in workers and frames as well.
    blocking = ("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server")
    chromium = prepare_chromium(Path(sys.executable))
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=[*FLAGS, *blocking])


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The folder of the site, built from the sources as they are now."""
    folder = tmp_path_factory.mktemp("host") / "trigpoint"
    prepare_node()
    site_builder.build(folder, Sources(Path(sys.executable)))
    return folder


@pytest.fixture(scope="session")
def site(built):
    """Its address, which is a sub-path."""
    with serving(built.parent) as address:
        yield f"{address}{built.name}/"


@pytest.fixture
def visit(browser, site):
    visitor = Visitor(browser, site)
    yield visitor
    visitor.leave()


@pytest.fixture
def app(visit):
    """A first visit, with its example solved."""
    return visit()


@pytest.fixture(scope="module")
def shared_app(browser, site):
    """One page for all the tests of a module, which saves starting Python for each."""
    visitor = Visitor(browser, site)
    yield visitor()
    visitor.leave()
