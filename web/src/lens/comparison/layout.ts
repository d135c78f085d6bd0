// Radar charts stand round the edge, and forces place each domination glyph among those it is linked to.

import { forceCollide, forceSimulation, forceX, forceY, least, mean } from "d3";

export interface Disc {
  x: number;
  y: number;
  radius: number;
}

/** Above each radar, for its name. */
const TITLE_HEIGHT = 20;
/** Above and below each radar, for its labels. */
const RIM = 21;
const GAP = 5;

/** Where one to four radars stand, from -1 to 1 across the room that they have. */
const SEATS = [
  [[0, 0]],
  [
    [-1, 0],
    [1, 0],
  ],
  [
    [-1, -1],
    [1, -1],
    [0, 1],
  ],
  [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ],
];

/** `reach` is how far a radar's labels may go to either side. */
export function seatRadars(count: number, width: number, height: number): { seats: Disc[]; reach: number } {
  const rows = count > 2 ? 2 : 1;
  const reach = Math.min(count === 1 ? width / 2 : width * (count === 2 ? 0.2 : 0.17), 260) - 2;
  const radius = Math.max(16, Math.min(reach * 0.62, (height / rows - TITLE_HEIGHT) / 2 - RIM));
  const [across, down] = [width / 2 - reach - 4, (height - TITLE_HEIGHT) / 2 - radius - RIM];
  const seats = (SEATS[count - 1] ?? []).map(([x = 0, y = 0]) => ({
    x: width / 2 + x * across,
    y: (height + TITLE_HEIGHT) / 2 + y * down,
    radius,
  }));
  return { seats, reach };
}

/** Takes the shortest way off a radar, with its name and labels, among the ways that `fits` allows. */
function stepOff(glyph: Disc, seat: Disc, reach: number, fits: (moved: Disc) => boolean): void {
  const [left, right] = [seat.x - reach - glyph.radius, seat.x + reach + glyph.radius];
  const rim = seat.radius + RIM + glyph.radius;
  const [top, bottom] = [seat.y - rim - TITLE_HEIGHT + GAP, seat.y + rim - GAP];
  if (glyph.x <= left || glyph.x >= right || glyph.y <= top || glyph.y >= bottom) return;
  const ways = [{ x: left }, { x: right }, { y: top }, { y: bottom }].map((way) => ({ ...glyph, ...way }));
  Object.assign(
    glyph,
    least(ways.filter(fits), ({ x, y }) => Math.hypot(x - glyph.x, y - glyph.y)),
  );
}

export function placeGlyphs(
  glyphs: { radius: number; linked: Disc[] }[],
  seats: Disc[],
  reach: number,
  width: number,
  height: number,
): Disc[] {
  const nodes = glyphs.map(({ radius, linked }) => ({
    x: mean(linked, ({ x }) => x) ?? 0,
    y: mean(linked, ({ y }) => y) ?? 0,
    radius: radius + GAP,
  }));
  const simulation = forceSimulation<Disc>(nodes)
    .force("x", forceX<Disc>(({ x }) => x).strength(0.03))
    .force(
      "y",
      forceY<Disc>(({ y }) => y),
    )
    .force("apart", forceCollide<Disc>(({ radius }) => radius).iterations(3))
    .alphaDecay(0.06)
    .stop();
  // Four radars leave no room above or below them.
  const fits = ({ x, y, radius }: Disc) =>
    x >= radius &&
    x <= width - radius &&
    y >= radius &&
    y <= height - radius &&
    (seats.length < 4 || seats.every((seat) => Math.abs(x - seat.x) >= reach));
  for (let tick = 0; tick < 80; tick++) {
    simulation.tick();
    for (const node of nodes) {
      node.x = Math.max(node.radius, Math.min(width - node.radius, node.x));
      node.y = Math.max(node.radius, Math.min(height - node.radius, node.y));
      for (const seat of seats) stepOff(node, seat, reach, fits);
    }
  }
  return nodes.map(({ x, y, radius }) => ({ x, y, radius: radius - GAP }));
}
