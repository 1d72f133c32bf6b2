"""The view of a datum orientation, and the edits that its forms make."""

from trigpoint.bridge.methods import appended, checked, shown, statement, with_table
from trigpoint.bridge.session import job_of
from trigpoint.formats.geodetic import format_ellipsoid
from trigpoint.formats.jobtext.edit import set_setting
from trigpoint.formats.numbers import format_angles
from trigpoint.methods.orientation.orient import orient
from trigpoint.model.classical import ELLIPSOIDS, Ellipsoid
from trigpoint.output.classical.orientation import orientation_sections


def _written(ellipsoid: Ellipsoid | None) -> str:
    return format_ellipsoid(ellipsoid) if ellipsoid else ""


def view(text: str, argument: str = "", width: float = 720) -> dict[str, object]:
    job = job_of(text)
    classical, latitude = job.classical, job.classical.origin_latitude
    custom = [it for it in (classical.ellipsoid, classical.carry_to) if it and it not in ELLIPSOIDS.values()]
    return {
        **shown(job, lambda: orientation_sections(orient(classical), width)),
        "ellipsoids": [(key, it.name) for key, it in ELLIPSOIDS.items()]
        + [(_written(it), _written(it)) for it in custom],
        "ellipsoid": _written(classical.ellipsoid),
        "carry_to": _written(classical.carry_to),
        "fit": classical.fit_ellipsoid,
        "equations": bool(classical.deflection_equations),
        "latitude": "" if latitude is None else format_angles([latitude], job.settings.units.angles)[0],
    }


def _with_ellipsoids(text: str, source: str, target: str, *, fit: bool) -> str:
    # The bare key matches every `ellipsoid` line, so the other two are set after it.
    text = set_setting(text, "ellipsoid", source or None)
    text = set_setting(text, "ellipsoid carry", target or None)
    return checked(set_setting(text, "ellipsoid fit", "" if fit else None))


def set_ellipsoid(text: str, ellipsoid: str, carry_to: str = "", fit: str = "", latitude: str = "") -> str:
    return _with_ellipsoids(set_setting(text, "latitude", latitude.strip() or None), ellipsoid, carry_to, fit=bool(fit))


def set_custom_ellipsoid(text: str, axis: str, inverse_flattening: str, use: str) -> str:
    classical = job_of(text).classical
    custom = " ".join("".join(number.split()) for number in (axis, inverse_flattening))
    source, target = (
        (_written(classical.ellipsoid), custom) if use == "carry" else (custom, _written(classical.carry_to))
    )
    return _with_ellipsoids(text, source, target, fit=classical.fit_ellipsoid)


def add_station(
    text: str, name: str, latitude: str, longitude: str, geodetic_latitude: str, geodetic_longitude: str
) -> str:
    cells = {"station": name, "φ": latitude, "λ": longitude, "B": geodetic_latitude, "L": geodetic_longitude}
    return appended(text, [statement("laplace", **cells)])


def add_table(text: str, table: str) -> str:
    return with_table(text, table, "orientation")
