"""Opening files for the page."""

import struct

import pytest

from tests.field import books
from tests.field.books import CONTROL, assert_site, job_of
from tests.formats.packing import workbook, zipped
from trigpoint.bridge.files import check_sizes, open_files
from trigpoint.model.faults import JobError


def entry(content, name="file.txt", **choices):
    return {
        "name": name,
        "content": content.encode() if isinstance(content, str) else content,
        "encoding": "",
        "choices": choices,
    }


def geoid(height=45.5):
    """A level geoid over 45° to 47° north and 15° to 17° east, as GTX."""
    return struct.pack(">4d2i", 45, 15, 0.5, 0.5, 5, 5) + struct.pack(">25f", *[height] * 25)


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


SURVEY = "# mine\nsigma distance 2mm\ndistance A P 500\ndistance B P 500\n"


def test_what_is_added_to_typed_text_keeps_its_doubts_and_descriptions():
    opened = open_files([entry("A,1000,2000,5,Iron pin\nB,1000,2800,6,Bolt\n")], SURVEY, True)
    job = job_of(opened.text)
    assert opened.text.startswith(SURVEY)
    assert job.descriptions == {"A": "Iron pin", "B": "Bolt"}
    assert {group[0].code for group in opened.findings} == {each.code for each in job.findings}
    assert "doubt" in {each.severity for each in job.findings}


@pytest.mark.parametrize(
    ("content", "relation"),
    [
        ("name,north,east\nX,1,2\n", "control"),
        ("from,to,dh\nA,Q,1\n", "shared points"),
        ("from,to,dh\nR,Q,1\n", None),
        ("level A B 1\n", None),
    ],
)
def test_the_page_is_told_when_files_might_belong_to_its_job(content, relation):
    assert open_files([entry(content)], SURVEY, None).relation == relation


def test_a_workbook_offers_its_sheets_even_after_a_wrong_choice():
    heading = ["name", "north", "east"]
    book = workbook(Old=[heading, ["A", 1, 2]], New=[heading, ["B", 3, 4]], Blank=[])
    chosen = open_files([entry(book, "control.xlsx", sheet="New")])
    assert job_of(chosen.text).points.names == ("B",)
    assert (chosen.files[0].preview.rows, chosen.files[0].encoding) == ([["B", "3", "4"]], None)
    for opened in (chosen, open_files([entry(book, "control.xlsx", sheet="Blank")])):
        assert opened.files[0].options[0].values == ("Old", "New", "Blank", "all")


def test_a_zip_offers_the_choices_of_its_files():
    opened = open_files([entry(zipped({"site.gsi": books.gsi(), "control.csv": CONTROL}), "day.zip")])
    assert_site(job_of(opened.text))
    assert {"reduce", "axes"} <= {option.name for option in opened.files[0].options}
    assert opened.files[0].preview.kind == "points"


def test_a_geoid_opened_alone_joins_the_job_and_replaces_the_last():
    typed = "# mine\ncrs EPSG:3765\ngeographic A 45.8 16 165 fixed\nbaseline A B -30 100 5\n"
    first = open_files([entry(geoid(), "first.gtx")], typed + "geoid 40\n", None)
    second = open_files([entry(geoid(46.5), "second.gtx")], first.text, None)
    assert second.text.startswith(typed)
    assert job_of(second.text).settings.reductions.geoid.nodes.mean() == 46.5
