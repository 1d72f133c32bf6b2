"""The forms that are more than a row for each statement."""

import numpy as np
import pytest

from trigpoint.bridge import editor, forms, grids, report, session
from trigpoint.model.faults import JobError
from trigpoint.model.kinds import FAMILIES, SIGHT_KINDS, Kind

SETUP = """station S hi 1.5
  direction A 0-00-00 ±2"
  slope A 10 ht 1.3  # prism
  zenith A 90-00-00 ht 1.3
  direction A 0-00-02
  distance B 20
"""


def shots(text):
    return [row.cells for row in forms.read(text, {}).sheets["shots"].rows]


def test_every_kind_is_offered_by_the_editor_and_the_forms():
    reading, names = forms.read("", {}), {word.word: word.names for word in editor.keywords()}
    assert reading.layouts["sights"].keywords == tuple(SIGHT_KINDS)
    assert {f"sigma {family}" for family in FAMILIES} <= {setting.key for setting in reading.weights}
    assert all(names[kind.about.keyword][1] == len(kind.about.points) for kind in Kind)


def test_one_pointing_is_one_row_and_a_second_round_another():
    assert shots(SETUP) == [
        {"to": "A", "direction": "0-00-00", "slope": "10", "zenith": "90-00-00", "ht": "1.3"},
        {"to": "A", "direction": "0-00-02"},
        {"to": "B", "distance": "20"},
    ]


@pytest.mark.parametrize("second", ["zenith A 90-00-00 ht 2", "zenith A 90-00-00", "off zenith A 90-00-00 ht 1.3"])
def test_readings_that_differ_in_more_than_their_value_keep_their_own_rows(second):
    assert len(shots(f"station S\nslope A 10 ht 1.3\n{second}\n")) == 2


def test_a_set_up_with_another_kind_is_not_shown_as_shots():
    assert forms.read(SETUP + "  angle A B 1-00-00\n", {}).shots is None


def test_a_shot_is_changed_cell_by_cell_and_keeps_its_sigmas_and_comments():
    text = forms.change_shot(SETUP, 2, {"ht": "1.8"})
    text = forms.change_shot(text, 2, {"to": "Old mill"})
    assert shots(text)[0] == shots(SETUP)[0] | {"to": "Old mill", "ht": "1.8"}
    assert ('±2"' in text, "# prism" in text) == (True, True)
    assert "zenith" not in forms.change_shot(SETUP, 2, {"zenith": ""})
    assert shots(forms.change_shot(SETUP, 6, {"direction": "45-00-00"}))[-1]["direction"] == "45-00-00"
    assert shots(forms.remove_shot(SETUP, 2)) == shots(SETUP)[1:]


def test_a_new_shot_is_written_as_its_readings():
    cells = {"to": "C", "direction": "1-02-03", "slope": "30", "zenith": "89-00-00", "distance": "", "ht": "2"}
    added = forms.add(SETUP, "shots", "shot", cells, line=1).removeprefix(SETUP)
    assert added == "  direction C  1-02-03\n  slope C  30  ht 2\n  zenith C  89-00-00  ht 2\n"


@pytest.mark.parametrize("cells", [{"to": "C"}, {"to": "C", "distance": "5", "ht": "2"}, {"to": "", "slope": "5"}])
def test_a_shot_that_would_lose_a_cell_is_refused(cells):
    with pytest.raises(JobError):
        forms.add(SETUP, "shots", "shot", cells, line=1)


def test_the_forms_keep_findings_and_read_back_every_setting():
    text = 'finding doubt a "B?" B\n  remedy "Join" same for A B\naccept b\nlevel A B 1\n'
    stated = {"sigma centring": "1mm", "sigma centring height": "2mm", "about client": "Mill & Co", "title": "unknown"}
    for key, value in stated.items():
        text = forms.setting(text, key, value)
    text = forms.add(text, "points", "point", {"name": "A", "z": "1", "role": "fixed", "description": "Iron pin"})
    assert stated.items() <= forms.read(text, {}).settings.items()
    job = session.job_of(text)
    assert ([offer.label for offer in job.findings[0].remedies], job.settings.accepted) == (["Join"], (("b",),))
    assert job.descriptions == {"A": "Iron pin"}


