"""Plants one blunder in each of many seeded networks, and counts how often the search names it first.

python -m benchmark.blunders --networks 600
"""

import argparse
import math
import random
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace

import numpy as np

from tests.simulate import SHAPES, random_survey, random_traverse
from trigpoint.analysis.adjustment import adjust
from trigpoint.analysis.blunders import Suspect, find_blunders
from trigpoint.analysis.results import Adjustment
from trigpoint.model.faults import JobError
from trigpoint.model.job import Job, Role
from trigpoint.model.kinds import ANGULAR, HORIZONTAL_ANGLES, LENGTHS, Kind

BLUNDERS = ("2 MDB", "2 to 10 MDB", "half a turn", "swapped digits", "target name", "target height", "control")


@dataclass(frozen=True)
class Outcome:
    blunder: str
    false_alarm: bool
    """The network without the blunder got a proposal."""
    named: bool
    tied: bool


def network(seed: int) -> Job:
    """6 to 30 points of any shape, free or on control, with or without starting coordinates."""
    chance = random.Random(seed)
    shape, count, given = chance.choice([*SHAPES, "traverse"]), chance.randint(6, 30), chance.random() < 0.5
    if shape == "traverse":
        return Job(**vars(random_traverse(seed, 3 + count // 4).job()))  # type: ignore[no-untyped-call]
    fixed = chance.choice([3, 4] if shape == "trilateration" else [0, 2, 3, 4])
    return Job(**vars(random_survey(seed, shape, count, fixed, given).job()))  # type: ignore[no-untyped-call]


def plant(clean: Adjustment, blunder: str, chance: random.Random) -> tuple[Job, Suspect] | None:
    """The job with a blunder of at least twice the minimal detectable bias; None if it has no place for one."""
    job, detectable = clean.job, clean.reliability.detectable
    observations, sign = job.observations, chance.choice([-1, 1])
    if blunder == "control":
        return _moved_control(job, chance)
    kinds = {
        "half a turn": HORIZONTAL_ANGLES,
        "target height": (Kind.ZENITH,),
        "swapped digits": (*LENGTHS, Kind.LEVEL),
    }
    if not len(rows := np.flatnonzero(np.isfinite(detectable) & observations.of(*kinds.get(blunder, Kind)))):
        return None
    row = int(chance.choice(rows))
    sight = (observations.station == observations.station[row]) & (observations.target == observations.target[row])
    if blunder == "target name":
        others = set(range(len(job.points))) - {
            *observations.station[sight],
            *observations.target[sight],
            *observations.back[sight],
        }
        wrong = replace(observations, target=np.where(sight, chance.choice(sorted(others)), observations.target))
        return replace(job, observations=wrong), Suspect(tuple(np.flatnonzero(sight).tolist()))
    if blunder == "target height":
        wrong = replace(observations, target_height=observations.target_height + sight * sign * chance.uniform(0.1, 1))
        return replace(job, observations=wrong), Suspect((row,))
    value = observations.value.copy()
    if blunder == "swapped digits":
        digits, at = list(f"{abs(value[row]):09.4f}".replace(".", "")), chance.randint(1, 4)
        digits[at], digits[at + 1] = digits[at + 1], digits[at]
        value[row] = math.copysign(int("".join(digits)) / 1e4, value[row])
        if abs(value[row] - observations.value[row]) < 2 * detectable[row]:
            return None
    else:
        value[row] += (
            math.pi
            if blunder == "half a turn"
            else sign * detectable[row] * (2 if blunder == "2 MDB" else chance.uniform(2, 10))
        )
    value[observations.of(*ANGULAR)] %= math.tau
    return replace(job, observations=replace(observations, value=value)), Suspect((row,))


def _moved_control(job: Job, chance: random.Random) -> tuple[Job, Suspect] | None:
    fixed = job.points.roles == Role.FIXED
    if fixed.any(axis=1).sum() < 3:
        return None
    point, axis = chance.choice(np.argwhere(fixed).tolist())
    given = job.points.given.copy()
    given[point, axis] += chance.choice([-1, 1]) * 10 ** chance.uniform(0, 3)
    return replace(job, points=replace(job.points, given=given)), Suspect(point=point)


def trial(seed: int) -> Outcome:
    chance = random.Random(-seed - 1)
    job = network(seed)
    clean = adjust(job)
    while not (planted := plant(clean, blunder := chance.choice(BLUNDERS), chance)):
        pass
    spoilt, truth = planted
    try:
        proposals = find_blunders(spoilt).proposals
    except JobError:
        proposals = ()
    hits = [
        bool(set(suspect.rows) & set(truth.rows)) or (truth.point is not None and suspect.point == truth.point)
        for first in proposals[:1]
        for suspect in (first.suspect, *first.ties)
    ]
    return Outcome(blunder, bool(find_blunders(job).proposals), any(hits), any(hits) and len(hits) > 1)


def main() -> None:
    parser = argparse.ArgumentParser(description="Plant blunders in seeded networks and look for them.")
    parser.add_argument("--networks", type=int, default=600)
    with ProcessPoolExecutor() as pool:
        outcomes = list(pool.map(trial, range(parser.parse_args().networks)))
    print("| Blunder | Networks | Named first | Of those, in a declared tie |\n|---|---|---|---|")
    for blunder in (*BLUNDERS, "all"):
        some = [outcome for outcome in outcomes if blunder in (outcome.blunder, "all")]
        named, tied = sum(each.named for each in some), sum(each.tied for each in some)
        print(f"| {blunder} | {len(some)} | {named} ({named / max(len(some), 1):.1%}) | {tied} |")
    print(f"\nSeeds missed: {[seed for seed, outcome in enumerate(outcomes) if not outcome.named]}")
    alarms = sum(outcome.false_alarm for outcome in outcomes)
    print(f"Clean networks with a proposal: {alarms} of {len(outcomes)} ({alarms / len(outcomes):.1%})")


if __name__ == "__main__":
    main()
