"""The live views, the working and the exercises as a student meets them: in a small frame."""

import csv
import re

import pytest
from playwright.sync_api import expect

from tests.browser.page_parts import example, tab
from tests.browser.support import downloaded, link_to, loop_job, open_text, serious_findings, settled

FRAMES = ((760, 520), (390, 520))


def embedded(visit, text, view):
    page = visit(link_to(text, view=view, embed="view"), width=760, height=520)
    return page, page.locator(f"[data-view={re.match(r'[a-z]+', view)[0]}]")


def expect_whole(page, *parts):
    for width, height in (*FRAMES, FRAMES[0]):
        page.set_viewport_size({"width": width, "height": height})
        for part in parts:
            expect(part).to_be_in_viewport(ratio=0.99)
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def drag(page, handle, right, down):
    handle.hover()
    box = handle.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2 + right, box["y"] + box["height"] / 2 + down, steps=6)
    page.mouse.up()


def test_molnars_result_appears_as_the_ties_become_equal(visit):
    page, view = embedded(visit, example(47), "control; ties 1")
    expect(view.locator(".sentence")).to_contain_text("The two ways part by")
    ties = view.get_by_role("slider", name="Tie lines")
    expect_whole(
        page, view.locator(".frame.main"), ties, view.locator(".sentence"), view.get_by_text("How it works").first
    )
    ties.press("Home")
    expect(view.locator(".sentence")).to_contain_text("Molnar's result")
    view.get_by_role("button", name="How it works").click()
    expect(view.get_by_text("Where it does not apply.")).to_be_visible()
    assert serious_findings(page) == []


def test_the_traverses_weights_slide_and_are_reset(shared_app):
    open_text(shared_app, example(40))
    view = tab(shared_app, "Traverse")
    slider = view.get_by_role("slider", name="σ of the angles")
    slider.press("Home")
    expect(view.locator(".readout")).to_contain_text("0.2″")
    expect(view.locator("[data-method]")).to_have_count(4)
    view.get_by_role("button", name="Reset").click()
    expect(view.locator(".readout")).to_contain_text("6.0″")
    expect(slider).to_have_value("0")


def test_dragging_the_origins_deflection_raises_the_sum_of_squares(shared_app):
    open_text(shared_app, example(45))
    view = tab(shared_app, "Orientation")
    expect(shared_app.locator(".verdict")).to_contain_text("Oriented on 12 Laplace stations")
    drag(shared_app, view.locator(".handle"), 40, 30)
    expect(view.locator(".sentence")).to_contain_text("above its least")


def test_a_direction_is_dragged_and_a_cloud_is_counted(visit):
    page, view = embedded(visit, example(1), "ellipses")
    repeat = view.get_by_role("button", name="Repeat the survey")
    expect_whole(page, view.locator(".frame.main"), repeat, view.locator(".sentence"))
    before = view.locator(".readout").inner_text()
    drag(page, view.locator(".handle"), 120, -60)
    expect(view.locator(".readout")).not_to_have_text(before, use_inner_text=True)
    page.emulate_media(reduced_motion="reduce")
    repeat.click()
    expect(view.locator("[data-surveys]")).to_have_text("2000")
    assert float(view.locator("[data-standard]").inner_text()) == pytest.approx(39.3, abs=3.5)
    assert float(view.locator("[data-wide]").inner_text()) == pytest.approx(95, abs=1.6)


def test_the_working_lights_the_plan_and_is_copied(shared_app):
    page = shared_app
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    open_text(page, example(1))
    view = tab(page, "Working")
    view.get_by_role("button", name="Step on").click()
    view.locator("[data-matrix=A] tbody td").first.hover()
    expect(page.locator(".working-light :is(path, circle)")).to_have_count(2)
    view.get_by_label("Copy the matrices").select_option("MATLAB")
    expect(page.locator(".toast")).to_contain_text("copied as MATLAB")
    assert "\nQxx = [" in page.evaluate("navigator.clipboard.readText()")
    assert serious_findings(page) == []


def test_a_students_link_checks_the_key_and_tells_its_host(shared_app, visit, site):
    open_text(shared_app, loop_job())
    view = tab(shared_app, "Exercise")
    view.get_by_role("button", name="Make the variants").click()
    expect(view.get_by_role("alert")).to_contain_text("Give the names")
    view.get_by_label("Students").fill("S1\n<b>S2</b>; late")
    view.get_by_role("button", name="Make the variants").click()
    _, first, second = csv.reader(downloaded(shared_app, view.get_by_role("button", name="Save the key")).splitlines())
    assert serious_findings(shared_app) == []

    host = visit.profile().new_page()
    host.goto(site + "notices.txt")
    host.set_content(
        f'<output></output><iframe width="760" height="520" src="{second[-1]}"></iframe>'
        "<script>onmessage = ({ data }) => document.querySelector('output').value = JSON.stringify(data)</script>"
    )
    frame = host.locator("iframe").element_handle().content_frame()
    settled(frame)
    expect(frame.locator(".asks")).to_contain_text("<b>S2</b>; late.")
    expect(frame.locator(".verdict")).to_be_hidden()
    for row, outcome in ((first, '"correct":false'), (second, '"correct":true')):
        for name, height in zip("AB", row[1:], strict=False):
            frame.get_by_label(f"{name} Height").fill(height)
        frame.get_by_role("button", name="Check my answer").click()
        expect(host.locator("output")).to_contain_text(outcome)
    expect(host.locator("output")).to_contain_text('"student":"<b>S2</b>; late"')


def test_the_lessons_exercise_has_the_answer_worked_by_hand(visit, site):
    """In millimetres N = [[1.5, −0.5], [−0.5, 1.25]] and n = [2, 1.25], so dx = 25/13 and 23/13."""
    lesson = visit.profile().new_page()
    lesson.goto(site + "course.html")
    lesson.locator("trigpoint-job").nth(1).scroll_into_view_if_needed()
    frame = lesson.locator("trigpoint-job").nth(1).frame_locator("iframe")
    frame.get_by_label("A Height").fill("101.2019")
    frame.get_by_label("B Height").fill("102.0018")
    expect(frame.locator(".cm-content")).to_be_hidden()
    frame.get_by_role("button", name="Check my answer").click()
    expect(lesson.locator("main > output").first).to_have_text("Done, at attempt 1.")


def test_the_figures_exercise_is_whole_in_a_small_frame(visit):
    page, view = embedded(visit, example(25), "figure T; exercise")
    expect_whole(page, view.locator(".frame.main"), view.get_by_role("button", name="Check my guess"))
    expect(view.get_by_role("button", name="Exercise")).to_be_hidden()
