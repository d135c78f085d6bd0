// The comparison view: up to four radar charts, and a domination glyph for each combination of them.

import { max } from "d3";
import { Latest, post } from "../../common/api";
import { category } from "../../common/colours";
import { button, find, listen, onResize, refill, shape } from "../../common/dom";
import { textWidth, wholeOnHover } from "../../common/fitting";
import { counted } from "../../common/format";
import { key, showLegend } from "../../common/legend";
import type { Combination } from "../../common/routes";
import { Status } from "../../common/status";
import { hideTooltip, showTooltip } from "../../common/tooltip";
import { pressable, whileOn } from "../keyboard";
import type { Model, Point } from "../model";
import { scoreColour, SECTOR } from "../palette";
import { translate } from "../polar";
import { saveRows } from "../saving";
import { MOST_COMPARED, type Selection } from "../selection";
import { url } from "../state";
import { drawDomination } from "./domination";
import { placeGlyphs, seatRadars, type Disc } from "./layout";
import { explainRadar, Radar } from "./radar";
import { Shares } from "./shares";

export class ComparisonView {
  private readonly svg = find("#comparison .body svg", SVGSVGElement);
  private readonly layers = { glyphs: shape("g"), radars: shape("g") };
  private readonly status = new Status(find("#comparison .body", HTMLElement));
  private readonly work = new Latest();
  private readonly shares: Shares;
  private combinations: Combination[] = [];

  constructor(private readonly selection: Selection) {
    this.shares = new Shares(selection);
    this.svg.append(this.layers.glyphs, this.layers.radars);
    selection.on("model", () => {
      this.drawRadars();
      this.compare();
    });
    selection.on("marks", () => {
      this.drawRadars();
      if (selection.compared.length === 0) this.advise(0);
    });
    selection.on("hover", () => this.showHover());
    url.onChange((changed) => {
      if (changed.has("compared")) this.compare();
    });
    onResize(this.svg, () => {
      this.drawRadars();
      this.drawGlyphs();
    });
    listen(find("#clear-comparison", HTMLElement), { click: () => url.set({ compared: [] }) });
    const save = () =>
      saveRows(
        selection.model,
        "compared",
        selection.compared.map(({ row }) => row),
      );
    listen(find("#save-comparison", HTMLElement), { click: save });
    const dot = (r: number, attributes: object) => shape("circle", { cx: 6, cy: 6, r, ...attributes });
    showLegend(
      find("#comparison", HTMLElement),
      key([dot(3.5, { class: "rank", stroke: SECTOR })], "Rank"),
      key([dot(5, { fill: scoreColour(1, 2) })], "Score"),
      key([shape("path", { d: "M2,10V0a10,10 0 0 1 10,10z", fill: SECTOR, class: "sector" })], "Rows it dominates"),
      key([shape("path", { d: "M1,2a9,9 0 0 1 9,9", fill: "none", stroke: SECTOR, "stroke-width": 3 })], "Only it"),
      key([dot(5.5, { class: "track" })], "Size: rows any dominates"),
    );
  }

  private compare(): void {
    const { model, compared } = this.selection;
    this.work.cancel();
    this.combinations = [];
    this.drawGlyphs();
    this.advise(compared.length);
    if (!model || compared.length < 2) return;
    const rows = compared.map(({ row }) => row);
    this.work.run(
      async (signal) => {
        this.combinations = (await post("lens/compare", { question: model.question, rows }, signal)).combinations;
        this.drawGlyphs();
      },
      (message) =>
        this.status.error(
          message,
          button("Try again", () => this.compare()),
        ),
    );
  }

  private advise(count: number): void {
    const next = count === MOST_COMPARED ? "the next replaces the oldest" : "click another point to add it";
    const absent = this.selection.model
      ? url.now.compared.filter((row) => !this.selection.model?.point(row)).length
      : 0;
    const absence = absent > 0 ? `This skyline lacks ${counted(absent, "row")} that you chose. ` : "";
    find("#comparison .note", HTMLElement).textContent =
      count > 0 ? `${absence}${count} of ${MOST_COMPARED}: ${next}` : "";
    for (const id of ["#clear-comparison", "#save-comparison"]) find(id, HTMLButtonElement).disabled = count === 0;
    if (count > 0) this.status.clear();
    else this.status.empty("Nothing to compare yet", `${absence}Click up to four glyphs or rows.`, this.starter());
  }

