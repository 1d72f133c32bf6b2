"""The page on a field laptop's screen, and on a phone."""

import pytest
from playwright.sync_api import expect

from tests.browser.page_parts import begin, click_and_solve, example, points, tab
from tests.browser.support import link_to, next_answer, open_text, saved_text, serious_findings, settled
from tests.field import books

SETUP = "point S 0 0 10 fixed\nazimuth S A 0-00-00\nstation S hi 1.5\n  direction A 0-00-00\n  distance A 50\n"


@pytest.fixture
def page(shared_app):
    shared_app.set_viewport_size({"width": 1366, "height": 768})
    return shared_app


def test_the_verdict_the_rows_and_their_buttons_are_whole_even_beside_the_forms(page):
    loose = "".join(f"distance N1 Loose{at} 50\n" for at in range(5))
    begin(page, example(1).replace("608.749", "608.849").replace(" fixed", "") + loose)
    expect(page.locator(".verdict")).to_contain_text("5 points left out")
    assert page.locator(".verdict .words").evaluate("(words) => words.scrollHeight <= words.clientHeight + 2")
    whole = page.get_by_role("button", name="The whole verdict")
    expect(whole).to_be_hidden()
    page.set_viewport_size({"width": 390, "height": 768})
    whole.click()
    assert page.locator(".verdict .words").evaluate("(words) => words.scrollHeight <= words.clientHeight + 2")
    page.set_viewport_size({"width": 1366, "height": 768})
    tab(page, "Forms")
    for name, verb in (("Points", "Fix"), ("Observations", "Exclude")):
        buttons = tab(page, name).get_by_role("button", name=verb)
        for row in range(8):
            expect(buttons.nth(row)).to_be_in_viewport(ratio=1)


def test_long_descriptions_leave_every_figure_of_a_grid_job_in_sight(page):
    described = example(8) + 'point T1 description "Iron pin with a cap, 2 m north of the gate"\n'
    begin(page, described)
    scroller = tab(page, "Points").locator(".table-scroller")
    expect(scroller.get_by_title("Iron pin with a cap")).to_be_visible()
    assert scroller.evaluate("(table) => table.scrollWidth - table.clientWidth") == 0


def test_an_imports_details_leave_the_plan_its_room(page):
    open_text(page, books.gsi(), "site.gsi")
    plan = page.get_by_role("application").bounding_box()
    page.get_by_role("button", name="Details and choices").click()
    assert page.get_by_role("application").bounding_box() == plan
    assert plan["height"] > 300


def test_only_the_views_that_suit_a_job_have_tabs_and_the_rest_are_at_hand(page):
    tabs = page.get_by_role("tablist", name="Views").get_by_role("tab")
    begin(page, example(1))
    expect(tabs).to_have_text(["Plan", "Report"])
    expect(tab(page, "Traverse")).to_be_visible()
    begin(page, example(21).replace("# view:", "#"))
    expect(tabs).to_have_text(["Plan", "Error figure", "Report"])


def test_the_legend_lists_what_is_drawn_and_descriptions_are_shown_and_found(page):
    begin(page, example(1) + 'point N2 description "Iron <b>pin"\n')
    legend = page.get_by_role("list", name="Legend").get_by_role("listitem")
    expect(legend).to_have_text(["control", "new point", "error ellipse"])
    page.get_by_role("button", name="Layers").click()
    page.get_by_label("Descriptions").check()
    page.keyboard.press("Escape")
    expect(page.locator("svg.plan text", has_text="N2 Iron <b>pin")).to_be_visible()
    page.get_by_label("Filter points").fill("iron")
    assert {name: row["Description"] for name, row in points(page).items()} == {"N2": "Iron <b>pin"}


def test_an_instruments_sigmas_reach_the_next_job_in_one_click(page):
    begin(page, 'sigma direction 1"\nsigma distance 1mm + 1.5ppm\n')
    forms = tab(page, "Forms")
    forms.get_by_text("Standard deviations").click()
    forms.get_by_label("Name of the instrument").fill("TS16")
    forms.get_by_role("button", name="Keep these sigmas").click()
    expect(page.locator(".toast")).to_contain_text("TS16 is kept")
    open_text(page, books.gsi(), "site.gsi")
    click_and_solve(page, "Use TS16")
    assert {'sigma direction 1"', "sigma distance 1mm + 1.5ppm"} <= {
        " ".join(line.split()) for line in saved_text(page).splitlines()
    }


def test_help_opens_the_manual_and_follows_its_links(page):
    page.get_by_role("button", name="Help").click()
    dialog = page.get_by_role("dialog", name="Help")
    dialog.get_by_role("button", name="The page", exact=True).click()
    expect(dialog.get_by_role("heading", name="The verdict")).to_be_visible()
    assert serious_findings(page) == []
    dialog.get_by_role("link", name="Hosting").first.click()
    expect(dialog.get_by_role("heading", level=1)).to_contain_text("Hosting")
    assert "#" not in page.url
    page.keyboard.press("Escape")


def test_a_phone_takes_a_sight_on_one_row_from_its_keypad_and_keeps_what_is_half_typed(visit):
    page = visit(link_to(SETUP), width=390, height=780, touch=True, is_mobile=True)
    forms = tab(page, "Forms")
    keys = page.get_by_role("group", name="More keys")

    def key(field, *presses):
        forms.get_by_label(field, exact=True).tap()
        for each in presses:
            keys.get_by_role("button", name=each).tap() if each[0].isalpha() else page.keyboard.type(each)

    forms.get_by_label("Target of new sight").fill("B")
    key("Direction of new sight", "90", "Separate", "00", "Separate", "00")
    key("Slope of new sight", "100")
    key("Zenith of new sight", "90", "Separate", "00", "Separate", "00")
    assert next_answer(page, forms.get_by_role("button", name="Add sight").tap) == "solved"
    assert (points(page)["B"]["East m"], points(page)["B"]["Height m"]) == ("100.0000", "11.5000")
    fields = forms.locator("table input:visible").evaluate_all(
        "(all) => all.map((each) => [each.getBoundingClientRect().toJSON(), getComputedStyle(each).fontSize])"
    )
    assert all(box["height"] >= 44 and box["right"] <= 390 and size == "16px" for box, size in fields)
    expect(forms.get_by_label("North, line 1")).to_have_attribute("inputmode", "decimal")

    forms.get_by_label("Target of new sight").fill("C")
    key("Height, line 1", "Change the sign")
    page.reload()
    settled(page)
    expect(page.get_by_label("Target of new sight")).to_have_value("C")
    expect(page.locator("[data-view=points] tr", has_text="-8.5000")).to_be_attached()
