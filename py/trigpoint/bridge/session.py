"""What the page's calls share: the last job and its adjustment."""

from trigpoint.analysis.adjustment import adjust
from trigpoint.analysis.results import Adjustment
from trigpoint.bridge import progress
from trigpoint.bridge._sketch import sketch
from trigpoint.engine.solution import NothingAdjusted
from trigpoint.formats.jobtext.read import Shortcut, read_job
from trigpoint.model.faults import Fault, JobError
from trigpoint.model.job import Job

_last: dict[str, Adjustment | JobError] = {}
_read: dict[str, Job] = {}
_written: dict[str, Shortcut] = {}


def expect(text: str, shortcut: Shortcut | None) -> None:
    """The page will likely ask about this text next, and this is a quicker way to read it."""
    _written.clear()
    if shortcut:
        _written[text] = shortcut


def job_of(text: str) -> Job:
    """The job that this text describes."""
    if text not in _read:
        job = read_job(text, "", _written.get(text))
        _written.clear()
        _read.clear()
        _read[text] = job
    return _read[text]


def adjustment_of(text: str) -> Adjustment:
    """Its adjustment. A refusal is kept too, since it can take as long to reach as a result."""
    if text not in _last:
        # Let go first: two large factorisations do not fit in the browser's memory.
        _last.clear()
        try:
            _last[text] = adjust(job_of(text), progress)
        except JobError as error:
            _last[text] = error.with_traceback(None)  # whose frames would keep the solver alive
    outcome = _last[text]
    if isinstance(outcome, JobError):
        raise outcome.with_traceback(None)
    return outcome


def picture_of(text: str) -> tuple[Adjustment, tuple[Fault, ...]]:
    """What the page shows: the adjustment, or where there is nothing to adjust yet, a sketch and the reasons."""
    job = job_of(text)
    try:
        return adjustment_of(text) if len(job.observations) else sketch(job), ()
    except NothingAdjusted as error:
        return sketch(job, error.omissions), error.faults
