// The faint skylines of a range's values.

import { groups, scaleLinear } from "d3";
import { shape } from "../common/dom";
import type { DataRange, Members, TracedPoint } from "../common/routes";
import type { Model } from "./model";
import { counting, stepsThrough, type Plane } from "./plane";

/** Paths are written once, in whole numbers from 0 to this, and stretched to fit any panel. */
const UNITS = 2000;
/** Overlaps darken between paths but not within one, and a path for each member is slow to draw. */
const LAYERS = 8;
const written = new WeakMap<Members, Map<TracedPoint[], string>>();

function pathsOf(model: Model): Map<TracedPoint[], string> {
  const { members } = model;
  const known = written.get(members);
  if (known) return known;
  const unit = (goal: 0 | 1) => scaleLinear().domain(members.extent[goal]).rangeRound([0, UNITS]);
  const [x, y] = [unit(0), unit(1)];
  const paths = new Map(members.members.map(({ skyline }) => [skyline, stepsThrough(counting(model, skyline), x, y)]));
  written.set(members, paths);
  return paths;
}

export function membersOf({ members }: Model, { start, end }: DataRange): TracedPoint[][] {
  return members.members.filter(({ position }) => position >= start && position < end).map(({ skyline }) => skyline);
}

export function faintly({ model, x, y }: Plane, skylines: TracedPoint[][]): SVGElement {
  const [paths, [[left, right], [bottom, top]]] = [pathsOf(model), model.members.extent];
  const layers = groups(skylines, (_, at) => at % LAYERS).map(([, layer]) =>
    shape("path", { d: layer.map((skyline) => paths.get(skyline)).join(""), "vector-effect": "non-scaling-stroke" }),
  );
  const stretch = [(x(right) - x(left)) / UNITS, 0, 0, (y(top) - y(bottom)) / UNITS, x(left), y(bottom)];
  const opacity = Math.max(0.07, 0.9 / Math.sqrt(1 + skylines.length));
  const look = { fill: "none", stroke: "#5d6479", "stroke-width": 0.8, "stroke-opacity": opacity };
  return shape("g", { class: "members", transform: `matrix(${stretch.join()})`, ...look }, ...layers);
}
