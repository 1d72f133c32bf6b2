import { html, nothing } from "lit-html";
import { choice, field, folded, form, hint, type Options, pick } from "../methods/forms";
import { type MethodAnswer, methodView } from "../methods/frame";

interface Answer extends MethodAnswer {
  traverses: Options;
  traverse: string;
  methods: Options;
  method: string;
  closure: { angular: string; linear: string; ratio: string };
  reductions: { height: string; scale: string; easting: string };
  instruments: Options;
  side_models: Options;
}

export default methodView<Answer>({
  name: "traverse",
  title: "Traverse",
  order: 20,
  ask: "traverse.view",
  purpose: "The traverse sheet, by Förstner's and Eggert's condition equations and by the compass and transit rules.",

  choices({ traverses, traverse, methods, method }, context) {
    const show = (...words: string[]) => context.setArgument(words.join(" "));
    return html`
      ${traverses.length > 1 ? choice("Traverse", traverses, traverse, (chosen) => show(chosen, method)) : nothing}
      ${methods.length > 0 ? choice("Method", methods, method, (chosen) => show(traverse, chosen)) : nothing}`;
  },

  forms: ({ closure, reductions, instruments, side_models }, context) => [
    folded(
      "Tolerances",
      form(
        context,
        "traverse.set_closure",
        "Set tolerances",
        field("angular", "Angular, for n angles", closure.angular, '20"√n'),
        field("linear", "Linear, a√[s] + b[s] + c", closure.linear, "30mm/√km + 50ppm + 50mm"),
        field("ratio", "Relative precision", closure.ratio, "1:10000"),
      ),
      hint("Leave empty what should not be tested."),
    ),
    folded(
      "Accuracy",
      form(
        context,
        "traverse.set_accuracy",
        "Set accuracy",
        pick("instrument", "Angles", instruments),
        pick("sides", "Sides", side_models),
      ),
      hint("These become the job's default sigmas. An observation with a sigma of its own keeps it."),
    ),
    folded(
      "Reductions",
      form(
        context,
        "traverse.set_reductions",
        "Set reductions",
        field("height", "Mean height above sea level", reductions.height, "250"),
        field("scale", "Gauss-Krüger central scale", reductions.scale, "0.9999"),
        field("easting", "False easting", reductions.easting, "5500000"),
      ),
      hint("These apply to every length in the job. Leave empty what has been reduced already."),
    ),
    folded(
      "Name a traverse",
      form(
        context,
        "traverse.add_traverse",
        "Add traverse",
        field("stations", "Stations, in order", "", "B 1 2 3 4 5 6 C"),
        pick("kind", "It is", [
          ["traverse", "a traverse"],
          ["auxiliary", "an auxiliary traverse, for one side"],
        ]),
      ),
      hint("Once a traverse is named, only named ones are computed."),
    ),
  ],
});
