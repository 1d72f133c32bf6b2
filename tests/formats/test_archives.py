"""Workbooks, archives, and the formats that are only named."""

import datetime
import io
import random
import zipfile

import pytest
from pytest import approx

from tests.field.books import CONTROL, assert_site, given_of, gsi, job_of, values_of
from tests.formats.levelling import codes
from tests.formats.packing import workbook, zipped
from trigpoint.cli import main
from trigpoint.formats import Source, identify
from trigpoint.model.faults import JobError, warnings_of
from trigpoint.model.kinds import Kind

POINTS = [["Site control"], [], ["Point", "Easting", "Northing", "Height"], ["A", 1000, 5000, 100]]
POINTS += [["B", 1240, 5180.0, 104.5]]
LEVELS = [["from", "to", "dh"], ["A", "C", -2.75]]


def refusal(*contents, **choices):
    with pytest.raises(JobError) as error:
        job_of(*contents, **choices)
    return error.value.faults[0]


def test_a_sheet_gives_what_it_gives_as_csv():
    job = job_of(gsi(), workbook(Notes=[["Surveyed in spring"]], Control=POINTS, Empty=[]))
    assert_site(job)
    assert job.points.line[job.points.index["B"]] == 5
    assert not warnings_of(job_of(workbook(Control=POINTS)).findings)


def test_the_choice_of_sheets():
    both = workbook(Control=POINTS, Levels=LEVELS)
    assert (codes(job_of(both)), job_of(both).points.names) == (["sheets-not-read"], ("A", "B"))
    assert job_of(both, sheet="levels").points.names == ("A", "C")
    for choice in ("all", "Control, Levels"):
        assert (job_of(both, sheet=choice).points.names, codes(job_of(both, sheet=choice))) == (("A", "B", "C"), [])
    assert "Control and Levels" in refusal(both, sheet="Nope").message
    decoded, form = identify(Source("both.xlsx", both))
    assert (decoded.sheets, decoded.sheet, form.kind) == (("Control", "Levels"), "Control", "table")
    assert "choice-unused" in codes(job_of(CONTROL, sheet="x"), "warning")


def test_cells_keep_their_meaning():
    def pad(book):
        book["S"]["A2"].number_format = "000"

    rows = [["name", "north", "east", "description"], [7, 0.1 + 0.2, 5072800.123, '5/8" rebar,\n"capped"']]
    job = job_of(workbook(pad, S=rows))
    assert (given_of(job)["007"][:2], job.descriptions) == ([0.3, 5072800.123], {"007": '5/8" rebar, "capped"'})
    angle = datetime.timedelta(hours=123, minutes=45, seconds=6)
    sights = [["from", "to", "azimuth"], ["A", "B", angle], ["A", "C", datetime.time(12, 30)]]
    assert values_of(job_of(workbook(S=sights)), Kind.AZIMUTH) == approx({("A", "B"): 123.751667, ("A", "C"): 12.5})


def test_a_formula_without_a_value_is_not_an_empty_cell():
    fault = refusal(workbook(S=[*POINTS, ["C", 1, 2, "=D4+1"]]))
    assert (fault.line, fault.text) == (6, "#NO-VALUE")


def test_an_archive_of_a_job():
    files = {"job/site.gsi": gsi(), "job/c/control.xlsx": workbook(S=POINTS), "__MACOSX/._site.gsi": b"\0\5"}
    job = job_of(zipped(files | {"job/plan.pdf": b"%PDF-1.4"}))
    assert_site(job)
    assert not codes(job) and "archive-documents-passed-over" in codes(job, "warning")
    assert codes(job_of(zipped(files | {"more.zip": zipped(files), "a.job": "5=A\n" * 9}))) == 2 * [
        "archive-file-passed-over"
    ]
    assert identify(Source("job.zip", zipped(files)))[1].kind == "archive"


def test_bad_archives_are_refused_by_name():
    with zipfile.ZipFile(io.BytesIO(workbook(S=POINTS))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    entity = parts | {"xl/workbook.xml": b'<!DOCTYPE a [<!ENTITY b "c">]>' + parts["xl/workbook.xml"]}
    assert refusal(zipped(entity)).code == "workbook-damaged"
    assert refusal(zipped({"a.csv": CONTROL})[:-30]).code == "archive-damaged"
    assert refusal(zipped({})).code == "archive-holds-nothing"
    assert refusal(zipped({"a.csv": CONTROL}, zipfile.ZIP_BZIP2)).code == "archive-method-unknown"
    assert refusal(zipped({f"{at}.csv": "" for at in range(1001)})).code == "archive-too-many-files"
    assert refusal(zipped({"word/document.xml": ""})).code == "document-not-read"
    small = zipped({"a.csv": CONTROL})
    at = small.index(b"PK\x01\x02") + 24  # the unpacked size, in the directory
    assert refusal(small[:at] + (300_000_000).to_bytes(4, "little") + small[at + 4 :]).code == "archive-too-large"


def test_damaged_archives_and_workbooks_give_a_job_or_a_clear_error():
    chance, book = random.Random(5), workbook(S=POINTS)
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist() if "theme" not in name}

    def damaged(data):
        at = chance.randrange(len(data))
        return data[:at] + chance.choice([b"", chance.randbytes(1), b"9", b"<"]) + data[at + 1 :]

    outcomes = set()
    for _ in range(60):
        part = chance.choice(["xl/worksheets/sheet1.xml", *parts])
        for data in (damaged(book), damaged(zipped({"a.csv": CONTROL})), zipped(parts | {part: damaged(parts[part])})):
            try:
                outcomes.add(bool(job_of(data).points))
            except JobError as error:
                outcomes.add(error.faults[0].code)
    assert {True, "archive-damaged", "workbook-damaged"} <= outcomes


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("_'S1_(_)1.500_+7_ ?+00012345m0900000+0100000d+00012345t60+00+00100_*_,1.500", "topcon-stream-not-read"),
        ("50=JOB\n2=S1\n3=1.5\n5=7\n7=10.0000\n8=90.0000\n9=12.345\n", "geodimeter-not-read"),
        ('HEADER\n\tVERSION 1.31\n\tSYSTEM "TS"\nEND HEADER\n', "idex-not-read"),
        ("00NMSC V10-70       000001-Jan-20 08:00 111111\n10NMJOB\n", "trimble-dc-not-read"),
        ('NEZ 1 100.0 200.0 10.0\nSTN 1 1.5\nBS 2 0.0\nF1 VA 3 10.0000 12.345 90.0000 "IP"\n', "fbk-not-read"),
    ],
)
def test_formats_that_are_not_read_are_named(text, code):
    assert refusal(text).code == code


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_an_exported_list_opens_again_without_a_warning(name, tmp_path):
    (survey := tmp_path / "site.gsi").write_text(gsi())
    (control := tmp_path / "control.csv").write_text("name,north,east,height\nA,5000,1000,100\nB,5180,1240,104.5")
    assert main(["convert", str(survey), str(control), "-o", str(tmp_path / name)]) == 0
    job = job_of((tmp_path / name).read_bytes(), points="fixed")
    assert (given_of(job)["C"], warnings_of(job.findings)) == (approx([4930, 1330, 97.25], abs=1e-3), ())
