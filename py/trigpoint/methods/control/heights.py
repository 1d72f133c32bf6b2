"""Chooses the part of the method that suits a job."""

from trigpoint.methods.control.densify import Densification, control_rows, densify
from trigpoint.methods.control.free import FreeLevelling, free_levelling
from trigpoint.model.job import Job


def heights_of(job: Job, *, free: bool = False) -> Densification | FreeLevelling:
    """Tied to the control, where that has errors; otherwise, or if asked, as a free network."""
    return densify(job) if len(control_rows(job)) and not free else free_levelling(job)
