"""Reduces a field book in the light of the files that are opened with it."""

import numpy as np

from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.records import Place
from trigpoint.formats.field.reduce import reduce_book
from trigpoint.formats.merge.numbering import told_apart
from trigpoint.model.job import Job, Role


def reduce_beside(book: FieldBook, earlier: list[Job], waiting: list[FieldBook], *, numbered: bool) -> Job:
    """`earlier` are the jobs of the other files so far, and `waiting` the books that are not yet reduced.

    `numbered` says that an instrument may have handed out the book's names.
    """
    book.earlier = earlier
    book.control = {name: place for job in earlier for name, place in control_of(job).items()}
    book.elsewhere = {name for job in earlier for name in job.points.names}
    for other in waiting:
        if other is not book:
            book.elsewhere |= {*other.builder.index, *other.stored, *(setup.station for setup in other.setups)}
            book.elsewhere |= {shot.target for setup in other.setups for shot in setup.shots}
            book.elsewhere |= {fix.name for fix in other.fixes}
            book.elsewhere |= {reading.point for run in other.runs for reading in run.readings}
    job = reduce_book(book)
    if not (earlier and (book.runs or (numbered and book.setups))):
        return job
    vouched = {*book.control, *(name.strip() for name in book.choices.benchmarks.split(","))}
    return told_apart(job, earlier, vouched, book.made_up, book.elsewhere)


def control_of(job: Job) -> dict[str, Place]:
    """The coordinates that are fixed or weighted."""
    observed = job.observations.coordinates(len(job.points), among=job.observations.usable)
    places = np.where(np.isin(job.points.roles, (Role.FIXED, Role.HELD)), job.points.given, observed)
    # Latitudes and longitudes are put on the grid only when the files are merged.
    geographic = [job.points.index[each.name] for each in job.geographic if any(each.roles) or any(each.observed)]
    rows = sorted({*np.flatnonzero(np.isfinite(places).any(axis=1)).tolist(), *geographic})
    return {job.points.names[row]: tuple(places[row].tolist()) for row in rows}
