"""Puts each connected part of a survey somewhere: on its control, its recorded coordinates, or a frame of its own."""

from statistics import median

from trigpoint.formats.field.bodies import AGREES, Body, consensus, in_plan, moved
from trigpoint.formats.field.book import FieldBook
from trigpoint.formats.field.carrying import Carrier, detach_strangers, in_frame_of
from trigpoint.formats.field.checks import suggest_closings
from trigpoint.formats.field.records import Place, Setup, known
from trigpoint.formats.field.starts import (
    Entry,
    Pose,
    copied_stations,
    pose_of,
    rounded,
    starts_of,
)
from trigpoint.model.builder import FREE, NAN
from trigpoint.model.fitting import Similarity
from trigpoint.model.job import Role


def place_bodies(bodies: list[Body], sets: list[Setup], book: FieldBook, *, flat: bool) -> list[Pose]:
    """Declare the starting coordinates, and carry in what would otherwise be lost."""
    copied = copied_stations(sets, book)
    poses = [pose_of(body, copied, book) if body.zeros else _control_pose(body, book) for body in bodies]
    detach_strangers(poses, book)
    parts = _parts(poses)
    starts = []
    for part in parts:
        main = max(part, key=lambda pose: (pose.body.grounded, bool(pose.agreeing), len(pose.body.places)))
        if not book.choices.orientation and len(part) > 1:
            Carrier(part, main, book, flat=flat).carry()
        lead = max(
            (pose for pose in part if pose.body.zeros),
            key=lambda pose: (len(pose.agreeing), pose is main),
            default=None,
        )
        if not lead:
            continue
        alike = in_frame_of(lead, part)
        suggest_closings(alike, book)
        for pose in part:
            if pose.body.zeros and (pose not in alike or lead.copied):
                pose.frame = next(iter((lead if pose in alike else pose).body.zeros)).station
        alone = len(parts) > 1 or (lead.oriented and not book.elsewhere)
        if lead.agreeing or (alone and not book.observed_directly):
            entries = starts_of(lead, book)
            for pose in alike:
                entries = pose.agreeing | entries
            starts.append((part, lead, entries))
    _declare(starts, book, flat)
    return poses


def _control_pose(body: Body, book: FieldBook) -> Pose:
    """Control that no set has joined. The instrument may hold coordinates for it all the same."""
    held = {setup.station: (setup.place, setup.line) for setup in book.setups if known(setup.place[0])} | book.stored
    fit, agree = consensus(body.places, {name: in_plan(place) for name, (place, _) in held.items()})
    return Pose(body, fit, agreeing={name: held[name] for name in agree}, oriented=bool(agree))


def _parts(poses: list[Pose]) -> list[list[Pose]]:
    """The bodies that any sight connects."""
    parts: list[tuple[set[str], list[Pose]]] = []
    for pose in poses:
        names = {*pose.body.places, *(shot.target for setup in pose.body.zeros for shot in setup.shots if not shot.off)}
        members = [pose]
        for part in [part for part in parts if not names.isdisjoint(part[0])]:
            parts.remove(part)
            part[0].update(names)
            names, members = part[0], part[1] + members
        parts.append((names, members))
    return [members for _, members in parts]


def _declare(starts: list[tuple[list[Pose], Pose, dict[str, Entry]]], book: FieldBook, flat: bool) -> None:
    """Beside control, a part that none reaches stands on its starts, which go onto the control's grid if they can."""

    def reached(part: list[Pose]) -> bool:
        return any(pose.body.grounded or not book.elsewhere.isdisjoint(pose.body.places) for pose in part)

    poses = [pose for part, _, _ in starts for pose in part]
    controlled = book.positioned or any(pose.body.grounded for pose in poses)
    adrift = [lead for part, lead, _ in starts if not reached(part)]
    # A body that is both on the control and among the instrument's coordinates leads from one system to the other.
    bridges = [
        pose for pose in poses if pose.oriented and pose.agreeing and not pose.frame and _has_control(pose, book)
    ]
    bridge = max(bridges, key=lambda pose: pose.body.grounded, default=None) if adrift else None
    astray = not bridge and any(pose.body.grounded for pose in poses)
    onto = _fit_on_control(bridge, book) if bridge else (Similarity(), 0.0)
    # With no control, the adjustment itself speaks of parts that stand alone, and goes on doing so once there is some.
    apart = adrift if controlled else []
    recorded = [lead for lead in apart if lead.agreeing and lead.oriented and not (lead.copied or astray)]
    local = [lead for lead in apart if lead not in recorded]
    for _, lead, entries in starts:
        for name, (place, line) in entries.items():
            if bridge:
                place = _onto_control(place, onto, book)
            place = (place[0], place[1], NAN if flat else place[2])
            north, east, up = (Role.DATUM if known(value) else Role.FREE for value in place)
            book.builder.declare(name, place, (north, east, up) if lead in apart else FREE, line)
    if any(lead.agreeing for _, lead, _ in starts):
        book.note("recorded-as-starts")
    for code, leads in (("part-as-recorded", recorded), ("part-in-own-frame", local)):
        if sets := [min(lead.body.zeros, key=lambda setup: setup.line) for lead in leads]:
            book.warn(sets[0].line, code, points=[setup.station for setup in sets])


def _has_control(pose: Pose, book: FieldBook) -> bool:
    return any(
        known(book.control[name][0] + book.control[name][1]) for name in pose.body.places if name in book.control
    )


def _fit_on_control(pose: Pose, book: FieldBook) -> tuple[Similarity, float]:
    """The motion in plan and the lift from the instrument's system into that of the control."""
    shared = {name: book.control[name] for name in pose.body.places if name in book.control}
    control = {name: in_plan(place) for name, place in shared.items() if known(place[0] + place[1])}
    fit, agree = consensus({name: pose.at(name) for name in control}, control)
    if not agree:
        name = next(iter(control))
        fit = Similarity(shift=control[name] - pose.at(name))
    lifts = [lift for name, place in shared.items() if known(lift := place[2] - pose.place(name)[2])]
    # Within the errors of the sights the systems are one, and the recorded coordinates stand as they are.
    if all(abs(moved(fit, pose.at(name)) - pose.at(name)) < AGREES for name in pose.body.places):
        fit = Similarity()
    lift = median(lifts or [0.0])
    return fit, lift if abs(lift) > AGREES else 0.0


def _onto_control(place: Place, onto: tuple[Similarity, float], book: FieldBook) -> Place:
    there = moved(onto[0], in_plan(place))
    return rounded((there.real, there.imag, place[2] + onto[1]), book)
