"""Findings in the page: ranked, grouped, remedied and accepted."""

import pytest
from playwright.sync_api import expect

from tests.bridge.test_findings import FOUND, LOOP
from tests.browser.page_parts import begin, click_and_solve, points, tab
from tests.browser.support import next_answer, saved_text, serious_findings

SOUND = "sigma level 1mm\nheight A 10 fixed\nlevel A B 1.001\nlevel B A -1\n"


@pytest.fixture
def page(shared_app):
    return shared_app


def test_a_group_is_shown_once_leads_to_its_places_and_is_remedied_in_one_click(page):
    begin(page, FOUND + LOOP)
    panel = page.get_by_role("tabpanel", name="Summary")
    expect(panel.locator(".rank").first).to_have_text("doubt")
    for hidden in ("C2 may be C", "Read 3 lines"):
        expect(panel.get_by_text(hidden)).to_be_hidden()
    expect(page.locator(".line-record")).to_have_count(6)
    expect(page.locator(".line-record .cm-lintRange")).to_have_count(0)
    assert serious_findings(page) == []
    expect(panel.get_by_role("button", name="Line 3")).to_have_count(0)
    panel.get_by_role("button", name="Show B2").click()
    expect(page.locator(".inspector h2")).to_have_text("B2")
    click_and_solve(page, "Join B2, and likewise for the other 1")
    assert set(points(page)) == {"A", "B", "C"}
    click_and_solve(page, "Undo")
    assert saved_text(page) == FOUND + LOOP


def test_the_verdict_is_green_only_while_no_doubt_is_open(page):
    text = 'finding doubt record-skipped "A record was skipped" B\n' + SOUND
    begin(page, text)
    expect(page.locator(".verdict")).to_have_attribute("data-status", "doubtful")
    click_and_solve(page, "Accept")
    expect(page.locator(".verdict")).to_have_attribute("data-status", "passed")
    click_and_solve(page, "Reopen")
    expect(page.locator(".verdict")).to_have_attribute("data-status", "doubtful")
    assert saved_text(page) == text


def test_a_remedy_is_never_applied_to_a_text_typed_since(page):
    begin(page, FOUND + LOOP)
    button = tab(page, "Summary").get_by_role("button", name="Join B2", exact=True)
    # In one go, so that Python has not seen the new text.
    both = """(button) => {
        document.querySelector(".cm-content").focus();
        document.execCommand("insertText", false, "# typed ");
        queueMicrotask(() => button.click());
    }"""
    next_answer(page, lambda: button.evaluate(both))
    assert "\nsame" not in saved_text(page)
