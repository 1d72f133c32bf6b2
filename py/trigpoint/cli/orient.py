"""`trigpoint orient`: a datum oriented on Laplace stations."""

import argparse

from trigpoint.cli.common import add_input_arguments, add_output_arguments, read_input
from trigpoint.cli.methods import emit_method, option
from trigpoint.formats.geodetic import parse_coordinate, parse_ellipsoid
from trigpoint.methods.orientation.orient import orient
from trigpoint.model.classical import Classical, merged
from trigpoint.output.classical.orientation import orientation_sections
from trigpoint.output.data.orientation import orientation_data


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    ellipsoid = option(lambda text: parse_ellipsoid(text.replace(",", " ").split()))
    latitude = option(lambda text: parse_coordinate(text, "dms", latitude=True))
    about = "that of the geodetic coordinates: bessel, krasovsky, international, grs80, wgs84, or a,1/f"
    parser.add_argument("--ellipsoid", type=ellipsoid, metavar="NAME", help=about)
    parser.add_argument("--carry-to", type=ellipsoid, metavar="NAME", help="orient the network on this one instead")
    parser.add_argument("--fit-ellipsoid", action="store_true", help="solve for the axis and flattening too")
    parser.add_argument("--latitude", type=latitude, metavar="DEGREES", help="of the origin of a table of equations")
    add_output_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    job = read_input(arguments)
    chosen = Classical(
        origin_latitude=arguments.latitude,
        ellipsoid=arguments.ellipsoid,
        carry_to=arguments.carry_to,
        fit_ellipsoid=arguments.fit_ellipsoid,
    )
    orientation = orient(merged(chosen, job.classical))
    emit_method(
        arguments, [job], "Orientation", orientation_data(orientation), lambda: orientation_sections(orientation)
    )
