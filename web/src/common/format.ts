// Numbers and names for people.

const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const precise = new Intl.NumberFormat("en", { maximumSignificantDigits: 5 });
const brief = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** Five significant digits, but never rounded inside the whole part. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-6)) return value.toExponential(2);
  return (size >= 1e4 ? whole : precise).format(value + 0);
}

/** For axes: `1.23M`. */
export function formatShort(value: number): string {
  const size = Math.abs(value);
  return size >= 1e15 || (size > 0 && size < 1e-3) ? value.toExponential(0) : brief.format(value + 0);
}

/** `1 row`, `2,000 rows`. */
export function counted(count: number, noun: string): string {
  return `${whole.format(count)} ${noun}${count === 1 ? "" : "s"}`;
}

const ruler = new OffscreenCanvas(1, 1).getContext("2d");

export function textWidth(text: string, size = 11, weight = 400): number {
  if (!ruler) return text.length * size * 0.6;
  ruler.font = `${weight} ${size}px Inter, Helvetica, Arial, sans-serif`;
  return ruler.measureText(text).width;
}

/** Shortens text to `width` pixels, since SVG does not. */
export function fitted(text: string, width: number, size = 11, weight = 400): string {
  if (textWidth(text, size, weight) <= width) return text;
  const letters = Array.from(text.slice(0, Math.max(1, width / 2)));
  while (letters.length > 1 && textWidth(`${letters.join("")}…`, size, weight) > width) letters.pop();
  return `${letters.join("")}…`;
}
