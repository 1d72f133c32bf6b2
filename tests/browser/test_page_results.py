"""The plan and the tables, and the clicks that join them to the text."""

import math
import re

import pytest
from playwright.sync_api import expect

from tests.browser.page_parts import begin, centres, click_and_solve, example, find, points, tab, table
from tests.browser.support import next_answer, saved_text

BLUNDERED = example(1).replace("608.749", "608.849")
BASE = "sigma distance 2mm\npoint A 0 0 fixed\npoint B 0 800 fixed\n"


@pytest.fixture
def page(shared_app):
    return shared_app


def layer(page, title, shown=True):
    page.get_by_role("button", name="Layers").click()
    page.get_by_label(title).set_checked(shown)
    page.keyboard.press("Escape")


def radius(page, at=0):
    return float(page.locator("svg.plan .ellipses ellipse").nth(at).get_attribute("rx"))


def test_a_selection_shows_in_plan_table_and_editor(page):
    begin(page, example(1))
    current_line, card = page.locator(".cm-activeLine"), page.locator(".inspector h2")
    page.mouse.click(*centres(page, "ellipse")[0])
    expect(card).to_have_text("N2")
    expect(page.locator("[data-view=points] tr[aria-current] td").first).to_have_text("N2")
    expect(current_line).to_contain_text("N2")

    tab(page, "Observations").get_by_role("cell", name="591.5820").click()
    expect(card).to_have_text("Distance Beacon → N1")
    expect(current_line).to_contain_text("591.582")

    page.locator(".cm-line", has_text="722.619").click()
    expect(card).to_have_text("Distance N1 → N3")
    expect(page.locator("[data-view=observations] tr[aria-current]")).to_contain_text("722.6190")


def test_a_suspect_is_excluded_by_a_click_and_brought_back_by_undo(page):
    begin(page, BLUNDERED)
    expect(page.locator(".verdict")).to_contain_text("Failed")
    (x, y), (far_x, far_y) = centres(page, "ellipse")[:2]
    middle = (x + far_x) / 2, (y + far_y) / 2
    assert min(math.dist(middle, flag) for flag in centres(page, ".flags circle")) < 1
    page.mouse.click(*middle)
    click_and_solve(page, "Exclude distance N1 → N2")
    expect(page.locator(".verdict")).to_contain_text("Passed. 16 degrees")
    assert "off distance  N2" in saved_text(page)
    assert centres(page, ".flags circle") == []
    assert centres(page, "ellipse")[0] == pytest.approx([x, y], abs=0.2)

    next_answer(page, lambda: page.keyboard.press("Control+z"))
    assert saved_text(page) == BLUNDERED


def test_points_are_fixed_and_freed_by_a_click(page):
    begin(page, example(1))
    before = points(page)
    click_and_solve(page, "Free Mill")
    assert points(page)["Mill"]["Role"] == "new"
    click_and_solve(page, "Fix Mill")
    assert points(page) == before
    click_and_solve(page, "Fix N2")
    after = points(page)["N2"]
    assert (after["Note"], after["North m"]) == ("fixed", before["N2"]["North m"])


def test_tables_sort_filter_explain_and_copy(page):
    begin(page, BLUNDERED.replace("Quarry", "=1+1"))
    panel = tab(page, "Observations")
    panel.get_by_role("button", name="Standardized").click()
    sizes = [abs(float(row["Standardized"])) for row in table(page, "Observations")]
    assert sizes == sorted(sizes, reverse=True)
    page.get_by_role("button", name="Columns").click()
    page.get_by_label("Reliability").check()
    expect(page.locator(".glossary:visible")).to_contain_text("Redundancy")
    assert float(table(page, "Observations")[0]["Likely error"].removesuffix("mm")) == pytest.approx(100, abs=15)
    page.get_by_role("button", name="Columns").click()
    page.get_by_label("Reliability").uncheck()
    page.keyboard.press("Escape")

    page.get_by_label("Filter observations").fill("=1+1 distance")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.get_by_role("button", name="Copy").click()
    expect(page.locator(".toast")).to_contain_text("Copied 1 observation")
    heading, row = (line.split("\t") for line in page.evaluate("navigator.clipboard.readText()").splitlines())
    assert len(heading) == len(row)
    assert row[1:4] == ["distance", "N3", "'=1+1"]


