"""The Checks and Report views, used as a surveyor would."""

import re

import pytest
from playwright.sync_api import expect

import trigpoint
from tests.browser.support import next_answer, open_text, serious_findings
from tests.output.jobs import HOSTILE, NAMED, example, result_of

BROKEN_WORDS = """(cells) => cells.filter((cell) => {
    const range = new Range();
    range.selectNodeContents(cell);
    return cell.textContent.length < 12 && range.getClientRects().length > 1;
}).map((cell) => cell.textContent)"""
DROP = """(view, [name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    view.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


@pytest.fixture
def page(shared_app):
    return shared_app


def choose(page, number):
    return next_answer(page, lambda: page.get_by_label("Examples").select_option(example(number).name))


def press(page, name):
    page.locator("[data-view=checks]").get_by_role("button", name=name).click()


def editor(page):
    return page.get_by_role("textbox", name="Job text")


def open_checks(page, text):
    state = open_text(page, text)
    page.get_by_role("tab", name="Checks").click()
    return state


def test_a_blunder_is_excluded_only_when_accepted_and_can_be_undone(page):
    choose(page, 64)
    press(page, "Blunders")
    press(page, "Find blunders")
    expect(page.locator(".proposal")).to_contain_text("Cross → Ford")
    expect(editor(page)).not_to_contain_text("off ")
    assert serious_findings(page) == []
    press(page, "Exclude level Cross → Ford")
    expect(editor(page)).to_contain_text("off level Cross Ford")
    expect(page.locator(".verdict")).to_contain_text("Passed")
    expect(page.locator(".checks")).to_contain_text("No blunder stands out")
    page.get_by_role("button", name="Undo").click()
    expect(page.locator(".verdict")).to_contain_text("Failed")
    expect(page.get_by_role("button", name="Find blunders")).to_be_visible()


def test_observations_that_cannot_be_told_apart_are_each_offered(page):
    open_checks(page, "sigma level 1mm\nheight A 0 fixed\nlevel A B 1\nlevel B A -1.1\n" + "level A C 2\n" * 3)
    press(page, "Find blunders")
    expect(page.locator(".proposal")).to_contain_text("cannot be told apart")
    expect(page.locator(".proposal").get_by_role("button", name="Exclude")).to_have_count(2)


def test_the_search_mends_a_job_that_does_not_converge(page):
    corners = {"A": "0 0", "B": "0 100", "C": "100 0", "D": "100 100"}
    text = "".join(f"point {name} {place} fixed\ndistance {name} P 70.711 ±2mm\n" for name, place in corners.items())
    assert open_checks(page, text.replace("70.711", "70711", 1)) == "failed"
    press(page, "Find blunders")
    assert next_answer(page, lambda: press(page, "Exclude distance A → P")) == "solved"


def test_loops_are_judged_and_drawn(page):
    choose(page, 64)
    expect(page.locator(".checks tr.marked td")).to_have_text(
        ["forward and back", "Ford → Cross", "1.60", "+16.4", "5.1", "FAIL"]
    )
    press(page, "Mill → Ford → Cross → Mill")
    expect(page.locator(".checks-overlay path")).to_have_attribute("d", re.compile(r"^M[^L]+(L[^L]+){3}$"))
    page.get_by_label("Tolerance").fill("15mm/√km")
    press(page, "Set")
    expect(page.locator(".checks")).to_contain_text("Pass: all 12")


def test_one_click_adopts_the_suggested_sigmas(page):
    choose(page, 61)
    expect(page.locator(".checks")).to_contain_text("σ too small")
    press(page, "Adopt")
    expect(editor(page)).to_contain_text("rescale direction")
    expect(page.locator(".verdict")).to_contain_text("Passed")
    expect(page.get_by_role("button", name="Adopt")).to_be_disabled()


def test_between_any_two_points_gives_the_command_lines_numbers(page):
    choose(page, 62)
    expect(page.get_by_label("From", exact=True)).to_have_value("NW")
    page.get_by_label("To", exact=True).fill("SE")
    wanted = result_of(example(62).read_text(encoding="utf-8")).between("NW", "SE")
    expect(page.locator(".checks .facts")).to_contain_text(
        f"{wanted.distance:.4f} m, σ {1000 * wanted.sigma_distance:.1f}"
    )
    expect(page.locator(".checks .facts")).to_contain_text(f"Pass: {20 + 0.05 * wanted.distance:.1f} mm is allowed")
    expect(page.locator(".checks-overlay ellipse")).to_have_count(1)
    assert serious_findings(page) == []
    press(page, "Add to the report")
    expect(page.locator(".checks")).to_contain_text("This pair is in the report")


def test_a_plan_improves_as_observations_are_added(page):
    choose(page, 63)
    expect(page.locator(".checks")).to_contain_text("unchecked")
    editor(page).fill(example(63).read_text(encoding="utf-8").replace("# distance", "distance"))
    expect(page.locator(".checks .facts")).to_contain_text(re.compile(r"Unchecked observations\s*none"))
    expect(page.locator(".verdict")).not_to_contain_text("tolerance")


def test_what_was_left_out_is_named_with_its_reason(page):
    open_checks(page, NAMED)
    press(page, "Left out")
    expect(page.locator(".checks .warning")).to_contain_text("<i>loose is left out")
    choose(page, "07")
    page.get_by_role("tab", name="Checks").click()
    press(page, "Left out")
    press(page, "Choose between the solutions")
    expect(page.get_by_role("button", name="Put M at")).to_have_count(2)


def test_the_saved_report_is_the_command_lines_and_names_stay_text(page):
    open_text(page, NAMED)
    page.get_by_role("tab", name="Report").click()
    report = page.frame_locator("iframe[title=Report]")
    expect(report.get_by_role("cell", name=HOSTILE, exact=True).first).to_be_visible()
    expect(report.locator("img, script")).to_have_count(0)
    for button, wanted in (("Save as HTML", result_of(NAMED).to_html()), ("Save as text", result_of(NAMED).to_text())):
        with page.expect_download() as saved:
            page.get_by_role("button", name=button).click()
        assert saved.value.path().read_text(encoding="utf-8") == wanted

    page.evaluate("() => { document.querySelector('iframe').contentWindow.print = () => (window.printed = true) }")
    page.get_by_role("button", name="Print").click()
    assert page.evaluate("window.printed")

    editor(page).fill(NAMED + "distance A")
    expect(page.get_by_role("button", name="Save as HTML")).to_be_disabled()
    expect(page.locator("iframe[title=Report]")).to_have_class("stale")


def test_a_wide_report_fits_the_width_of_a4_and_of_a_phone(browser):
    text = (
        example("03")
        .read_text(encoding="utf-8")
        .replace("S1", "Station_058100003121")
        .replace("D1", "Target_058100000641")
    )
    page = browser.new_page(viewport={"width": 390, "height": 800})
    page.set_content(result_of(text).to_html())
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert serious_findings(page) == []
    page.emulate_media(media="print")
    printable = round((210 - 2 * 15) / 25.4 * 96)
    page.set_viewport_size({"width": printable, "height": 1000})
    reports = [result_of(each) for each in (text, *(example(at).read_text(encoding="utf-8") for at in ("08", 40)))]
    for report in (*reports, trigpoint.compare(trigpoint.read(example(70)))):
        page.set_content(report.to_html())
        assert page.evaluate("document.documentElement.scrollWidth") <= printable
        assert page.locator("td.label").evaluate_all(BROKEN_WORDS) == []
    page.close()


def test_a_forgotten_scale_is_named_shown_on_the_control_and_mended_by_one_click(page):
    choose(page, 65)
    expect(page.locator(".verdict")).to_contain_text("The likely cause is the scale")
    press(page, "Control")
    expect(page.locator(".checks")).to_contain_text("One scale takes up most of the misfit")
    expect(page.locator("g.control-arrows > g")).to_have_count(4)
    assert serious_findings(page) == []
    press(page, "Blunders")
    press(page, "Find blunders")
    press(page, "Set the scale")
    expect(editor(page)).to_contain_text("scale 0.9996")
    expect(page.locator(".verdict")).to_contain_text("Passed")


def test_epochs_are_added_compared_overruled_and_saved(page):
    view = page.locator(".compare")
    choose(page, 70)
    expect(view).to_contain_text("4 of 10 points moved")
    assert serious_findings(page) == []
    view.get_by_role("button", name="Remove The next spring").click()
    expect(view).to_contain_text("3 of 10 points moved")
    first = example(70).read_text(encoding="utf-8").partition("epoch 2")[0].replace("A dam in spring", "Again")
    with page.expect_file_chooser() as chooser:
        view.get_by_role("button", name="Add files").click()
    chooser.value.set_files({"name": "again.trig", "mimeType": "text/plain", "buffer": first.encode()})
    expect(view).to_contain_text("None of 10 points moved")
    view.get_by_text("Stable points, line and limits").click()
    view.get_by_role("textbox", name="Stable points").fill("P1 P2 P4")
    view.get_by_role("button", name="Apply").click()
    expect(view).to_contain_text("P1, P2 and P4. The global test passes")
    with page.expect_download() as saved:
        view.get_by_role("button", name="Save CSV").click()
    assert saved.value.path().read_text(encoding="utf-8-sig").startswith("Point,Result")
    view.evaluate(DROP, ["winter.trig", first])
    epochs = ["A dam in spring", "Autumn", "Again", "winter"]
    expect(view.get_by_role("listitem")).to_contain_text(epochs)

    page.get_by_role("button", name="Share").click()
    link = page.get_by_role("textbox", name="Link").input_value()
    page.keyboard.press("Escape")
    choose(page, 71)
    expect(view).to_contain_text("G3 does not fit")
    page.goto(link)
    expect(view.get_by_role("listitem")).to_contain_text(epochs)
    expect(view).to_contain_text("P1, P2 and P4. The global test passes")


def test_a_comparisons_plan_is_whole_on_the_screen_and_zooms_about_the_pointer(page):
    choose(page, 70)
    plan = page.locator(".compare").get_by_role("application")
    expect(plan.get_by_text("50 m on the ground")).to_be_in_viewport(ratio=1)

    def moved():
        """The centres of the squares, from west to east: C2, C3, C4 and P3."""
        boxes = [square.bounding_box() for square in plan.locator(".marks rect").all()]
        return sorted((box["x"] + box["width"] / 2, box["y"] + box["height"] / 2) for box in boxes)

    c2, c3, *_ = moved()
    page.mouse.dblclick(*c3)
    expect(plan.get_by_text("20 m on the ground")).to_be_visible()
    assert moved()[0] == pytest.approx((2 * c2[0] - c3[0], 2 * c2[1] - c3[1]), abs=2)
    assert moved()[1] == pytest.approx(c3, abs=2)
    plan.press("f")
    expect(plan.get_by_text("50 m on the ground")).to_be_visible()
