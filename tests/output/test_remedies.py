"""The edits that the Checks view makes must do to the text what the advice promised."""

import json

import pytest

import trigpoint
from tests.output.jobs import example, result_of
from trigpoint.bridge import checks, remedies, report
from trigpoint.model.faults import JobError
from trigpoint.output.plain import plain

SOUND = example(61).read_text(encoding="utf-8").replace('direction 1"', 'direction 3"')
VECTORS = """
sigma vector 2mm
sigma level 2mm
point A 0 0 fixed
point B 0 200 fixed
point C 200 0 fixed
vector A P 100.001 100
vector B P 100 -100.002
vector C P -100 100.001
vector Mast P 0.002 -200
vector Mast B -100.002 -100
vector Mast C 100 -299.998
level Mast P 1.5
"""


def accepted(text):
    found = json.loads(json.dumps(plain(remedies.search(text))))
    edits = [edit for proposal in found["proposals"] for edit in proposal["choices"][0]["offers"][0]["edits"]]
    return remedies.accept(text, edits, found["stamp"])


def test_accepting_switches_off_that_line_alone():
    text = example(64).read_text(encoding="utf-8")
    assert accepted(text) == text.replace("level Cross Ford", "off level Cross Ford")


@pytest.mark.parametrize("mast", ["point Mast 300 100 88.5 fixed", "point Mast 100 300.5 fixed\nheight Mast 88.5 ±4mm"])
def test_a_wrong_control_point_is_released_in_plan_and_stays_control_in_height(mast):
    result = result_of(accepted(f"{mast}\n{VECTORS}"))
    point = result.points["Mast"]
    assert (point.x, point.y, point.z) == pytest.approx((100, 300, 88.5), abs=0.003)
    assert result.status == "passed"
    assert not any("height" in warning for warning in result.warnings)
    assert all(each.used for each in result.observations)


def test_advice_is_not_applied_to_another_text():
    with pytest.raises(JobError, match="has changed"):
        remedies.accept("\n" + SOUND, [], remedies.stamp_of(SOUND))


def test_adopting_the_weights_leaves_nothing_to_adopt():
    text = example(61).read_text(encoding="utf-8").replace("station N4", 'group "day 2"\nstation N4')
    answer = checks.weights(text)
    assert {factor["group"] for factor in answer.factors} == {"", "day 2"}
    text = remedies.adopt(text, answer.factors, answer.stamp)
    assert result_of(text).sigma_ratio == pytest.approx(1, abs=0.01)
    assert checks.weights(text).factors == []


def test_a_tolerance_is_set_changed_and_removed_and_nonsense_is_refused():
    text = remedies.set_tolerance(SOUND, "relative", "2cm + 50ppm")
    assert checks.tolerance(text).blocks[0]["text"].startswith("Pass")
    text = remedies.set_tolerance(text, "relative", "1mm")
    assert checks.tolerance(text).blocks[0]["text"].startswith("Fail")
    assert remedies.set_tolerance(text, "relative", " ") == SOUND
    with pytest.raises(JobError):
        remedies.set_tolerance(SOUND, "relative", "tight")


def test_a_preview_cuts_long_tables_but_the_file_does_not(monkeypatch):
    monkeypatch.setattr(report, "MOST_ROWS", 20)
    text = f"report full\n{SOUND}"
    short, whole = report.preview(text), report.preview(text, whole=True)
    assert (short.shortened, "the first 20 of 30 rows" in short.html) == (True, True)
    assert (whole.html, whole.shortened) == (report.file(text, html=True), False)


def test_a_job_without_a_network_has_its_methods_report():
    assert "ξ" in report.file(example(45).read_text(encoding="utf-8"), html=False)


def test_the_printed_search_spells_out_the_statements_that_mend_a_scale():
    text = trigpoint.find_blunders(trigpoint.read(example(65))).to_text()
    assert "(scale 0.9996" in text
    assert "(scale unknown)" in text