def test_copied_cells_state_whether_they_are_text_or_numbers(page):
    begin(page, BASE + 'azimuth A 007 10-11-12\ndistance A 007 12.5\nazimuth A "<b>" 0-00-00\ndistance A "<b>" 9\n')
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    tab(page, "Observations")
    page.get_by_role("button", name="Copy").click()
    expect(page.locator(".toast")).to_contain_text("Copied 4 observations")
    types = page.evaluate(
        """async () => {
            const [item] = await navigator.clipboard.read();
            const markup = await (await item.getType("text/html")).text();
            const cells = [...new DOMParser().parseFromString(markup, "text/html").querySelectorAll("td")];
            return Object.fromEntries(cells.map((cell) => [cell.textContent, cell.getAttribute("sdval") ?? "text"]));
        }"""
    )
    assert [types[cell] for cell in ("007", "10-11-12.0", "<b>", "12.5000")] == ["text", "text", "text", "12.5000"]


def test_the_key_for_printing_prints_the_report(page):
    begin(page, example(1))
    page.evaluate(
        """document.addEventListener("load", ({ target: { contentWindow: frame } }) => {
            frame.print = () => (document.body.dataset.printed = frame.document.body.textContent);
        }, { capture: true, once: true })"""
    )
    page.keyboard.press("ControlOrMeta+p")
    expect(page.locator("body")).to_have_attribute("data-printed", re.compile("Control for a valley road.*N5", re.S))


def test_no_name_stands_nearer_to_another_point_than_to_its_own(page):
    begin(page, example(80))
    boxes = page.locator("svg.plan .labels text").evaluate_all(
        "(labels) => labels.map((label) => [label.textContent, label.getBoundingClientRect().toJSON()])"
    )
    places = {name: find(page, name) for name, _ in boxes}
    assert len(places) == 10
    for name, box in boxes:
        away = {
            other: math.hypot(max(box["left"] - x, 0, x - box["right"]), max(box["top"] - y, 0, y - box["bottom"]))
            for other, (x, y) in places.items()
        }
        assert min(away, key=away.get) == name


def test_the_plan_says_what_it_cannot_draw_and_gives_large_errors_in_metres(page):
    polar = "point P 400 400\ndistance A P 565.685 ±9m\ndistance B P 565.685 ±9m\n"
    begin(page, BASE + polar + "height BM 10 fixed\nlevel BM L 1 ±1mm\n")
    expect(page.locator(".remark")).to_have_text("Not drawn: 2 points with no place in plan")
    expect(page.locator(".scale.error")).to_contain_text("0 m errors")


def test_an_ellipse_is_drawn_at_its_bearing_and_to_its_scale_bar(page):
    """Two distances at right angles, of 2 and 10 mm, give an ellipse of those axes, long from north-west."""
    begin(page, BASE + "point P 400 400\ndistance A P 565.685\ndistance B P 565.685 ±10mm\n")
    ellipse, bar = page.locator("svg.plan ellipse"), page.locator(".scale.error")
    millimetre = bar.locator("path").evaluate("(path) => path.getBBox().width") / float(bar.text_content().split()[0])
    assert [float(ellipse.get_attribute(axis)) / millimetre for axis in ("rx", "ry")] == pytest.approx(
        [10, 2], rel=0.01
    )
    right, down = ellipse.evaluate("(mark) => [mark.getScreenCTM().a, mark.getScreenCTM().b]")
    assert down / right == pytest.approx(1, abs=0.01)

    standard = radius(page)
    page.get_by_label("Ellipses and bars show").select_option("confidence")
    assert radius(page) / standard == pytest.approx(math.sqrt(-2 * math.log(0.05)), rel=0.01)
    page.get_by_label("Ellipses and bars show").select_option("standard")
    page.get_by_role("button", name="Layers").click()
    page.get_by_label("Size of ellipses").fill("1")
    page.keyboard.press("Escape")
    assert radius(page) / standard == pytest.approx(2, rel=0.01)


