"""A text read with the writer's help gives the very job that it gives alone."""

import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from benchmark.networks import network
from tests.formats.samples import EVERYTHING
from tests.simulate import random_survey
from trigpoint.bridge import files, session
from trigpoint.formats import Source, read
from trigpoint.formats.jobtext import columns, handover
from trigpoint.formats.jobtext.plain_sights import KINDS
from trigpoint.formats.jobtext.read import read_job
from trigpoint.formats.jobtext.write import write_job
from trigpoint.model.faults import JobError

EXAMPLES = sorted(Path(__file__).parents[2].glob("examples/*.trig"))


@pytest.fixture(autouse=True)
def any_size(monkeypatch):
    monkeypatch.setattr(handover, "FEWEST", 1)


def whole(job):
    arrays = [*vars(job.observations).values(), job.points.given, job.points.roles, job.points.line]
    cells = [np.nan_to_num(array, nan=-9e9).tolist() for array in arrays]
    return job.points.names, job.findings, job.settings, job.groups, job.descriptions, cells


def plain_part(job, chance=None):
    """Its plain observations, in their order or in any."""
    each = job.observations
    rows = np.flatnonzero(each.of(*KINDS.values()) & ~each.excluded & (each.group == 0))
    rows = np.array(chance.sample(rows.tolist(), len(rows)), dtype=np.intp) if chance else rows
    return replace(job, observations=each.take(rows), correlations=(), geographic=(), findings=())


def handed_over(job):
    """Whether the writer offers its help. The job must be the same either way."""
    text, shortcut = handover.write_for_reading(job)
    assert text == write_job(job)
    if not shortcut:
        return False
    assert whole(read_job(text, "", shortcut)) == whole(read_job(text)), text
    return True


def test_examples_and_simulated_surveys_in_any_order():
    chance = random.Random(1)
    jobs = [read_job(text) for text in (EVERYTHING, *(path.read_text("utf-8") for path in EXAMPLES))]
    jobs += [random_survey(1, shape, given=given).job() for shape in ("spatial", "mixed") for given in (True, False)]
    jobs = [each for job in jobs for each in (job, plain_part(job), plain_part(job, chance))]
    assert sum(map(handed_over, jobs)) > len(jobs) / 2


def test_public_networks_and_field_files(shared):
    jobs = []
    for path in sorted([*shared.glob("networks/**/*.gkf"), *shared.glob("field/**/*.*")]):
        try:
            jobs.append(read([Source(path.name, path.read_bytes())]))
        except JobError:
            continue
    assert sum(handed_over(each) for job in jobs for each in (job, plain_part(job))) > len(jobs)


def test_the_page_splits_no_sight_of_an_import(monkeypatch):
    entry = {"name": "grid.gkf", "content": "\n".join(network("plane", 16)), "encoding": "", "choices": {}}
    text = files.open_files([entry]).text
    expected = whole(read_job(text))
    split, words = [], columns._Words
    monkeypatch.setattr(columns, "_Words", lambda lines, **more: split.extend(lines) or words(lines, **more))
    assert whole(session.job_of(text)) == expected
    assert {line.split()[0] for line in split if line} & {"point", "direction", "station"} == {"point"}
