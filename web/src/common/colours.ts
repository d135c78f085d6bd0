// Palettes that stay distinct with the common kinds of colour blindness.

/** Okabe and Ito's colours, for things without an order. */
export const CATEGORIES = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"] as const;

export function category(index: number): string {
  return CATEGORIES[index % CATEGORIES.length] ?? CATEGORIES[0];
}