def test_the_plan_moves_by_mouse_and_keyboard(page):
    begin(page, example(1))
    fitted = centres(page, "ellipse")
    x, y = fitted[0]
    page.mouse.move(x, y + 40)
    page.mouse.down()
    page.mouse.move(x + 30, y + 60, steps=3)
    page.mouse.up()
    page.keyboard.press("ArrowLeft")
    page.get_by_role("application").press("n")
    expect(page.locator(".inspector h2")).to_have_text("Beacon")
    assert centres(page, "ellipse")[0] == pytest.approx([x + 90, y + 20], abs=1)
    page.keyboard.press("f")
    page.keyboard.press("Escape")
    assert centres(page, "ellipse") == fitted


def test_levelling_gets_a_diagram_with_error_bars(page):
    begin(page, example(2))
    expect(page.get_by_text("Diagram, not to scale")).to_be_visible()
    expect(page.locator("svg.plan .labels text")).to_have_count(7)
    assert page.locator("svg.plan .bars").get_attribute("d").count("M") == 5


def test_relative_ellipses_are_drawn_for_named_pairs_and_on_request(page):
    begin(page, example(1) + "between N1 N5\n")
    assert len(centres(page, ".relative ellipse")) == 1
    layer(page, "Relative ellipses")
    assert len(centres(page, ".relative ellipse")) > 10
    layer(page, "Relative ellipses", shown=False)


def test_a_loose_point_is_explained_and_a_mirror_solution_is_chosen_by_a_click(page):
    begin(page, BASE + "distance A M 500\ndistance B M 500\nazimuth A C 0-00-00\ndistance A C 99\ndistance C L 50\n")
    page.locator(".finding", has_text="Point L").get_by_role("button", name="Line").click()
    expect(page.locator(".cm-activeLine")).to_contain_text("distance C L 50")
    assert page.locator("svg.plan .motions path").first.get_attribute("d")
    southern = max(centres(page, ".alternatives circle"), key=lambda place: place[1])
    next_answer(page, lambda: page.mouse.click(*southern))
    found = points(page)
    assert (found["M"]["North m"], found["M"]["East m"], found["L"]["Note"]) == ("-300.0000", "400.0000", "left out")


def test_mirror_solutions_are_offered_even_where_nothing_else_can_be_adjusted(page):
    assert begin(page, BASE + "distance A M 500\ndistance B M 500\n") == "failed"
    offers = page.locator(".finding button.action", has_text="400.000")
    expect(offers).to_have_count(2)
    assert next_answer(page, offers.filter(has_text="(300.000").click) == "solved"
    assert points(page)["M"]["North m"] == "300.0000"


def test_ellipses_follow_a_planned_point_while_it_is_dragged(page):
    text = BASE + "point P 400 400\npoint Q -300 400\n" + "".join(f"distance {a} {b} ?\n" for a in "AB" for b in "PQ")
    begin(page, text)
    x, y = find(page, "P")
    base = y + (find(page, "Q")[1] - y) * 4 / 7
    before = radius(page)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x, (y + base) / 2, steps=4)
    # Halfway to the base, the distances meet at 127°: the long axis is 2 mm / (√2 sin 26.6°), against 2 mm before.
    pixels = "|".join(str(round(1.58 * before) + off) for off in (-2, -1, 0, 1))
    expect(page.locator("svg.plan .ellipses ellipse").first).to_have_attribute("rx", re.compile(rf"^({pixels})\."))
    next_answer(page, page.mouse.up)
    moved = points(page)["P"]
    assert (float(moved["North m"]), float(moved["Major mm"])) == pytest.approx((200, 3.16), rel=0.03)
    click_and_solve(page, "Undo")
    assert saved_text(page) == text


def test_side_shots_are_mere_dots_until_asked_for(page):
    shots = "".join(f"direction s{at} {10 + 8 * at}-00-00\ndistance s{at} 90\n" for at in range(40))
    begin(page, example(1) + "station N1\ndirection N2 0-00-00\n" + shots)
    assert len(centres(page, ".ellipses ellipse")) == 5
    layer(page, "Side shots in full")
    assert len(centres(page, ".ellipses ellipse")) == 45
    assert points(page)["s7"]["Role"] == "side shot"
