"""Damaged files give a job or a clear error, and nothing else."""

import random
import re
from pathlib import Path

import numpy as np
import pytest

from tests.formats.levelling import line
from tests.formats.samples import EVERYTHING, GAMA, STARNET, assert_same, job_of
from tests.formats.test_level_points import SIGNED
from tests.formats.test_numbering import FIRST, day, listing
from tests.formats.test_table_columns import REC500
from trigpoint.formats.jobtext import read as text_reader
from trigpoint.formats.jobtext.rows import rows_of
from trigpoint.formats.jobtext.write import write_job
from trigpoint.model.faults import JobError

PLAIN = """\
point A 100.5 200.5 3.5 fixed
height B 2.5 fixed
station A
  direction B 12-30-00 ±3"
  slope B 10.5 hi 1.5 ht 1.2
  zenith B 91-00-00 # windy
  distance A C 20.5 ±2mm
azimuth B C 10-00-00
level A B -1.5 0.8km ±1mm
"""
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
SAMPLES = {"everything": EVERYTHING, "plain": PLAIN, "gama": GAMA, "starnet": STARNET}
SAMPLES |= {path.name: path.read_text("utf-8") for path in sorted(EXAMPLES.glob("*")) if path.suffix != ".trig"}
SAMPLES |= {
    "level lines": line("1=10.1 2=10.5 (3)=10.2 B=11", closing=11.02) + line("B=11 2=10.9 (3)=10.2 1=10.1", 0),
    "fixed columns": REC500,
    "signed level book": SIGNED,
    "latitudes": "name,lat,lon,h,H,sN,sE,code\nA,45.75,15.95,140,100,0.01,0.02,pin\nB,45°45'30\"N,15-57-10,141,,,,\n",
}
ODD = [*" \n0-?²٣°\"'#,;±*!/=.<\0\x0c\u2028Am", "", "9" * 5000]
ODD += ["-1", "nan", "inf", "1e308", "1e-320", "1,234", "&x;", "off", "hi", "km^9", "400", "fixed"]
ROUNDS = 100


def damaged(chance, text):
    for _ in range(chance.randint(1, 2)):
        parts = re.split(chance.choice([r"(\s+)", r'([\s"<>=,|-]+)', r"(\n)", r"(\d+)"]), text)
        at, other = chance.randrange(len(parts)), chance.choice(parts)
        parts[at] = chance.choice([chance.choice(ODD), chance.choice(ODD), other, parts[at] + chance.choice(ODD), ""])
        text = "".join(parts)
    data = text.encode()
    at = chance.randrange(len(data) + 1)
    return chance.choice([data] * 8 + [data[:at], data[:at] + chance.randbytes(2) + data[at:]])


def outcome(*contents):
    try:
        return job_of(*contents)
    except JobError as error:
        assert error.faults and all(fault.message for fault in error.faults)
        return None


def check(data):
    if job := outcome(data):
        each = job.observations
        assert not any(np.isinf(column).any() for column in (job.points.given, each.value, each.sigma, each.length))
        assert not (each.sigma <= 0).any()
        assert len(text_reader.read_job(write_job(job)).observations) == len(each)


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.thorough
def test_any_damage_gives_a_job_that_can_be_saved_or_a_clear_error(name):
    chance, text = random.Random(name), "".join(SAMPLES[name].splitlines(keepends=True)[:70])
    for _ in range(ROUNDS):
        check(damaged(chance, text))


def test_damaged_instrument_files(shared):
    chance = random.Random(1)
    for path in sorted(shared.glob("field/*/*")):
        text = "\n".join(path.read_bytes().decode("latin-1").splitlines()[:30])
        for _ in range(ROUNDS // 15):
            check(damaged(chance, text))


def test_damaged_files_merge_or_are_refused():
    chance = random.Random(2)
    merged = [
        outcome(damaged(chance, PLAIN), damaged(chance, PLAIN), "same A C2\nheight C2 3.5") for _ in range(ROUNDS)
    ]
    assert any(merged) and not all(merged)


def test_damaged_field_files_are_compared_with_each_other_or_refused():
    chance, files = random.Random(4), (FIRST, day("200", "100 1 2 3"), SAMPLES["level lines"], listing("100 200 300"))
    merged = [outcome(*(damaged(chance, text) for text in chance.sample(files, 3))) for _ in range(ROUNDS)]
    assert any(merged) and not all(merged)


def test_the_quick_reader_agrees_with_the_full_one_and_forms_take_any_line(monkeypatch):
    chance = random.Random(3)
    files = [damaged(chance, PLAIN) for _ in range(3 * ROUNDS)]
    quick = [outcome(data) for data in files]
    monkeypatch.setattr(text_reader, "unusual_lines", lambda lines, _: enumerate(lines, 1))
    for data, job in zip(files, quick, strict=True):
        full = outcome(data)
        assert (full is None) == (job is None), data
        assert all(row.cells for row in rows_of(data.decode("utf-8", "replace")))
        if job:
            assert_same(job, full)
