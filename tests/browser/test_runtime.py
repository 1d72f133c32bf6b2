"""Python's worker: cancelling it, losing it, and failing to start it."""

import pytest
from playwright.sync_api import expect

from tests.browser.support import editor, expect_loop_solved, link_to, loop_job, saved_text, settled, type_at_end
from tooling.server import serving

# Lets a test end the worker as a browser would, with no word to the page.
KEEP_WORKERS = """
window.workers = [];
window.Worker = class extends Worker { constructor(...given) { super(...given); workers.push(this); } };
"""


def long_job(side=150):
    """A levelling grid that takes the browser several seconds."""
    cells = [(row, column) for row in range(side) for column in range(side)]
    pairs = [(cell, (cell[0] + down, cell[1] + 1 - down)) for cell in cells for down in (0, 1)]
    return "title Long\n" + "".join(f"level {a}x{b} {c}x{d} 0.00{(a + d) % 3} 1km\n" for (a, b), (c, d) in pairs)


def follow(page, text):
    page.evaluate("(fragment) => { location.hash = fragment; }", link_to(text))


@pytest.fixture
def page(visit):
    page = visit.profile().new_page()
    page.add_init_script(KEEP_WORKERS)
    return page


def test_a_long_solve_shows_progress_and_can_be_cancelled(page, site):
    page.goto(site + link_to(long_job()))
    expect(page.get_by_role("progressbar")).to_be_visible()
    cancel = page.get_by_role("button", name="Cancel")
    cancel.wait_for()
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.context.set_offline(True)  # the new worker needs no network
    cancel.click()
    expect(page.locator(".verdict")).to_contain_text("Cancelled")
    assert page.evaluate("workers.length") == 2
    assert saved_text(page) == long_job()
    follow(page, loop_job())
    expect_loop_solved(page)


def test_work_survives_a_killed_worker(page, site):
    page.goto(site + link_to(loop_job()))
    expect_loop_solved(page)
    page.evaluate("workers[0].terminate()")
    type_at_end(page, "level B C 5.555 1km")
    expect(page.get_by_role("region", name="Results")).to_contain_text("107.555")
    assert page.evaluate("workers.length") == 2


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        (lambda route, _: route.fulfill(status=404), "answered 404"),
        (lambda route, _: route.fulfill(body="<p>Welcome", content_type="text/html"), "sent something else"),
        (lambda route, size: route.fulfill(body=bytes(size)), "damaged"),
        (lambda route, _: route.abort(), "no connection"),
    ],
    ids=["missing", "replaced", "damaged", "unreachable"],
)
def test_a_file_that_does_not_arrive_is_named(page, site, built, answer, reason):
    (part,) = built.glob("worker-*.bin")
    page.route(f"**/{part.name}", lambda route: answer(route, part.stat().st_size))
    page.goto(site + link_to(loop_job()))
    assert settled(page) == "failed"
    expect(page.locator(".python-status")).to_contain_text(part.name)
    expect(page.locator(".python-status")).to_contain_text(reason)
    expect(editor(page)).to_contain_text("title Loop")


def test_trying_again_solves_once_the_file_is_there(page, site):
    page.route("**/interpreter-*.bin", lambda route: route.abort())
    page.goto(site + link_to(loop_job()))
    assert settled(page) == "failed"
    page.unroute_all()
    page.get_by_role("button", name="Try again").click()
    expect_loop_solved(page)


def test_a_browser_without_webassembly_is_told_so(page, site):
    page.add_init_script("delete window.WebAssembly")
    page.goto(site)
    assert settled(page) == "failed"
    expect(page.locator(".python-status")).to_contain_text("too old")


@pytest.mark.parametrize(
    ("answer", "reason"), [({"status": 404}, "could not be loaded"), ({"body": "new syntax here"}, "too old")]
)
def test_a_page_whose_script_cannot_run_says_why(browser, site, answer, reason):
    with browser.new_context() as context:  # an uncaught error is the point here
        page = context.new_page()
        page.route("**/main-*.js", lambda route: route.fulfill(**answer))
        page.goto(site)
        assert settled(page) == "failed"
        expect(page.get_by_role("alert")).to_contain_text(reason)


def test_the_page_s_policy_stops_requests_to_other_sites_and_handlers_in_markup(browser, site, tmp_path):
    with browser.new_context() as context, serving(tmp_path) as other:  # refusals are the point here
        page = context.new_page()
        page.route("**/*.bin", lambda route: route.abort())
        page.goto(site)
        attempt = "(address) => fetch(address, { mode: 'no-cors' }).then(() => 'sent', () => 'stopped')"
        assert [page.evaluate(attempt, address) for address in (site, other)] == ["sent", "stopped"]
        page.evaluate("""document.body.innerHTML = '<button onclick="window.ran = true">Run</button>'""")
        page.get_by_role("button").click()
        assert page.evaluate("window.ran") is None
