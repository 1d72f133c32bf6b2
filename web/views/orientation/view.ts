import { area, field, folded, form, hint, type Options, pick, tick } from "../methods/forms";
import { type MethodAnswer, methodView } from "../methods/frame";

interface Answer extends MethodAnswer {
  ellipsoids: Options;
  ellipsoid: string;
  carry_to: string;
  fit: boolean;
  /** Whether the job gives equations in place of coordinates. */
  equations: boolean;
  latitude: string;
}

export default methodView<Answer>({
  name: "orientation",
  title: "Orientation",
  order: 50,
  ask: "orientation.view",
  purpose: "Orients a triangulation so that the deflections of the vertical at its Laplace stations are least.",

  forms: (answer, context) => [
    folded(
      "Ellipsoid",
      form(
        context,
        "orientation.set_ellipsoid",
        "Set ellipsoid",
        pick("ellipsoid", "Computed on", answer.ellipsoids, answer.ellipsoid),
        ...(answer.equations
          ? [field("latitude", "Latitude of the origin", answer.latitude, "44-36-00")]
          : [
              pick("carry_to", "Carry the network to", [["", "no other"], ...answer.ellipsoids], answer.carry_to),
              tick("fit", "Fit the axis and flattening too", answer.fit),
            ]),
      ),
      form(
        context,
        "orientation.set_custom_ellipsoid",
        "Use this one",
        field("axis", "Or a custom one: a, in metres", "", "6378160"),
        field("inverse_flattening", "1/f", "", "298.25"),
        pick("use", "To be", [
          ["", "the one computed on"],
          ["carry", "the one to carry to"],
        ]),
      ),
    ),
    folded(
      "Add a station",
      form(
        context,
        "orientation.add_station",
        "Add station",
        field("name", "Station", "", "L2"),
        field("latitude", "Astronomic φ", "", "44-04-34.58"),
        field("longitude", "Astronomic λ", "", "17-57-49.52"),
        field("geodetic_latitude", "Geodetic B", "", "44.0781862"),
        field("geodetic_longitude", "Geodetic L", "", "17.9627512"),
      ),
      hint("Decimal degrees, or degrees, minutes and seconds. The first station is the origin."),
    ),
    folded(
      "Paste a table",
      form(
        context,
        "orientation.add_table",
        "Add table",
        area("table", "Cells with their heading row", "station, astro_lat, astro_lon, geo_lat, geo_lon"),
      ),
      hint(
        "Add old_lat and old_lon to compare with an earlier datum. For equations: a, b, f, a_prime, b_prime and f_prime.",
      ),
    ),
  ],
});
