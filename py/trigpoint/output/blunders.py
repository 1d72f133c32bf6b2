"""A search for blunders, as JSON and as a report."""

from trigpoint.analysis.blunders import BlunderSearch, Explanation, Proposal, Suspect
from trigpoint.engine.frame import framed
from trigpoint.model.angles import DEGREE
from trigpoint.model.faults import Fault, Remedy, with_accepted
from trigpoint.model.job import Job
from trigpoint.model.kinds import ANGULAR
from trigpoint.model.wording import phrase
from trigpoint.output.data.stream import Record
from trigpoint.output.document import Block, Facts, Paragraph, Section
from trigpoint.output.findings import findings_data
from trigpoint.output.plain import plain


def blunder_data(job: Job, search: BlunderSearch) -> Record:
    job = framed(job)
    reasons = [proposal.reason for proposal in search.proposals]
    whole_job = [proposal.reason for proposal in search.proposals if proposal.suspect.whole_job]
    return {
        "summary": search.summary,
        "hints": [each.message for each in (*whole_job, *search.hints)],
        "sigma_ratio_before": plain(search.ratio_before),
        "sigma_ratio_after": plain(search.ratio_after),
        "proposals": [plain(_proposal_data(job, proposal)) for proposal in search.proposals],
        "findings": findings_data(with_accepted((*job.findings, *reasons, *search.hints), job.settings.accepted)),
    }


def _proposal_data(job: Job, proposal: Proposal) -> Record:
    error, suspect = proposal.error, proposal.suspect
    if error is not None and isinstance(suspect, Suspect) and suspect.rows:
        row = suspect.rows[0]
        error *= job.written_signs()[row] / (DEGREE if job.observations.kind[row] in ANGULAR else 1)
    return _explanation_data(job, suspect, proposal.reason) | {
        "statistic": proposal.statistic,
        "error": error,
        "cause": proposal.cause,
        "ties": [_explanation_data(job, *tie) for tie in zip(proposal.ties, proposal.rivals, strict=True)],
        "reason": proposal.reason.message,
    }


def _explanation_data(job: Job, explanation: Explanation, fault: Fault) -> Record:
    """Only an exclusion has `observations`, and only a release a `point`, so that a program may act on those alone."""
    suspect = explanation if isinstance(explanation, Suspect) else Suspect()
    lines = sorted({int(job.observations.line[row]) for row in suspect.rows})
    return {
        "code": fault.code,
        "description": explanation.describe(job),
        "file": fault.file,
        "lines": lines or ([fault.line] if fault.line else []),
        "observations": suspect.rows,
        "point": None if suspect.point is None else job.points.names[suspect.point],
        "remedies": [each.label for each in fault.remedies],
    }


def _spelt_out(offer: Remedy) -> str:
    """Its label, and the statements that it would write, since a terminal has no button to press."""
    if not all(edit.verb == "set" and not any(edit.words[2:]) for edit in offer.edits):
        return offer.label
    return f"{offer.label} ({', '.join(' '.join(edit.words).strip() for edit in offer.edits)})"


def blunder_sections(search: BlunderSearch) -> list[Section]:
    ratios = (("Sigma ratio now", search.ratio_before), ("With all proposals", search.proposals and search.ratio_after))
    blocks: list[Block] = [Paragraph(search.summary)]
    for proposal in search.proposals:
        blocks.append(Paragraph(str(proposal.reason), warning=True))
        if labels := list(map(_spelt_out, proposal.reason.remedies)):
            blocks.append(Paragraph(phrase("search-remedies", labels="; ".join(labels)), note=True))
    blocks += [Paragraph(hint.message, warning=True) for hint in search.hints]
    if facts := [(label, f"{ratio:.3f}") for label, ratio in ratios if isinstance(ratio, float)]:
        blocks.append(Facts(facts))
    if search.proposals:
        blocks.append(Paragraph(phrase("search-advice"), note=True))
    return [Section("Blunders", blocks)]
