"""The page with hostile names, large jobs, small screens and assistive technology."""

import pytest
from playwright.sync_api import expect

from tests.browser.page_parts import begin, centres, click_and_solve, example, find, points, tab
from tests.browser.support import editor, next_answer, serious_findings

HOSTILE = "<img src=x onerror=f()>"


def grid(side):
    """Points 100 m apart, tied by exact vectors to the next on the right and above."""
    cells = [(row, column) for row in range(side) for column in range(side)]
    lines = ["sigma vector 3mm", "precision a-priori", "point 0/0 0 0 fixed"]
    lines += [f"vector {row}/{column} {row + 1}/{column} 100 0" for row, column in cells if row + 1 < side]
    lines += [f"vector {row}/{column} {row}/{column + 1} 0 100" for row, column in cells if column + 1 < side]
    return "\n".join(lines)


def visit_every_tab(page, look):
    names = page.locator("[role=tab], .more option:not([hidden])").all_text_contents()
    for name in [each.rstrip("0123456789") for each in names]:
        tab(page, "Plan")
        tab(page, name)
        expect(page.locator(".panel:not([hidden]) [aria-busy=true]")).to_have_count(0)
        look(name)


def test_hostile_names_and_titles_stay_text(shared_app):
    page = shared_app
    begin(page, example(1).replace("N2", f'"{HOSTILE}"').replace("Control for a valley road", HOSTILE))
    find(page, HOSTILE)
    assert page.title().startswith(HOSTILE)
    expect(page.locator(".inspector h2")).to_have_text(HOSTILE)
    expect(page.locator("svg.plan text", has_text=HOSTILE)).to_be_visible()
    assert HOSTILE in points(page)
    expect(tab(page, "Forms").get_by_label("Title")).to_have_value(HOSTILE)
    visit_every_tab(page, lambda _: expect(page.locator("img[src=x]")).to_have_count(0))
    assert begin(page, f'point A 1 2\n"{HOSTILE}" 1 2\n') == "failed"
    page.get_by_role("button", name="Open as a new job").click()
    expect(page.get_by_role("table", name="Preview")).to_contain_text(HOSTILE)
    expect(page.locator("img[src=x]")).to_have_count(0)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing_serious(shared_app, scheme):
    page = shared_app
    page.emulate_media(color_scheme=scheme)
    begin(page, example(1).replace("608.749", "608.849") + "distance N1 L 50\noff distance N1 N4 560\n")
    find(page, "N1")
    assert serious_findings(page) == []
    tab(page, "Points")
    expect(tab(page, "Forms").get_by_label("Title")).to_be_visible()
    assert serious_findings(page) == []
    tab(page, "Text")
    tab(page, "Observations")
    next_answer(page, lambda: editor(page).fill("levle A B 1"))
    assert serious_findings(page) == []


def test_a_phone_never_scrolls_sideways_and_works_the_plan_by_touch(visit):
    page = visit(width=390, height=780, touch=True)
    (x, y), *_ = centres(page, "ellipse")
    page.touchscreen.tap(x + 6, y - 6)
    expect(page.locator(".inspector h2")).to_have_text("N2")
    fingers = page.context.new_cdp_session(page)
    for kind, apart in (("touchStart", 30), ("touchMove", 45), ("touchMove", 60), ("touchEnd", None)):
        touches = [{"x": x + side * apart, "y": y, "id": side + 1} for side in (-1, 1)] if apart else []
        fingers.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})
    expect(page.locator(".scale.ground")).to_contain_text("200 m")

    def fits(name):
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, name
        chosen = page.get_by_role("tab", name=name, exact=True).bounding_box()
        assert 0 <= chosen["x"] <= 390 - chosen["width"], name

    visit_every_tab(page, fits)
    page.locator(".input").scroll_into_view_if_needed()
    expect(page.locator(".verdict")).to_be_in_viewport()
    tab(page, "Text")
    click_and_solve(page, "New")
    page.evaluate("scrollTo(0, 0)")
    expect(page.locator(".input")).to_be_in_viewport(ratio=0.5)
    next_answer(page, lambda: page.keyboard.insert_text("height A 1 fixed\nlevel A B 1"))
    expect(page.locator(".input")).to_be_in_viewport(ratio=0.5)
    next_answer(page, lambda: page.get_by_label("Examples").select_option("43-control-with-errors.trig"))
    view = page.get_by_role("tabpanel", name="Heights")
    expect(view.locator(".readout")).to_contain_text("Rigorous")
    page.evaluate("scrollTo(0, document.querySelector('.bar').offsetHeight)")
    for picture in ("main", "side"):
        expect(view.locator(f".frame.{picture}")).to_be_in_viewport(ratio=0.9)


def test_a_large_job_can_be_cancelled_and_draws_only_what_can_be_seen(shared_app):
    page = shared_app
    page.locator("input[type=file]").first.set_input_files(
        {"name": "grid.trig", "mimeType": "text/plain", "buffer": grid(100).encode()}
    )
    expect(editor(page)).to_contain_text("point 0/0")
    expect(page.get_by_role("progressbar")).to_be_visible()
    click_and_solve(page, "Cancel")
    expect(page.locator(".verdict")).to_contain_text("Cancelled")
    assert click_and_solve(page, "Adjust again") == "solved"

    assert 0 < page.locator("svg.plan *").count() < 2000
    find(page, "57/31")
    expect(page.locator("svg.plan text", has_text="57/32")).to_be_visible()
    expect(page.locator("[data-view=points] tr[aria-current]")).to_contain_text("5700.0000")
    rows = tab(page, "Observations")
    rows.get_by_role("group", name="Table of observations").press("End")
    expect(rows.locator("tbody tr").last).to_have_attribute("aria-rowindex", str(4 * 99 * 100 + 1))
    assert rows.locator("tbody tr").count() < 30