def test_an_instruments_sigmas_carry_to_a_job_in_other_units():
    kept = forms.sigmas("angles gon\nsigma direction 10cc\nsigma distance 1mm + 1.5ppm\nsigma centring 0.5mm\n")
    other = "lengths ft\nsigma slope 9mm\nsigma centring target 9mm\nsigma level 1mm\n"
    job = session.job_of(forms.instrument(other, "TS 16", kept))
    sigmas = job.groups[0].sigmas
    assert sigmas.keys() == {"direction", "distance", "centring", "level"}
    assert sigmas["distance"].at(1000.0) == pytest.approx(0.0025)
    assert job.settings.about == (("instrument", "TS 16"),)


GRID = "crs EPSG:3765\ngeoid 45\ngeographic A 45.8 16 165 fixed\n"
BASELINE = {"from": "A", "to": "B", "x": "-30", "y": "100", "z": "5", "sigma": "", "unit": "mm"}


def baselines(text):
    return forms.read(text, {}).sheets["baselines"].rows


def test_the_forms_of_a_grid_are_offered_only_to_a_job_on_one():
    assert [bool(forms.read(text, {}).layouts["baselines"].title) for text in ("level A B 1", GRID)] == [False, True]
    assert forms.read(GRID, {}).grid == "HTRS96 / Croatia TM"


def test_a_baseline_is_entered_changed_and_removed_with_its_covariance():
    text = forms.add(GRID, "baselines", "baseline", BASELINE | {"covariance": "9, 1, -2, 4.0, 0.5, 16"})
    (block,) = session.job_of(text).correlations
    assert 1e6 * block.covariance == pytest.approx(np.array([[9, 1, -2], [1, 4, 0.5], [-2, 0.5, 16]]))
    text = forms.add(text, "baselines", "baseline", BASELINE | {"to": "C", "covariance": ""})
    first, second = baselines(text)
    changed = forms.change(forms.change(text, first.line, {"x": "-31"}), first.line, {"unit": "cm"})
    job = session.job_of(changed)
    assert (job.observations.value[0], job.correlations[0].covariance[0, 0]) == pytest.approx((-31, 9e-4))
    assert len(session.job_of(forms.change(text, second.line, {"covariance": "1 0 0 1 0 1"})).correlations) == 2
    assert not session.job_of(forms.change(text, first.line, {"covariance": ""})).correlations
    left = forms.remove(text, first.line)
    assert [row.cells["to"] for row in baselines(left)] == ["C"]
    assert "covariance" not in left


@pytest.mark.parametrize("cells", [{"covariance": "9 1 4"}, {"covariance": "1 0 0 1 0 1", "sigma": "5mm"}])
def test_a_covariance_that_cannot_be_meant_is_refused(cells):
    with pytest.raises(JobError):
        forms.add(GRID, "baselines", "baseline", BASELINE | cells)


@pytest.mark.parametrize("text", ["geographic A 45.8 16 165 fixed\n", "crs 99\npoint A 5073000 461000 fixed\n"])
def test_a_job_that_lacks_its_grid_is_offered_those_that_hold_it(text):
    assert any(match.code == 3765 and match.holds for match in grids.find(text, "croatia")[:3])
    assert session.job_of(grids.choose(text + "scale 0.9999\n", 3765)).settings.reductions.crs.code == 3765


def test_the_reports_sections_are_kept_with_the_job():
    text = "height A 1 fixed\nlevel A B 1\nlevel B A -1.001\n"
    names = [extra.name for extra in report.preview(text).extras]
    some = report.choose(text, ["residuals"])
    assert [extra.name for extra in report.preview(some).extras if extra.chosen] == ["residuals"]
    assert ("report full" in report.choose(some, names), report.choose(some, [])) == (True, text)


def test_an_instrument_settles_assumed_sigmas_only_if_it_has_them_all():
    text = 'finding note sigmas-assumed "Assumed"\n  remedy "Keep" keep level 1mm distance 2mm\nsigma level 1mm\n'
    assert "Assumed" in forms.instrument(text, "DNA", {"sigma level": "1mm"})
    assert "Assumed" not in forms.instrument(text, "DNA", {"sigma level": "1mm", "sigma distance": "2mm"})
