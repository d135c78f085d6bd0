// The list of attributes: min, max or off for each, in an order that all views follow.

import { reasonList } from "../../common/decisions";
import { button, element, find, listen, refill, segmented } from "../../common/dom";
import type { Column } from "../../common/routes";
import { url, type Direction, type Goal } from "../state";
import { levelsOf } from "../usable";

const DIRECTIONS = { min: "min", max: "max", off: "off" };
let dragged: number | undefined;

function moved<Item>(items: Item[], from: number, to: number): Item[] {
  if (to < 0 || to >= items.length) return items;
  return items.toSpliced(from, 1).toSpliced(to, 0, ...items.slice(from, from + 1));
}

function withLevels(name: string, levels: string[]): [string, string[]][] {
  return [...url.now.orders.filter(([other]) => other !== name), [name, levels]];
}

function levelList(name: string, levels: string[]): HTMLElement {
  const level = (word: string, at: number) =>
    button(word, () => url.set({ orders: withLevels(name, moved(levels, at, at + 1)) }), {
      class: "quiet wrapped",
      "data-key": `level ${name} ${word}`,
    });
  const advice = element("span", { class: "hint" }, "Lowest first. Click one to raise it.");
  return element("div", { class: "chips levels" }, advice, ...levels.map(level));
}

function entry(goals: Goal[], [name, direction]: Goal, at: number, levels: string[] | undefined): HTMLElement {
  const move = (from: number, to: number) => url.set({ goals: moved(goals, from, to) });
  const direct = (chosen: Direction) => url.set({ goals: goals.with(at, [name, chosen]) });
  const grip = element("span", {
    class: "grip",
    role: "button",
    tabindex: 0,
    "aria-label": `Move ${name} with the arrow keys`,
    "data-key": `grip ${name}`,
  });
  listen(grip, {
    keydown: (event) => {
      if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
      event.preventDefault();
      move(at, at + (event.key === "ArrowUp" ? -1 : 1));
    },
  });
  const label = element("span", { class: "grow wrapped" }, name);
  const item = element(
    "li",
    { draggable: "true", class: direction },
    element("div", { class: "row" }, grip, label, segmented(name, DIRECTIONS, direction, direct)),
    levels && direction !== "off" && levelList(name, levels),
  );
  return listen(item, {
    dragstart: (event) => {
      dragged = at;
      event.dataTransfer?.setData("text/plain", name);
    },
    dragover: (event) => {
      if (dragged === undefined) return;
      event.preventDefault();
      item.dataset.drop = dragged < at ? "after" : "before";
    },
    dragleave: () => delete item.dataset.drop,
    drop: (event) => {
      event.preventDefault();
      delete item.dataset.drop;
      if (dragged !== undefined) move(dragged, at);
      dragged = undefined;
    },
    dragend: () => (dragged = undefined),
  });
}

export function showGoals(columns: Column[]): void {
  const possible = columns.filter(({ goal }) => goal.scale !== "none");
  const named = (name: string) => possible.find((column) => column.name === name);
  const unlisted = possible.filter((column) => !url.now.goals.some(([name]) => name === column.name));
  const isText = ({ goal }: Column) => Number(goal.scale === "categories");
  const textLast = unlisted.toSorted((a, b) => isText(a) - isText(b));
  const goals = [...url.now.goals.filter(([name]) => named(name)), ...textLast.map(({ name }): Goal => [name, "off"])];
  const levels = ([name]: Goal) => {
    const column = named(name);
    return column && levelsOf(column, url.now);
  };
  refill(find("#goals", HTMLElement), ...goals.map((goal, at) => entry(goals, goal, at, levels(goal))));
  const reasons = columns.flatMap(({ name, goal }): [string, string][] =>
    goal.scale === "none" ? [[name, goal.reason]] : [],
  );
  refill(find("#other-columns", HTMLElement), reasonList("Cannot be attributes", reasons));
}
