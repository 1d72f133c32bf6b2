"""Files as people really save them, and files that are damaged."""

import random
import re

import numpy as np
import pytest

from tests.field.books import SAMPLES, job_of
from trigpoint.formats import ReadOptions, Source, read
from trigpoint.formats.jobtext.read import read_job
from trigpoint.formats.jobtext.write import write_job
from trigpoint.model.faults import JobError

SAVINGS = {
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "CR": lambda text: text.replace("\n", "\r"),
    "CRLF and empty rows": lambda text: "\r\n" + text.replace("\n", "\r\n\r\n"),
    "no last line end": lambda text: text.rstrip(),
    "trailing blanks": lambda text: text.replace("\n", "  \n"),
    "title": lambda text: "Survey of the north site\n\n" + text,
    "non-breaking spaces": lambda text: text.replace(" ", "\xa0"),
    "lower case": lambda text: text.lower(),
    "upper case": lambda text: text.upper(),
    "tabs": lambda text: text.replace("," if "," in text else " ", "\t"),
    "semicolons and decimal commas": lambda text: re.sub(
        r"(?<=\d)\.(?=\d+(?![\d.]*[+-]))", ",", text.replace(",", ";")
    ),
}


def content_of(job):
    each = job.observations
    columns = (
        each.kind,
        each.station,
        each.target,
        each.value,
        each.instrument_height,
        each.target_height,
        each.length,
    )
    return (
        [name.upper() for name in job.points.names],
        np.nan_to_num(job.points.given).tolist(),
        np.nan_to_num(columns).tolist(),
    )


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("sample", SAMPLES)
def test_the_same_job_however_it_was_saved(sample, saving):
    assert content_of(job_of(SAVINGS[saving](SAMPLES[sample]))) == content_of(job_of(SAMPLES[sample]))


@pytest.mark.parametrize(("name", "encoding"), [("Čo", "cp1250"), ("Юг", "cp1251"), ("Ωμ", "cp1253")])
@pytest.mark.parametrize("sample", ["sdr", "m5", "rw5", "observations"])
def test_names_in_code_pages(sample, name, encoding):
    content = re.sub(r"(?<=[ P,])11(?=[|,]|\d+\.\d{6} )", name, SAMPLES[sample]).encode(encoding)
    options = ReadOptions(encoding="cp1253" if encoding == "cp1253" else None)
    assert name in read([Source("file", content)], options).points.names


PIECES = [*"0123456789+-.,;|*#?\"' \t\n", "", "", "-----", "9" * 30, "1e308", "nan", "inf", "²", "٣", "\x00", "0" * 16]


def damaged(text, generator):
    lines = text.split("\n")
    for _ in range(generator.randint(1, 4)):
        at, other = generator.randrange(len(lines)), generator.randrange(len(lines))
        start = generator.randint(0, len(lines[at]))
        piece = generator.choice(PIECES)
        lines[at] = generator.choice(
            [
                lines[at][:start] + piece + lines[at][start + len(piece) :],
                lines[at][:start] + piece + lines[at][start + generator.randint(0, 9) :],
                lines[at][:start],
                lines[other],
                "",
            ]
        )
    return "\n".join(lines)


def assert_job_or_clear_error(text):
    try:
        job = job_of(text)
    except JobError as error:
        assert all(fault.message.endswith((".", "?")) for fault in error.faults)
    else:
        assert np.isfinite(job.observations.value).all()
        assert len(read_job(write_job(job), "").observations) == len(job.observations)


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.thorough
def test_a_damaged_file_gives_a_job_or_a_clear_error(sample):
    generator = random.Random(sample)
    for _ in range(80):
        assert_job_or_clear_error(damaged(SAMPLES[sample], generator))


@pytest.mark.thorough
def test_fifty_thousand_points_load():
    rows = "".join(f"P{number},{number}.5,{number}.25\n" for number in range(50_000))
    assert len(job_of(f"name,north,east\n{rows}").points) == 50_000
