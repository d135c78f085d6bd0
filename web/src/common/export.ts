// Downloads: a view as a stand-alone SVG file, and rows as CSV.

import { csvFormatRows } from "d3";
import { element, shape } from "./dom";

export type Cell = string | number | null;

const INHERITED = [
  ...["fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray", "stroke-linejoin"],
  ...["font-family", "font-size", "font-weight", "text-anchor", "paint-order", "visibility"],
];
const OWN = { opacity: "1", "dominant-baseline": "auto" };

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

/** The first row is the header. */
export function downloadCsv(name: string, rows: Cell[][]): void {
  download(`${name}.csv`, "text/csv", `${csvFormatRows(rows.map((row) => row.map(spreadsheetCell)))}\n`);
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
  for (const child of original.childNodes) {
    copy.append(child instanceof Element ? (styledCopy(child, style) ?? "") : child.cloneNode());
  }
  return copy;
}

/** Saves every SVG drawing inside `view`, and the words of its legend, laid out as on the screen. */
export function downloadSvg(name: string, view: Element): void {
  const frame = view.getBoundingClientRect();
  const place = (part: Element) => {
    const { x, y, width, height } = part.getBoundingClientRect();
    return { x: Math.max(0, x - frame.x), y: y - frame.y, width, height };
  };
  const drawings = [...view.querySelectorAll("svg:not(svg svg, button svg)")];
  // A drawing that scrolls sideways is saved whole.
  const [width, height] = [Math.max(frame.width, ...drawings.map((drawing) => place(drawing).width)), frame.height];
  const file = shape("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
  file.append(shape("rect", { width, height, fill: "#fff" }));
  for (const drawing of drawings) {
    const copy = styledCopy(drawing);
    for (const [side, value] of Object.entries(place(drawing))) copy?.setAttribute(side, String(value));
    if (copy) file.append(copy);
  }
  for (const words of view.querySelectorAll("h2, .legend span:not(:has(*))")) {
    const [{ x, y, height }, style] = [place(words), getComputedStyle(words)];
    const font = { "font-family": style.fontFamily, "font-size": style.fontSize, "font-weight": style.fontWeight };
    file.append(shape("text", { x, y: y + height / 2, dy: "0.35em", fill: style.color, ...font }, words.textContent));
  }
  // XML has no way to write control characters.
  const text = new XMLSerializer().serializeToString(file).replace(/[^\P{Cc}\t\n\r]|[\ufffe\uffff]/gu, "\ufffd");
  download(`${name}.svg`, "image/svg+xml", text);
}
