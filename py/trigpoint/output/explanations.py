"""One sentence on each statistic, for the report and the page alike."""

from dataclasses import dataclass

from trigpoint.output.document import Paragraph


@dataclass(frozen=True)
class Explanation:
    term: str
    text: str


EXPLANATIONS = {
    "degrees_of_freedom": Explanation(
        "Degrees of freedom",
        "How many more observations there are than are needed to fix the points; with none, nothing is checked.",
    ),
    "sigma_ratio": Explanation(
        "Sigma ratio",
        "The size of the residuals over the size that the standard deviations predict; near 1 they agree, "
        "and well above 1 there is a blunder or the standard deviations are too hopeful.",
    ),
    "global_test": Explanation(
        "Global test",
        "The two-sided χ² test of whether the sigma ratio is as near 1 as chance allows at the job's confidence.",
    ),
    "sigma": Explanation(
        "Standard deviation (σ)",
        "The uncertainty of a value; the truth lies within one σ about 68 % of the time, and within two about 95 %.",
    ),
    "ellipse": Explanation(
        "Standard ellipse",
        "Its semi-axes are the point's standard deviations in its worst and best directions, "
        "and it holds the true point about 39 % of the time.",
    ),
    "confidence_ellipse": Explanation(
        "Confidence ellipse",
        "The standard ellipse, enlarged until it holds the true point with the job's confidence.",
    ),
    "bearing": Explanation(
        "Bearing of an ellipse",
        "The direction in which the point is least certain, clockwise from north.",
    ),
    "shift": Explanation("Shift (Δ)", "The adjusted coordinate minus the one given in the job."),
    "orientation": Explanation(
        "Orientation",
        "The bearing of the zero of the horizontal circle, which turns a set-up's directions into bearings.",
    ),
    "scale": Explanation(
        "Scale error",
        "The parts per million to add to every measured distance so that the distances fit the control best.",
    ),
    "residual": Explanation(
        "Residual (v)",
        "The adjusted value minus the observed one; for an observation that is not used, its misclosure.",
    ),
    "observation_sigma": Explanation(
        "Standard deviation of an observation (σ)",
        "How precise the observation was taken to be beforehand; its weight is 1/σ².",
    ),
    "redundancy": Explanation(
        "Redundancy number (r)",
        "The share of an error in the observation that shows in its own residual, from 0 (unchecked) "
        "to 1 (fully checked); below about 0.3 the check is weak.",
    ),
    "standardized": Explanation(
        "Standardized residual",
        "The residual over its own standard deviation, scaled by the sigma ratio like all others; "
        "by chance alone about 1 in 20 exceeds 2.",
    ),
    "statistic": Explanation(
        "Test statistic (w or τ)",
        "The residual over its own standard deviation, as the weights give it (w) or scaled by the sigma ratio (τ); "
        "by chance alone about 1 in 20 exceeds 2.",
    ),
    "suspect": Explanation(
        "Suspect",
        "An observation whose test statistic exceeds a limit that allows for how many are tested; "
        "one blunder often makes its neighbours suspect too.",
    ),
    "error": Explanation("Estimated error", "By how much the observation is too large, if it alone is wrong."),
    "detectable": Explanation(
        "Minimal detectable bias (MDB)",
        "The smallest error in the observation that the test would find four times out of five.",
    ),
    "effect": Explanation(
        "Effect",
        "How far the observation's own points would move if an error of that size went unnoticed.",
    ),
    "unchecked": Explanation(
        "Unchecked",
        "No other observation checks this one, so any error in it goes straight into the coordinates.",
    ),
    "side_shot": Explanation(
        "Side shot",
        "A point sighted from one station only, which has coordinates and a precision but no check.",
    ),
    "datum": Explanation(
        "Datum",
        "What holds the network in place; coordinates and ellipses depend on it, and are relative to it.",
    ),
    "relative_ellipse": Explanation(
        "Relative ellipse",
        "The uncertainty of one point's position as seen from another, which leaves out the error that they share.",
    ),
    "tolerance": Explanation(
        "Relative tolerance",
        "A pair of points passes if the semi-major axis of its 95 % relative ellipse is within a constant "
        "plus a part of the distance between them.",
    ),
    "variance_component": Explanation(
        "Variance component",
        "The factor by which a group's standard deviations should be multiplied to match its own residuals.",
    ),
    "misclosure": Explanation(
        "Misclosure",
        "By how much the observed height differences fail to return to their start, "
        "or to reach the known height at their end, before any adjustment.",
    ),
    "planned": Explanation(
        "Planned",
        "Nothing is measured yet, so the precision and reliability are predicted from the layout "
        "and the standard deviations alone.",
    ),
}


def explained(*keys: str) -> list[Paragraph]:
    """The small print that goes under a table."""
    terms = (EXPLANATIONS[key] for key in keys)
    return [Paragraph(f"{each.term}: {_continued(each.text)}", note=True, explains=True) for each in terms]


def _continued(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:]
