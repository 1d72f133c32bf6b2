"""The projections and the EPSG table, against PROJ and the figures of IOGP Guidance Note 7-2."""

import numpy as np
import pyproj
import pytest

from trigpoint.model.classical import ELLIPSOIDS
from trigpoint.model.geodesy import epsg
from trigpoint.model.geodesy.ellipsoid import geocentric, geodetic
from trigpoint.model.geodesy.projections import METHODS

GRIDS = [code for code in epsg.codes() if epsg.fields(code)[1] in METHODS]


def by_proj(code, latitude, longitude):
    """North and east in metres. Latitude and longitude are degrees, from Greenwich."""
    crs = pyproj.CRS.from_epsg(code)
    base, meridian = crs.geodetic_crs, crs.prime_meridian
    unit = np.degrees(base.axis_info[0].unit_conversion_factor)
    own = longitude - np.degrees(meridian.longitude * meridian.unit_conversion_factor)
    angles = (latitude, own) if base.axis_info[0].direction == "north" else (own, latitude)
    values = pyproj.Transformer.from_crs(base, crs).transform(angles[0] / unit, angles[1] / unit)
    found = {
        axis.direction: value * axis.unit_conversion_factor for axis, value in zip(crs.axis_info, values, strict=False)
    }
    return tuple(
        found[ahead] if ahead in found else -found[back] for ahead, back in (("north", "south"), ("east", "west"))
    )


@pytest.mark.thorough
def test_every_code_agrees_with_proj_across_its_area_and_comes_back():
    assert len(GRIDS) > 5000
    worst = {}
    for code in GRIDS:
        crs = epsg.grid(code)
        area, (up, across) = crs.area, np.mgrid[0.02:0.98:5j, 0.02:0.98:5j].reshape(2, -1)
        latitude, longitude = area.south + up * (area.north - area.south), area.west + across * area.width
        north, east = crs.project(np.radians(latitude), np.radians(longitude))
        expected = by_proj(code, latitude, longitude)
        back = np.degrees(crs.unproject(north, east))
        off = np.hypot(back[0] - latitude, (back[1] - longitude + 180) % 360 - 180).max() * 111_000
        worst[code] = np.max([np.hypot(north - expected[0], east - expected[1]).max(), off])
    # PROJ rounds the ellipsoid of Namibia, which is defined in German legal metres.
    limits = {code: 2e-4 if epsg.grid(code).datum == "Schwarzeck" else 2e-6 for code in GRIDS}
    assert {code: error for code, error in worst.items() if not error < limits[code]} == {}


def test_the_table_accounts_for_every_projected_code_of_its_dataset():
    if pyproj.database.get_database_metadata("EPSG.VERSION") != "v11.022":
        pytest.skip("pyproj carries another version of the EPSG dataset")
    assert {int(code) for code in pyproj.get_codes("EPSG", "PROJECTED_CRS", True)} <= set(epsg.codes())


@pytest.mark.parametrize(
    ("code", "latitude", "longitude", "scale", "convergence"),
    [
        (3765, 42.6, 18.42, 1.000205332, 1.299868),
        (2053, -26, 28.5, 1.000030928, 0.219190),
        (2232, 39.65, -105.15, 0.999981748, 0.220741),
        (28992, 53, 6, 0.999972559, 0.486341),
        (2056, 46.5, 9.8, 1.000027796, 1.724781),
        (3375, 4, 102.5, 0.999846087, -0.087129),
        (5513, 49.55, 18.3, 0.999961743, -4.889154),
    ],
)
def test_scale_and_convergence(code, latitude, longitude, scale, convergence):
    found = epsg.grid(code).factors(np.radians(latitude), np.radians(longitude))
    assert found[0] == pytest.approx(scale, abs=1e-9)
    assert np.degrees(found[1]) == pytest.approx(convergence, abs=1e-6)


def test_geocentric_coordinates_agree_with_proj_and_come_back():
    latitude, longitude, height = np.random.default_rng(1).uniform([-90, -180, -500], [90, 180, 9000], (200, 3)).T
    xyz = geocentric(ELLIPSOIDS["wgs84"], np.radians(latitude), np.radians(longitude), height)
    assert (
        pytest.approx(
            np.array(pyproj.Transformer.from_crs(4979, 4978).transform(latitude, longitude, height)), abs=1e-7
        )
        == xyz.T
    )
    back = geodetic(ELLIPSOIDS["wgs84"], xyz)
    assert np.degrees(back[:2]) == pytest.approx(np.array([latitude, longitude]), abs=1e-12)
    assert back[2] == pytest.approx(height, abs=1e-7)


def test_coordinates_that_are_nowhere_have_no_latitude():
    assert np.isnan(epsg.grid(3765).unproject(5e6, 9e7)[0])
    assert np.isnan(epsg.grid(3765).unproject(9e7, 5e5)[0])


@pytest.mark.parametrize(
    ("code", "expected", "named"),
    [
        (3035, "crs-unsupported", "Lambert Azimuthal"),
        (31300, "crs-unsupported", "Belge Lambert 72"),
        (4326, "crs-not-a-grid", "WGS 84"),
        (7405, "crs-compound", "EPSG:27700"),
        (31275, "crs-replaced", "EPSG:"),
        (123, "crs-unknown", "parameters"),
    ],
)
def test_other_codes_are_refused_by_name(code, expected, named):
    assert epsg.grid(code) is None
    assert epsg.refusal(code).code == expected
    assert named in epsg.refusal(code).message


def test_a_datum_far_from_wgs84_is_known_even_on_a_modern_ellipsoid():
    near = {code: epsg.grid(code).near_wgs84 for code in (3765, 2232, 4547, 27700, 5514, 2100, 2039)}
    assert near == {3765: True, 2232: True, 4547: True, 27700: False, 5514: False, 2100: False, 2039: False}
