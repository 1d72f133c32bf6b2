"""Findings as the page lists them, and what their buttons do."""

import pytest

from trigpoint.bridge import findings, job, session

LOOP = "sigma level 1mm\nheight A 10 fixed\nlevel A B 1.001\nlevel B2 C 1\nlevel C2 A -2\nlevel A B 1\nlevel A C 2\n"
FOUND = """finding note record-read "Read 3 lines"
finding warning sigma-assumed "A sigma was assumed"
finding doubt maybe-same "B2 may be B" B2
  remedy "Join B2" same for B B2
finding doubt maybe-same "C2 may be C" C2
  remedy "Join C2" same for C C2
"""


def groups(text):
    return {(group.code, group.accepted): group for group in job.solve(text).findings}


def test_findings_come_ranked_and_in_groups():
    found = job.solve(FOUND + LOOP).findings
    assert (found[0].code, [each.line for each in found[0].listed]) == ("maybe-same", [3, 5])
    ranks = [["doubt", "warning", "note"].index(group.severity) for group in found]
    assert ranks == sorted(ranks)
    assert set(ranks) == {0, 1, 2}


def test_one_remedy_or_all_of_a_group_are_applied():
    text = FOUND + LOOP
    group = groups(text)["maybe-same", False]
    one = findings.remedy(text, [(group.listed[1].index, 0)])
    assert set(session.job_of(one).points.names) == {"A", "B", "B2", "C"}
    (offer,) = group.offers
    both = findings.remedy(text, offer.chosen)
    assert session.job_of(both).points.names == ("A", "B", "C")
    assert "maybe-same" not in both


def test_an_edit_that_two_findings_ask_for_is_made_once():
    swap = 'finding doubt axes "Swapped?" A\n  remedy "Swap" swap for A\n'
    text = swap + swap + "point A 1 2 fixed\n"
    (offer,) = groups(text)["axes", False].offers
    assert session.job_of(findings.remedy(text, offer.chosen)).points.given[0, :2] == pytest.approx([2, 1])


def test_doubts_are_accepted_and_reopened():
    text = FOUND + LOOP
    accepted = findings.accept(text, groups(text)["maybe-same", False].indices[:1], True)
    assert [len(groups(accepted)["maybe-same", state].indices) for state in (False, True)] == [1, 1]
    assert findings.accept(accepted, groups(accepted)["maybe-same", True].indices, False) == text


def test_a_point_left_out_leads_to_its_choices_even_once_accepted():
    text = "point A 0 0 fixed\npoint B 0 800 fixed\ndistance A B 800\ndistance A M 500\ndistance B M 500\n"
    text += "azimuth A C 0-00-00\ndistance A C 99\n"
    (group,) = [each for each in job.solve(text).findings if each.listed[0].points == ("M",)]
    after = groups(findings.accept(text, group.indices, True))[group.code, True]
    assert (len(after.listed[0].remedies), after.listed[0].points) == (2, ("M",))
