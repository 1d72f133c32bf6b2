"""`trigpoint orient`: a datum oriented on Laplace stations."""

import argparse

from trigpoint import orient
from trigpoint.cli.common import add_input_arguments, add_output_arguments, emit, option, read_input
from trigpoint.formats.geodetic import parse_coordinate, parse_ellipsoid
from trigpoint.model.angles import DEGREE


def _ellipsoid(text: str) -> str:
    """Read here only so that a wrong name is a fault of usage."""
    parse_ellipsoid(text.replace(",", " ").split())
    return text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser, network=False)
    ellipsoid = option(_ellipsoid)
    latitude = option(lambda text: parse_coordinate(text, "dms", latitude=True) / DEGREE)
    about = "that of the geodetic coordinates: bessel, krasovsky, international, grs80, wgs84, or a,1/f"
    parser.add_argument("--ellipsoid", type=ellipsoid, metavar="NAME", help=about)
    parser.add_argument("--carry-to", type=ellipsoid, metavar="NAME", help="orient the network on this one instead")
    parser.add_argument("--fit-ellipsoid", action="store_true", help="solve for the axis and flattening too")
    parser.add_argument("--latitude", type=latitude, metavar="DEGREES", help="of the origin of a table of equations")
    add_output_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    report = orient(
        read_input(arguments),
        ellipsoid=arguments.ellipsoid,
        carry_to=arguments.carry_to,
        fit_ellipsoid=arguments.fit_ellipsoid,
        latitude=arguments.latitude,
    )
    emit(arguments, report)
