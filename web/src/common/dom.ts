// Making and finding elements. Text only ever becomes text nodes.

export type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number | boolean | undefined>;
type Listeners = { [Name in keyof GlobalEventHandlersEventMap]?: (event: GlobalEventHandlersEventMap[Name]) => void };

function filled<Made extends Element>(made: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined || (value === false && !name.startsWith("aria-"))) continue;
    made.setAttribute(name, String(value));
  }
  for (const child of children) if (child) made.append(child);
  return made;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

/** An SVG element. */
export function shape<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function listen<Target extends EventTarget>(target: Target, listeners: Listeners): Target {
  for (const [name, listener] of Object.entries(listeners)) target.addEventListener(name, listener as EventListener);
  return target;
}

export function button(
  label: Child,
  click: (event: MouseEvent) => void,
  attributes: Attributes = {},
): HTMLButtonElement {
  return listen(element("button", { type: "button", ...attributes }, label), { click });
}

/** Shows something that is in force. A click takes it away. */
export function chip(label: string, remove: () => void): HTMLButtonElement {
  return button(element("span", {}, label), remove, { class: "chip" });
}

/** The second click of a double click lands on whatever the first has brought there. */
export function isRepeat(event: Event): boolean {
  return event instanceof KeyboardEvent ? event.repeat : event instanceof MouseEvent && event.detail > 1;
}

/** One button for each choice, by its label. */
export function segmented<Choice extends string>(
  name: string,
  labels: Record<Choice, string>,
  chosen: Choice,
  choose: (choice: Choice) => void,
): HTMLElement {
  const buttons = (Object.keys(labels) as Choice[]).map((choice) =>
    button(labels[choice], () => choose(choice), { "aria-pressed": choice === chosen, "data-key": name + choice }),
  );
  return element("div", { class: "segmented", role: "group", "aria-label": name }, ...buttons);
}

export function find<Found extends Element>(selector: string, kind: new () => Found): Found {
  const found = document.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`the page has no ${selector}`);
  return found;
}

/** Replaces the children, and keeps the keyboard's place if the focused one comes back with the same `data-key`. */
export function refill(parent: Element, ...children: Child[]): void {
  const key = parent.contains(document.activeElement) ? document.activeElement?.getAttribute("data-key") : null;
  parent.replaceChildren();
  filled(parent, {}, children);
  if (key) parent.querySelector<HTMLElement>(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

/** Calls `draw` once the element is laid out, and whenever its size changes. */
export function onResize(target: Element, draw: () => void): void {
  new ResizeObserver(() => draw()).observe(target);
}

/** The line at the right of the navigation. */
export function setSummary(text: string): void {
  Object.assign(find("#summary", HTMLElement), { textContent: text, title: text, ariaBusy: "false" });
}

/** Marks that line as being about the question before. */
export function markSummaryStale(): void {
  find("#summary", HTMLElement).ariaBusy = "true";
}
