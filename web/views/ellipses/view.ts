import { html } from "lit-html";
import { area, field, folded, form, hint, type Options, otherJob, pick } from "../methods/forms";
import { type MethodAnswer, methodView } from "../methods/frame";

interface Answer extends MethodAnswer {
  classes: Options;
  /** For each class, the words on its button. */
  constants: Options;
}

export default methodView<Answer>({
  name: "ellipses",
  title: "Ellipses",
  order: 40,
  ask: "ellipses.view",
  purpose: "The mean error ellipse of each class of points, and the position error that a traverse inherits from them.",

  choices({ constants }, context) {
    async function adopt(order: string): Promise<void> {
      if (await context.edit("ellipses.adopt", { order }))
        context.notify("The traverse tolerance has its constant term.");
    }
    if (!context.editable || constants.length === 0) return html``;
    return html`<span>Use as the constant term of the traverse tolerance:</span>
      ${constants.map(([order, words]) => html`<button type="button" @click=${() => adopt(order)}>${words}</button>`)}`;
  },

  forms: ({ classes }, context) => [
    folded(
      "Paste a table",
      form(
        context,
        "ellipses.add_table",
        "Add table",
        area("table", "Cells with their heading row", "point, class, major_mm, minor_mm\n15, IV, 23, 22"),
      ),
      hint("Other headings: weight and side; aa, bb, ab and m; or, for a histogram, class, axis, length and count."),
    ),
    folded(
      "Add another job",
      hint("It is adjusted on its own, and its ellipses are written into this job."),
      otherJob(context, "ellipses.add_job"),
    ),
    folded(
      "From normal equations",
      form(
        context,
        "ellipses.add_normals",
        "Add point",
        field("point", "Point", "", "18"),
        field("aa", "[aa]", "", "18536"),
        field("bb", "[bb]", "", "8897"),
        field("ab", "[ab]", "", "5570"),
        field("mean_error", "m", "", "4.3"),
        field("order", "Class"),
      ),
      hint("With x north, coefficients in seconds per metre, and m in seconds."),
    ),
    folded(
      "Mean side",
      form(
        context,
        "ellipses.set_side",
        "Set side",
        pick("order", "Class", classes),
        field("side", "Mean side S", "", "1.8km"),
      ),
    ),
  ],
});
