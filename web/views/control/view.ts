import { html, nothing } from "lit-html";
import { area, choice, field, folded, form, hint, otherJob } from "../methods/forms";
import { type MethodAnswer, methodView } from "../methods/frame";

interface Answer extends MethodAnswer {
  /** Whether the job has control with errors, and so can be shown both ways. */
  tied: boolean;
}

const WAYS = [
  ["", "tied to its control"],
  ["free", "as a free network"],
] as const;

export default methodView<Answer>({
  name: "control",
  title: "Heights",
  order: 30,
  ask: "control.view",
  purpose: "Levelling on benchmarks that have errors of their own, yet keep their published heights.",

  choices: ({ tied }, context) =>
    html`${tied ? choice("Levelling", WAYS, context.argument, (way) => context.setArgument(way)) : nothing}`,

  forms: (_, context) => [
    folded(
      "Tie to a higher-order job",
      hint("The benchmarks that the two jobs share take their heights and covariances from the other one."),
      otherJob(context, "control.tie"),
    ),
    folded(
      "Type control heights",
      form(
        context,
        "control.add_heights",
        "Add control",
        area(
          "rows",
          "Benchmark, published height and its standard deviation, a line each",
          "R1  102.4310  4mm\nR2  98.7765  5mm",
        ),
        field("correlation", "Correlation between them", "", "0"),
      ),
    ),
  ],
});
