// Downloads: a view as a stand-alone SVG file, and rows as CSV.

import { csvFormatRows } from "d3";
import { element, shape } from "./dom";
import { textWidth } from "./fitting";

export type Cell = string | number | null;

const INHERITED = [
  ...["fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray", "stroke-linejoin"],
  ...["font-family", "font-size", "font-weight", "text-anchor", "paint-order", "visibility"],
];
const OWN = { opacity: "1", "dominant-baseline": "auto" };

/** A saved file is drawn in whatever font its viewer has, and that may be this much wider than the page's. */
const WIDER_FONT = 1.2;
const LEGEND = { margin: 12, line: 17, gap: 4, between: 14 };

function download(name: string, type: string, content: string): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A leading quote keeps a spreadsheet from running text as a formula. */
function spreadsheetCell(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  return /^[=@+\-\t\r]/.test(cell) && !/^[+-][\d.,% ]*$/.test(cell) ? `'${cell}` : cell;
}

/** The first row is the header. Without the byte-order mark, Excel would not take the file for UTF-8. */
export function downloadCsv(name: string, rows: Cell[][]): void {
  download(`${name}.csv`, "text/csv", `\ufeff${csvFormatRows(rows.map((row) => row.map(spreadsheetCell)))}\n`);
}

/** Names for columns that follow those of a file. One that the file has too gets `_2`. */
export function distinctHeader(names: string[]): string[] {
  const header: string[] = [];
  for (const name of names) {
    let [free, copies] = [name, 1];
    while (header.includes(free)) free = `${name}_${++copies}`;
    header.push(free);
  }
  return header;
}

/** A copy that carries what the stylesheets gave the original, without its buttons. */
function styledCopy(original: Element, inherited?: CSSStyleDeclaration): Element | undefined {
  const style = getComputedStyle(original);
  if (original.matches(".icon") || (style.display === "none" && original instanceof SVGGraphicsElement))
    return undefined;
  const copy = original.cloneNode(false) as Element;
  for (const name of ["class", "style", "tabindex"]) copy.removeAttribute(name);
  for (const [name, usual] of [
    ...INHERITED.map((name) => [name, inherited?.getPropertyValue(name)] as const),
    ...Object.entries(OWN),
  ]) {
    if (style.getPropertyValue(name) === usual) copy.removeAttribute(name);
    else copy.setAttribute(name, style.getPropertyValue(name));
  }
  // A name is cut to fit in the page's font, and must not run into its neighbour in another.
  if (original instanceof SVGTextElement && original.matches(".name")) {
    copy.setAttribute("textLength", original.getComputedTextLength().toFixed(1));
    copy.setAttribute("lengthAdjust", "spacingAndGlyphs");
  }
  for (const child of original.childNodes) {
    copy.append(child instanceof Element ? (styledCopy(child, style) ?? "") : child.cloneNode());
  }
  return copy;
}

function placedCopy(drawing: Element, place: Record<"x" | "y" | "width" | "height", number>): Element | string {
  const copy = styledCopy(drawing);
  for (const [side, value] of Object.entries(place)) copy?.setAttribute(side, String(value));
  return copy ?? "";
}

/** `y` is that of their middle. */
function wordsOf(original: Element, x: number, y: number): SVGElement {
  const style = getComputedStyle(original);
  const font = { "font-family": style.fontFamily, "font-size": style.fontSize, "font-weight": style.fontWeight };
  return shape("text", { x, y, dy: "0.35em", fill: style.color, ...font }, original.textContent);
}

/** Sets a legend's keys anew from `top` down, with room for a wider font. Gives where they end. */
function addLegend(file: Element, keys: Element[], top: number, width: number): { right: number; bottom: number } {
  const widthOf = (part: Element) =>
    part instanceof SVGElement ? part.getBoundingClientRect().width : textWidth(part.textContent) * WIDER_FONT;
  let [x, y, right] = [LEGEND.margin, top + LEGEND.line / 2 + LEGEND.gap, 0];
  for (const key of keys) {
    const parts = [...key.children];
    const length = parts.reduce((sum, part) => sum + widthOf(part) + LEGEND.gap, 0);
    if (x > LEGEND.margin && x + length > width) [x, y] = [LEGEND.margin, y + LEGEND.line];
    for (const part of parts) {
      const place = { x, y: y - 6, width: widthOf(part), height: 12 };
      file.append(part instanceof SVGElement ? placedCopy(part, place) : wordsOf(part, x, y));
      x += place.width + LEGEND.gap;
    }
    right = Math.max(right, x);
    x += LEGEND.between;
  }
  return { right, bottom: y + LEGEND.line / 2 + LEGEND.gap };
}

/** Saves every SVG drawing inside `view` as it is laid out on the screen, with its heading and its legend. */
export function downloadSvg(name: string, view: Element): void {
  const frame = view.getBoundingClientRect();
  const place = (part: Element) => {
    const { x, y, width, height } = part.getBoundingClientRect();
    return { x: Math.max(0, x - frame.x), y: y - frame.y, width, height };
  };
  const drawings = [...view.querySelectorAll("svg:not(svg svg, button svg, .legend svg)")];
  const backdrop = shape("rect", { width: "100%", height: "100%", fill: "#fff" });
  const file = shape("svg", {}, backdrop, ...drawings.map((drawing) => placedCopy(drawing, place(drawing))));
  for (const heading of view.querySelectorAll("h2")) {
    const { x, y, height } = place(heading);
    file.append(wordsOf(heading, x, y + height / 2));
  }
  // A drawing that scrolls sideways is saved whole.
  const drawnWidth = Math.max(frame.width, ...drawings.map((drawing) => place(drawing).width));
  const legend = view.querySelector(".legend:not(:empty)");
  const end = legend && addLegend(file, [...legend.children], place(legend).y, drawnWidth);
  const [width, height] = [Math.max(drawnWidth, end?.right ?? 0), end?.bottom ?? frame.height];
  for (const [name, value] of Object.entries({ width, height, viewBox: `0 0 ${width} ${height}` })) {
    file.setAttribute(name, String(value));
  }
  // XML has no way to write control characters.
  const text = new XMLSerializer().serializeToString(file).replace(/[^\P{Cc}\t\n\r]|[\ufffe\uffff]/gu, "\ufffd");
  download(`${name}.svg`, "image/svg+xml", text);
}
