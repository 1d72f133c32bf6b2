"""DynAdjust's GNSS measurements: single baselines, sessions of them, and clusters of points."""

import math
import re
from collections.abc import Mapping
from datetime import date

import numpy as np
from scipy.sparse import block_diag

from trigpoint.formats.gnss import common
from trigpoint.formats.gnss.common import GRS80, Position
from trigpoint.formats.gnss.dynadjust.records import Measurement
from trigpoint.formats.gnss.dynadjust.stations import position_of
from trigpoint.formats.numbers import Unreadable
from trigpoint.model.angles import ARC_SECOND
from trigpoint.model.arrays import Floats
from trigpoint.model.builder import NAN, JobBuilder
from trigpoint.model.geodesy.ellipsoid import local_axes, radii
from trigpoint.model.job import Correlation
from trigpoint.model.kinds import Kind

PLATE_MOTION = np.array([1.50379, 1.18346, 1.20716]) * ARC_SECOND / 1000
"""Radians a year about X, Y and Z. GDA2020 is defined as ITRF2014, carried to 2020.0 by this turn of Australia."""
LIKE_ITRF2014 = ("ITRF2005", "ITRF2008", "ITRF2014", "ITRF2020")
"""Their axes are parallel and their scales agree to about 1e-9, which leaves a baseline as it is."""


def carried(found: Measurement, frame: str) -> Floats | None:
    """The small rotation that takes a measurement into the network's frame; None where none is known."""
    if found.frame.upper() in ("", frame.upper()) or not frame:
        return np.zeros(3)
    # Positions also feel the few millimetres between the origins of the ITRFs.
    frames = ("ITRF2014",) if found.kind == "Y" else LIKE_ITRF2014
    if frame.upper() != "GDA2020" or found.frame.upper() not in frames or found.coordinates.startswith("LL"):
        return None
    try:
        day = date(*map(int, reversed(re.findall(r"\d{1,4}", found.epoch))))
    except (TypeError, ValueError):
        raise Unreadable("dynadjust-epoch", found.epoch) from None
    return np.asarray(PLATE_MOTION * (date(2020, 1, 1) - day).days / 365.25)


def _turned(values: list[str], rotation: Floats) -> list[float]:
    xyz = np.array(common.lengths(values))
    return [round(each, 6) for each in (xyz + np.cross(rotation, xyz)).tolist()]


def _covariance(found: Measurement) -> Floats:
    """As written, times the scale for all."""
    count = len(found.members)
    common.check_cluster(count)
    matrix = np.zeros((3 * count, 3 * count))
    for at, member in enumerate(found.members):
        if len(member.covariances) != 9 * (count - 1 - at) or len(member.names) != (1 if found.kind == "Y" else 2):
            raise Unreadable("dynadjust-cluster", " ".join(member.names))
        own, later = slice(3 * at, 3 * at + 3), slice(3 * at + 3, None)
        matrix[own, own] = common.symmetric(*common.lengths(member.variances))
        matrix[own, later] = (
            np.reshape(common.lengths(member.covariances), (-1, 3, 3)).transpose(1, 0, 2).reshape(3, -1)
        )
        matrix[later, own] = matrix[own, later].T
    if not count:
        raise Unreadable("dynadjust-cluster", found.kind)
    return matrix * _scales(found)[0]


def _scales(found: Measurement) -> list[float]:
    scales = common.lengths([each or "1" for each in found.scales])
    if min(scales) <= 0:
        raise Unreadable("dynadjust-not-positive", " ".join(found.scales))
    return scales


def add_baselines(builder: JobBuilder, found: Measurement, places: Mapping[str, Position], rotation: Floats) -> None:
    covariance, factors = _covariance(found), np.sqrt(_scales(found)[1:])
    if (factors != 1).any():
        for name in (member.names[0] for member in found.members if member.names[0] not in places):
            raise Unreadable("dynadjust-station-missing", name)
        stretches = [common.along_local(places[each.names[0]], factors.tolist()) for each in found.members]
        stretch: Floats = block_diag(stretches).toarray()
        covariance = stretch @ covariance @ stretch.T
    common.checked(covariance)
    rows = []
    for member in found.members:
        deltas = _turned(member.values, rotation)
        rows += builder.baseline(*common.ends(*member.names), deltas, excluded=found.ignored, line=member.line)
    builder.correlations.append(Correlation(np.array(rows, dtype=np.intp), covariance))


def positions(found: Measurement, rotation: Floats) -> list[Position]:
    """Of a cluster of points."""
    if found.coordinates == "XYZ":
        return [common.from_geocentric(_turned(member.values, rotation)) for member in found.members]
    return [position_of(found.coordinates, member.values) for member in found.members]


def add_points(builder: JobBuilder, found: Measurement, rotation: Floats, *, excluded: bool) -> list[int]:
    """Weighted control. The variances of a latitude and a longitude are in radians squared."""
    covariance, turns, rows = _covariance(found), [], []
    for member, (latitude, longitude, height) in zip(found.members, positions(found, rotation), strict=True):
        if not (name := member.names[0]):
            raise Unreadable("dynadjust-cluster", found.kind)
        along, across = (float(radius) + height for radius in radii(GRS80, latitude))
        in_metres = np.diag([along, across * math.cos(latitude), 1])
        turn = local_axes(latitude, longitude) if found.coordinates == "XYZ" else in_metres
        turns.append(np.diag(np.sqrt(_scales(found)[1:])) @ turn)
        orthometric = found.coordinates == "LLH"
        place, sigmas = (
            (latitude, longitude, NAN if orthometric else height),
            dict.fromkeys(range(3 - orthometric), NAN),
        )
        rows += builder.geographic(name, place, sigmas=sigmas, excluded=excluded, line=member.line)
        if orthometric:
            rows.append(builder.observe(Kind.HEIGHT, name, name, height, excluded=excluded, line=member.line))
    turn = block_diag(turns).toarray()
    builder.correlations.append(Correlation(np.array(rows, dtype=np.intp), common.checked(turn @ covariance @ turn.T)))
    return rows
