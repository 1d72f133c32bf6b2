"""Files as people really save them give the same job as clean ones."""

import re
import unicodedata

import pytest

from tests.formats.samples import EVERYTHING, GAMA, STARNET, assert_same, faults_of, job_of
from trigpoint.formats import Source, identify, limits, read, tally
from trigpoint.formats.decode import decode
from trigpoint.model.faults import JobError

WAYS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "code page": lambda text: text.replace("/√km", "/sqrt(km)").encode("cp1250"),
    "decomposed": lambda text: unicodedata.normalize("NFD", text),
    "cr": lambda text: text.replace("\n", "\r"),
    "crlf and ctrl-z": lambda text: text.replace("\n", "\r\n") + "\x1a",
    "empty rows": lambda text: "\n \n" + text.replace("\n", "\n\t\n"),
    "title rows": lambda text: text if "<" in text else f"Project Mill Lane;;;\nSurveyed 12.03.2024\n;;;\n{text}",
    "stray byte": lambda text: (
        (text + "<!-- Čačak °-->" if "<" in text else text + "# Čačak °").encode().replace(b"\xc2\xb0", b"\xb0")
    ),
    "tabs": lambda text: re.sub(r" (?=[-\d]+\.)", "\t", text),
    "non-breaking": lambda text: text.replace(" ", "\xa0"),
    "minus": lambda text: re.sub(r'(?<=[ "])-(?=\d)', "−", text),
    "decimal commas": lambda text: re.sub(r"(?<=\d)\.(?=\d)", ",", text),
    "degree signs": lambda text: text if "<" in text else re.sub(r" (\d+)-(\d\d)-(\d\d\.\d)", " \\1°\\2'\\3\"", text),
    "letter case": lambda text: re.sub(r"(?m)^ *[\w.]+ |</?[a-z-]+", lambda word: word[0].swapcase(), text),
    "semicolons": lambda text: text if "<" in text else re.sub(r" (?=[-\d]+\.)", ";", text),
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("text", [EVERYTHING, GAMA, STARNET], ids=["job text", "gama", "starnet"])
def test_the_way_of_saving_makes_no_difference(text, way):
    assert_same(job_of(WAYS[way](text)), job_of(text))


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("Čačak", "cp1250"),
        ("Łódź", "cp1250"),
        ("Авала", "cp1251"),
        ("Тр1", "cp1251"),
        ("Sørå", "cp1252"),
        ("Peña", "cp1252"),
    ],
)
def test_names_survive_a_code_page_and_the_guess_is_declared(name, page):
    job = job_of(f"height {name} 1.5".encode(page))
    assert job.points.names == (name,)
    assert [(warning.text, warning.line) for warning in job.findings] == [(name, 1)]
    assert page in job.findings[0].message


@pytest.mark.parametrize("line", ["angels gon", "units feet m", "pt A 100 200", "staton T", "titel Mill Lane", "gon"])
def test_a_slip_on_the_first_line_is_not_taken_for_a_title(line):
    assert faults_of(f"{line}\nsigma level 1mm\nlevel A B 1")[0].line == 1


def test_a_title_row_becomes_the_title_and_says_so():
    job = job_of("Control network\n\npoint A 1.5 2.5 fixed\npoint B 3.5 4.5 fixed\ndistance A B 2.83")
    assert (job.settings.title, [warning.line for warning in job.findings]) == ("Control network", [1])


def test_a_thin_space_groups_digits():
    assert job_of("station A\ndistance B 1\u202f540,25").observations.value.tolist() == [1540.25]


def test_a_tag_glued_to_a_cyrillic_name_does_not_mislead():
    assert decode("SS,OPЮг,FPАвала".encode("cp1251")).encoding == "cp1251"


def test_signs_common_to_all_code_pages_raise_no_doubt():
    assert not job_of("azimuth A B 12°30' ±5\"".encode("cp1252")).findings


def test_the_encoding_can_be_chosen_or_declared():
    assert job_of("height Tè 1".encode("cp1252"), encoding="cp1252").points.names == ("Tè",)
    declared = GAMA.replace("?>", ' encoding="ISO-8859-2"?>').replace("Č", "Š")
    assert "Š 1" in job_of(declared.encode("iso-8859-2")).points.names
    assert "not known" in faults_of(b"height A 1", encoding="klingon")[0].message
    assert faults_of(b"height A 1\nheight \xe8 1", encoding="utf-8")[0].line == 2