  private starter(): HTMLElement {
    const { shortlist } = this.selection;
    const byMerit = (a: Point, b: Point) => (a.pick ?? 0) - (b.pick ?? 0) || a.layer - b.layer || b.score - a.score;
    const strongest = () => [...shortlist].sort(byMerit).slice(0, 3);
    return button("Compare the top three", () => url.set({ compared: strongest().map(({ row }) => row) }), {
      title: "The first picks of the shortlist, or else its points that dominate most",
      disabled: shortlist.size === 0,
      "data-key": "start",
    });
  }

  private drawRadars(): void {
    const { model, compared } = this.selection;
    const { seats, reach } = seatRadars(compared.length, this.svg.clientWidth, this.svg.clientHeight);
    const radars = compared.map(
      (point, at) => model && seats[at] && this.radar(model, point, category(at), seats[at], reach),
    );
    refill(this.layers.radars, ...radars);
    this.showHover();
  }

  private radar(model: Model, point: Point, colour: string, { x, y, radius }: Disc, reach: number): SVGElement {
    const { selection } = this;
    const radar = new Radar(model, radius);
    // Names that would run into each other are left to the pop-up.
    const size = radius / model.attributes.length < 3 ? 0 : radius < 60 ? 9 : 10;
    const chart = shape(
      "g",
      { class: "chart", "data-key": `radar ${point.row}` },
      shape("circle", { r: radius, fill: "#fff" }),
      ...radar.frame(selection, reach, size),
      ...radar.portrait(point, colour),
    );
    const leave = () => {
      selection.hover(undefined);
      hideTooltip();
    };
    const enter = () => {
      selection.hover(point);
      showTooltip(chart, explainRadar(selection, model, point, colour));
    };
    whileOn(
      pressable(chart, `Show ${point.id} in the table`, () => selection.pick(point)),
      enter,
      leave,
    );
    const name = model.names.points.fit(point.id, 2 * reach - 40, 11, 600);
    const [half, top] = [textWidth(name, 11, 600) / 2, -radius - 28];
    const cross = shape(
      "g",
      { class: "icon", transform: translate(half + 11, top) },
      shape("rect", { x: -8, y: -8, width: 16, height: 16, rx: 4 }),
      shape("path", { d: "M-3,-3l6,6m0,-6l-6,6" }),
    );
    return shape(
      "g",
      {
        class: selection.shortlist.has(point) ? "radar" : "radar greyed",
        transform: translate(x, y),
        "data-row": point.row,
      },
      chart,
      shape("circle", { cx: -half - 9, cy: top, r: 4, fill: colour }),
      shape("g", {}, wholeOnHover(name, point.id), shape("text", { x: -half, y: top + 4, class: "name" }, name)),
      pressable(cross, `Remove ${point.id} from the comparison`, () => selection.unpick(point)),
    );
  }

  private drawGlyphs(): void {
    const [{ compared }, { clientWidth: width, clientHeight: height }] = [this.selection, this.svg];
    const { seats, reach } = seatRadars(compared.length, width, height);
    const largest = Math.min(width * 0.6, height) * ([0.15, 0.09, 0.06][compared.length - 2] ?? 0);
    const most = Math.max(1, max(this.combinations, ({ any }) => any) ?? 0);
    const glyphs = this.combinations.map(({ members, any }) => ({
      radius: Math.max(8, largest * Math.sqrt(any / most)),
      linked: seats.filter((_, at) => members.some(({ row }) => row === compared[at]?.row)),
    }));
    const discs = placeGlyphs(glyphs, seats, reach, width, height);
    const drawn = discs.flatMap((disc, at) => {
      const [combination, linked = []] = [this.combinations[at], glyphs[at]?.linked];
      const ties = linked.map((seat) =>
        shape("path", {
          d: `M${disc.x},${disc.y}L${seat.x},${seat.y}`,
          class: "tie",
          stroke: category(seats.indexOf(seat)),
        }),
      );
      return combination
        ? { ties, glyph: drawDomination(combination, compared, disc, linked[0] ?? disc, this.shares) }
        : [];
    });
    for (const { ties, glyph } of drawn) {
      const light = (lit: boolean) => () => ties.forEach((tie) => tie.classList.toggle("lit", lit));
      listen(glyph, { pointerenter: light(true), pointerleave: light(false) });
    }
    refill(this.layers.glyphs, ...drawn.flatMap(({ ties }) => ties), ...drawn.map(({ glyph }) => glyph));
  }

  private showHover(): void {
    for (const radar of this.layers.radars.querySelectorAll<SVGElement>(".radar")) {
      radar.classList.toggle("hovered", radar.dataset.row === String(this.selection.hovered?.row));
    }
  }
}
