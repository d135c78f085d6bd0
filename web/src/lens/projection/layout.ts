// Where the glyphs stand before zooming: at their projected places, or pushed apart from there.

import { extent, forceCollide, forceSimulation, forceX, forceY, scaleLinear, timer, type Timer } from "d3";
import type { Point, Position } from "../model";

export interface Placed {
  point: Point;
  x: number;
  y: number;
}

const TICKS = 90;
const MILLISECONDS_A_FRAME = 25;

/** The radius of a hovered glyph. */
export function enlarged(radius: number): number {
  return Math.max(20, radius * 1.6);
}

export class Layout {
  placed: Placed[] = [];
  radius = 1;
  private separating?: Timer;

  get moving(): boolean {
    return this.separating !== undefined;
  }

  /** The glyphs with the highest scores come last, and so lie on top. */
  arrange(points: Point[], positions: Position[], width: number, height: number): void {
    this.stop();
    this.radius = Math.max(2.5, Math.min(28, 0.33 * Math.sqrt((width * height) / Math.max(1, points.length))));
    const margin = enlarged(this.radius) + 4;
    const [x, y] = [width, height].map((size, axis) => {
      const [low = 0, high = 1] = extent(positions, (position) => position[axis]);
      const scale = scaleLinear([low, high], [margin, size - margin]);
      return (point: Point) => scale(positions[point.place]?.[axis] ?? 0);
    });
    this.placed = points
      .toSorted((a, b) => a.score - b.score)
      .map((point) => ({ point, x: x?.(point) ?? 0, y: y?.(point) ?? 0 }));
  }

  /** Works in slices, with a call of `moved` after each, so that the page keeps answering. */
  separate(width: number, height: number, moved: () => void): void {
    const margin = enlarged(this.radius) + 4;
    const simulation = forceSimulation(this.placed)
      .force("x", forceX<Placed>(({ x }) => x).strength(0.08))
      .force("y", forceY<Placed>(({ y }) => y).strength(0.08))
      .force("apart", forceCollide(this.radius * 1.12).iterations(2))
      .alphaDecay(0.05)
      .stop();
    let ticks = 0;
    this.separating = timer(() => {
      for (const end = performance.now() + MILLISECONDS_A_FRAME; ticks < TICKS && performance.now() < end; ticks++) {
        simulation.tick();
        for (const glyph of this.placed) {
          glyph.x = Math.max(margin, Math.min(width - margin, glyph.x));
          glyph.y = Math.max(margin, Math.min(height - margin, glyph.y));
        }
      }
      if (ticks === TICKS) this.stop();
      moved();
    });
  }

  private stop(): void {
    this.separating?.stop();
    this.separating = undefined;
  }
}