@pytest.mark.parametrize(
    ("text", "title"),
    [
        (EVERYTHING, "job text"),
        ("# only a level\nlevel A B 1", "job text"),
        (GAMA, "GNU Gama XML"),
        (STARNET, "STAR*NET"),
        ("C 1 100 200 ! !\nD 1-2 50.0", "STAR*NET"),
        ("point,north,east\nA,1,2\nC,3,4", "table"),
        ("A 100.0 200.0 3.0\nB 100.0 300.0 3.0\nC 200.0 200.0 3.0\nE 200.0 100.0 3.0", "table"),
    ],
)
def test_the_format_is_found_from_the_content(text, title):
    assert identify(Source("any.txt", text))[1].title == title


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"PK\x03\x04\x14\x00", "workbook"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not a text file"),
        ("Dear all,\nthe survey is late.", "not recognised"),
        ("title Nothing yet", "No points"),
        ("<?xml version='1.0'?><LandXML/>", "not GNU Gama's"),
        ("<gama-local-adjustment>", "results"),
        ("<gama-local><network/></gama-local>", "no points or observations"),
    ],
)
def test_a_file_that_gives_nothing_says_why(content, cause):
    assert cause in faults_of(content)[0].message


@pytest.mark.parametrize(
    ("head", "row", "code"),
    [
        ("", "point P{0} 1 2", "too-many-points"),
        ("", "level P{0} Q{0} 1", "too-many-points"),
        ("station A\n", "  distance B 1.5", "too-many-observations"),
        ("north;name;east\n", "1;P{0};2", "too-many-points"),
        ("from,to,dh\n", "A,B,1.5", "too-many-observations"),
        ("", "110001+{0:08} 21.322+01234500", "too-many-points"),
        ("CO,Nikon RAW data format V2.00\n", "SS,P{0},1.5,10.0,12.0000,90.0000", "too-many-points"),
        ("UNITS M,D\nSTN A,1.5,\nSD 1.0,90.0,5.0\n", "SS P{0},1.5,", "too-many-points"),
        ("", "    117 {0:8}    1 14:29:3711174 Rf      1.2326 HD       13.686", "too-many-points"),
        ("<JOBFile>", '<PointRecord ID="{0}"><Name>P{0}</Name></PointRecord>', "too-many-points"),
        ("<JOBFile>", "<Point><ID>{0}</ID><Name>P{0}</Name></Point>", "too-many-points"),
        ("<LandXML>", '<CgPoint code="x" name="P{0}">1 2</CgPoint>', "too-many-points"),
        ("<LandXML>", '<RawObservation><TargetPoint name="P{0}"/></RawObservation>', "too-many-points"),
        ("<GVX>", "<POINT><ID>{0}</ID><NAME>P{0}</NAME></POINT>", "too-many-points"),
        ("<DnaXmlFormat>", "<DnaStation><Name>P{0}</Name></DnaStation>", "too-many-points"),
        ("!#=DNA 3.01 STN\n", "P{0:<19}FFF LLH -36.3 146.4 200", "too-many-points"),
        ("!#=DNA 3.01 MSR\n", "L A                   P{0:<39}1.5", "too-many-points"),
        ("[General]\n[Stations]\n", "Station=2:?:P{0}:36.5S:146.7E:220", "too-many-points"),
    ],
)
def test_a_file_past_the_limits_is_refused_before_it_is_read(head, row, code, monkeypatch):
    monkeypatch.setattr(tally, "MOST_POINTS", 100)
    monkeypatch.setattr(tally, "MOST_OBSERVATIONS", 200)
    with pytest.raises(JobError) as error:
        identify(Source("", head + "\n".join(map(row.format, range(300 if "{" not in row else 150)))))
    assert error.value.faults[0].code == code
    assert identify(Source("", head + "\n".join([row.format(1)] * 150)))


@pytest.mark.parametrize(
    ("head", "row"),
    [("[General]\n[GPS]", "\nVector=1:?:A:B:1:2:3"), ("<GVX>", "<GNSS_VECTOR>"), ("<DnaXmlFormat>", "<GPSBaseline>")],
)
def test_a_baseline_counts_as_three_observations(head, row, monkeypatch):
    monkeypatch.setattr(tally, "MOST_POINTS", 10)
    monkeypatch.setattr(tally, "MOST_OBSERVATIONS", 60)
    assert identify(Source("", head + row * 20))
    assert faults_of(head + row * 21)[0].code == "too-many-observations"


def test_limits_refuse_quickly(monkeypatch):
    assert "lines" in faults_of("\n" * (limits.MOST_LINES + 1))[0].message
    assert "longer than" in faults_of("height A 1\nnote " + "x" * limits.LONGEST_LINE)[0].message
    assert len(faults_of("trigpoint 1\n" + "nonsense\n" * 100_000)) == limits.MOST_FAULTS + 1
    monkeypatch.setattr(limits, "MOST_POINTS", 1)
    assert "more than 1 points" in faults_of("level A B 1")[0].message
    monkeypatch.setattr("trigpoint.formats.decode.MOST_BYTES", 5)
    assert "bytes" in faults_of("level A B 1")[0].message


def test_the_faults_of_all_files_come_at_once():
    with pytest.raises(JobError) as caught:
        read([Source("a.trig", "level A B x"), Source("b.dat", ".2D\nD 1-2 x")])
    assert [(fault.file, fault.line) for fault in caught.value.faults] == [("a.trig", 1), ("b.dat", 2)]
