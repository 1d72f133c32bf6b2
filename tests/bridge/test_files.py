"""Opening files for the page."""

import pytest

from tests.field import books
from tests.field.books import CONTROL, assert_site, job_of
from trigpoint.bridge.files import check_sizes, open_files
from trigpoint.model.faults import JobError


def entry(content, name="file.txt", **choices):
    return {"name": name, "content": content.encode(), "encoding": "", "choices": choices}


def test_job_text_is_opened_as_it_is_even_with_faults():
    opened = open_files([entry("level A B oops  # mine\r\n")])
    assert (opened.text, opened.verbatim) == ("level A B oops  # mine\n", True)


def test_a_raw_file_is_named_after_itself_and_offers_what_applies():
    opened = open_files([entry(books.DINI, "north loop.dat")])
    assert job_of(opened.text).settings.title == "north loop"
    assert [option.name for option in opened.files[0].options] == ["benchmarks", "same"]


def test_a_refused_table_still_has_its_preview():
    opened = open_files([entry("A,B,1.5\nB,C,2.5\n")])
    assert opened.text is None
    assert opened.files[0].preview.rows == [["A", "B", "1.5"], ["B", "C", "2.5"]]
    assert "level A B" in " ".join(open_files([entry("A,B,1.5\nB,C,2.5\n", columns="from,to,rise")]).text.split())


@pytest.mark.parametrize(("first", "second"), [(books.gsi(), CONTROL), (CONTROL, books.gsi())])
def test_control_and_its_survey_find_each_other_in_either_order(first, second):
    opened = open_files([entry(second)], open_files([entry(first)]).text, None)
    assert opened.added
    assert_site(job_of(opened.text))


@pytest.mark.parametrize("current", ["level P Q 1", "point A 1 2 fixed\ndistance A P 5", "not a job"])
def test_control_that_the_job_has_no_use_for_opens_on_its_own(current):
    assert not open_files([entry(CONTROL)], current, None).added


def test_adding_keeps_the_users_text_or_at_least_its_comments():
    typed = "# north side\nlevel A B 1.5 1km  # windy\n"
    assert open_files([entry("name,height\nA,10\n")], typed, True).text.startswith(typed)
    merged = open_files([entry("from,to,dh\nB,C,2\n")], typed + "warning check B\n", True).text
    assert all(words in merged for words in ("# north side", "# windy", "warning check B"))
    assert len(job_of(merged).observations) == 2


def test_a_huge_file_is_refused_by_its_size():
    with pytest.raises(JobError, match=r"scan\.las.*limit"):
        check_sizes({"scan.las": 10**9})


def test_two_names_are_declared_one_point_by_a_choice():
    assert open_files([entry("from,to,dh\nA,B,1.5\nB,A2,-1.5", same="A=A2")]).points == 2
    refused = open_files([entry(books.gsi(), same="A")])
    assert "like 1=20" in refused.faults[0].message
    assert refused.files[0].options[-1].name == "same"
