"""A search for blunders, as JSON and as a report."""

from trigpoint.analysis.blunders import BlunderSearch, Proposal, Suspect
from trigpoint.model.angles import DEGREE
from trigpoint.model.job import Job
from trigpoint.model.kinds import ANGULAR
from trigpoint.output.data.stream import Record
from trigpoint.output.document import Block, Facts, Paragraph, Section
from trigpoint.output.plain import plain


def suspect_lines(job: Job, suspect: Suspect) -> list[int]:
    """The lines of its observations, or that on which its point is declared."""
    if suspect.point is not None:
        return [int(job.points.line[suspect.point])]
    return sorted({int(job.observations.line[row]) for row in suspect.rows})


def blunder_data(job: Job, search: BlunderSearch) -> Record:
    return {
        "summary": search.summary,
        "hints": list(search.hints),
        "sigma_ratio_before": plain(search.ratio_before),
        "sigma_ratio_after": plain(search.ratio_after),
        "proposals": [plain(_proposal_data(job, proposal)) for proposal in search.proposals],
    }


def _proposal_data(job: Job, proposal: Proposal) -> Record:
    error, rows = proposal.error, proposal.suspect.rows
    if error is not None and rows:
        error *= job.written_signs()[rows[0]] / (DEGREE if job.observations.kind[rows[0]] in ANGULAR else 1)
    return _suspect_data(job, proposal.suspect) | {
        "statistic": proposal.statistic,
        "error": error,
        "cause": proposal.cause,
        "ties": [_suspect_data(job, tie) for tie in proposal.ties],
        "reason": proposal.reason.message,
    }


def _suspect_data(job: Job, suspect: Suspect) -> Record:
    point = suspect.point
    return {
        "description": suspect.describe(job),
        "file": job.files[job.observations.file[suspect.rows[0]] if point is None else job.points.file[point]],
        "lines": suspect_lines(job, suspect),
        "observations": suspect.rows,
        "point": None if point is None else job.points.names[point],
    }


def blunder_sections(search: BlunderSearch) -> list[Section]:
    ratios = (("Sigma ratio now", search.ratio_before), ("With all proposals", search.proposals and search.ratio_after))
    blocks: list[Block] = [Paragraph(search.summary)]
    blocks += [Paragraph(str(proposal.reason), warning=True) for proposal in search.proposals]
    blocks += [Paragraph(hint, warning=True) for hint in search.hints]
    if facts := [(label, f"{ratio:.3f}") for label, ratio in ratios if isinstance(ratio, float)]:
        blocks.append(Facts(facts))
    if search.proposals:
        advice = (
            "Nothing has been excluded. Check each against the field book and mend it; or, in job text, "
            "write 'off' before the observation or take 'fixed' from the point."
        )
        blocks.append(Paragraph(advice, note=True))
    return [Section("Blunders", blocks)]
