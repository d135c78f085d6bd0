// Numbers and names for people.

const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const precise = new Intl.NumberFormat("en", { maximumSignificantDigits: 5 });
const exact = new Intl.NumberFormat("en", { maximumSignificantDigits: 15 });
const brief = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** Five significant digits, but never rounded inside the whole part. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-6)) return value.toExponential(2);
  return (size >= 1e4 ? whole : precise).format(value + 0);
}

/** Every digit that a float can vouch for, for values of the user's and exact answers. */
export function formatExact(value: number): string {
  const size = Math.abs(value);
  if (Number.isSafeInteger(value)) return whole.format(value + 0);
  return size >= 1e15 || size < 1e-6 ? String(Number(value.toPrecision(15))) : exact.format(value);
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
