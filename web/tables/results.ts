/** The three tables of a result. */

import {
  AXES,
  angleText,
  angleUnit,
  axisName,
  bearingText,
  bearingUnit,
  fixed,
  percent,
  smallUnit,
} from "../app/format";
import { columnOf, decimalsAt, type Figures, type Result } from "../app/result";
import { observationAction, pointAction, selectedObservation, selectedPoint } from "../app/selected";
import type { Workbench } from "../app/workbench";
import type { TableColumn, TableModel } from "./model";

const decimals = (places: number) => (value: number) => fixed(value, places);

export function pointTable(bench: Workbench, result: Result): TableModel {
  const { points, units, scene } = result;
  const names = scene.points.name;
  const small = (
    title: string,
    { values, decimals: places }: Figures,
    explanation: string,
    extra = false,
  ): TableColumn => ({
    title,
    values,
    explanation,
    extra,
    unit: smallUnit(units),
    text: decimals(places),
  });
  const widened = (figures: Figures, factor: number) => ({
    ...figures,
    values: columnOf(names.length, (row) => figures.values.at(row) * factor),
  });
  const each = columnOf(names.length, (row) => row);
  const level = percent(scene.confidence);
  return {
    count: names.length,
    state: points.role,
    folded: scene.points.turning.includes(1) ? { rows: scene.points.turning, title: "No turning points" } : undefined,
    columns: [
      { title: "Point", words: { labels: names, codes: each } },
      { title: "Description", words: { labels: scene.points.description, codes: each }, prose: true },
      { title: "Role", words: points.role, badge: true },
      { title: "Note", words: points.note, badge: true },
      ...AXES.map((axis) => ({
        title: axisName(axis, units),
        unit: units.lengths,
        values: points.coordinates[axis].values,
        text: decimals(points.coordinates[axis].decimals),
      })),
      ...AXES.map((axis) => small(`σ ${axisName(axis, units)[0]}`, points.sigmas[axis], "sigma")),
      small("Major", points.major, "ellipse"),
      small("Minor", points.minor, "ellipse"),
      {
        title: "Bearing",
        unit: bearingUnit(units),
        explanation: "bearing",
        values: points.bearing,
        text: (value) => bearingText(value, units),
      },
      small(`Major ${level}`, widened(points.major, scene.ellipse_multiplier), "confidence_ellipse", true),
      small(`Minor ${level}`, widened(points.minor, scene.ellipse_multiplier), "confidence_ellipse", true),
      small(`Height ${level}`, widened(points.sigmas.z, scene.interval_multiplier), "confidence_ellipse", true),
      ...AXES.map((axis) => small(`Shift ${axisName(axis, units)[0]}`, points.shifts[axis], "shift", true)),
    ],
    selectionOf: (row) => ({ point: names[row] ?? "" }),
    rowOf: (selection) => selectedPoint(result, selection),
    action: (row) => pointAction(bench, result, row),
  };
}

export function observationTable(bench: Workbench, result: Result): TableModel {
  const { observations, units } = result;
  const labels = result.scene.points.name;
  const angular = (row: number) => observations.angular.at(row) === 1;
  const small = (
    title: string,
    key: "residual" | "sigma" | "error" | "detectable",
    explanation: string,
    extra = false,
  ): TableColumn => ({
    title,
    values: observations[key],
    explanation,
    extra,
    text: (value, row) => fixed(value, decimalsAt(result, key, row)),
    rowUnit: (row) => smallUnit(units, angular(row)),
  });
  // Reliability is all that a plan has to show.
  const extra = result.status !== "planned";
  return {
    count: observations.line.length,
    state: observations.state,
    columns: [
      { title: "Line", values: observations.line, text: String },
      { title: "Kind", words: observations.kind },
      { title: "From", words: { labels, codes: observations.station } },
      { title: "Backsight", words: { labels, codes: observations.back } },
      { title: "To", words: { labels, codes: observations.target } },
      { title: "Note", explanation: "unchecked", words: observations.state, badge: true },
      {
        title: "Observed",
        values: observations.value,
        text: (value, row) => (angular(row) ? angleText(value, units) : fixed(value, decimalsAt(result, "value", row))),
        rowUnit: (row) => (angular(row) ? angleUnit(units) : units.lengths),
      },
      small("Residual", "residual", "residual"),
      small("σ", "sigma", "observation_sigma"),
      { title: "Redundancy", explanation: "redundancy", values: observations.redundancy, text: decimals(2) },
      { title: "Standardized", explanation: "standardized", values: observations.standardized, text: decimals(2) },
      {
        title: `|${result.test}|`,
        explanation: "suspect",
        values: observations.statistic,
        text: decimals(2),
      },
      small("Likely error", "error", "error", extra),
      small("Detectable", "detectable", "detectable", extra),
      {
        title: "Effect",
        unit: smallUnit(units),
        explanation: "effect",
        extra,
        values: observations.effect,
        text: (value, row) => fixed(value, decimalsAt(result, "effect", row)),
      },
    ],
    selectionOf: (row) => ({ line: observations.line.at(row) }),
    rowOf: (selection) => selectedObservation(result, selection),
    action: (row) => observationAction(bench, result, row),
  };
}

export function orientationTable(_: Workbench, result: Result): TableModel {
  const { orientations, units } = result;
  const labels = result.scene.points.name;
  return {
    count: orientations.line.length,
    columns: [
      { title: "Station", words: { labels, codes: orientations.station } },
      { title: "Line", values: orientations.line, text: String },
      { title: "Directions", values: orientations.directions, text: String },
      {
        title: "Orientation",
        unit: units.angles,
        explanation: "orientation",
        values: orientations.value,
        text: (value) => angleText(value, units),
      },
      {
        title: "σ",
        unit: smallUnit(units, true),
        explanation: "sigma",
        values: orientations.sigma.values,
        text: decimals(orientations.sigma.decimals),
      },
    ],
    selectionOf: (row) => ({ line: orientations.line.at(row) }),
    rowOf: (selection) => (selection && "line" in selection ? orientations.line.indexOf(selection.line) : -1),
  };
}
