"""Adjusts a job and judges the result."""

from dataclasses import replace

from trigpoint.analysis.assessment import assess
from trigpoint.analysis.cautions import cautions
from trigpoint.analysis.recorded import against_recorded
from trigpoint.analysis.results import Adjustment
from trigpoint.analysis.verdict import judged
from trigpoint.engine.divergence import NoConvergence
from trigpoint.engine.solve import Progress
from trigpoint.model.faults import with_accepted
from trigpoint.model.job import Job


def adjust(job: Job, progress: Progress | None = None) -> Adjustment:
    """Solve a job, test it and give the verdict. Raises `JobError`."""
    try:
        adjustment = assess(job, progress)
    except NoConvergence as error:
        from trigpoint.analysis.diagnosis import unsolved_cause

        # In a traverse, the observations that a robust fit leaves furthest out may be far from the blunder.
        if cause := unsolved_cause(job):
            outside = (each for each in error.faults if each.code == "outside-grid-area")
            raise error.with_faults([error.faults[0], *outside, cause]) from None
        raise
    solution = adjustment.solution
    findings = (*solution.findings, *against_recorded(solution), *cautions(adjustment))
    return judged(replace(adjustment, findings=with_accepted(findings, job.settings.accepted)))
