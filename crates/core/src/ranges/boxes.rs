//! A region of space as boxes, in a tree.
//!
//! A point meets a box if it is below the box's upper corner, and then cuts it into at most three.
//! Each node of the tree knows the highest of those corners, so a point visits only the nodes that
//! may have such a box. The pieces stay in their leaf, which splits when it has too many.

use super::front::{Front, Region};
use super::surface::{Point, Surface, is_below};
use crate::simd;
use crate::skyline::CrossSection;

/// Looking at so many boxes costs about as much as a few levels of the tree.
const MAX_LEAF_BOXES: usize = 32;

/// One for each bit of a mask.
const BATCH_POINTS: usize = u64::BITS as usize;

/// A box that holds its lower faces, and not the upper ones.
#[derive(Debug, Clone, Copy)]
struct Cuboid {
    low: Point,
    high: Point,
}

impl Cuboid {
    #[inline]
    fn volume(&self) -> f64 {
        (0..3)
            .map(|goal| self.high[goal] - self.low[goal])
            .product()
    }
}

/// Boxes that do not overlap, none of them empty.
#[derive(Debug, Clone)]
pub struct Boxes {
    /// In each goal, the highest of the boxes' upper corners.
    high: Point,
    /// It is summed afresh after a change: taking away what is cut off would cancel.
    volume: f64,
    parts: Parts,
}

#[derive(Debug, Clone)]
enum Parts {
    Leaf(Vec<Cuboid>),
    /// Neither is empty.
    Halves(Box<[Boxes; 2]>),
}

/// What subtracting a point did.
#[derive(Default)]
struct Outcome {
    met_a_box: bool,
    lay_in_a_box: bool,
}

impl Default for Boxes {
    fn default() -> Self {
        Self::of(Parts::Leaf(Vec::new()))
    }
}

impl Boxes {
    fn of(parts: Parts) -> Self {
        let mut node = Self {
            high: [0.0; 3],
            volume: 0.0,
            parts,
        };
        node.measure();
        node
    }

    /// Halves the boxes by their upper corners, in one goal after the other from `goal` on.
    fn build(boxes: &mut [Cuboid], goal: usize) -> Self {
        if boxes.len() <= MAX_LEAF_BOXES / 2 {
            return Self::of(Parts::Leaf(boxes.to_vec()));
        }
        let varies = |goal: &usize| {
            boxes
                .iter()
                .any(|it| it.high[*goal] != boxes[0].high[*goal])
        };
        let mut goals = (goal..goal + 3).map(|goal| goal % 3);
        let goal = goals.find(varies).unwrap_or(goal);
        let middle = boxes.len() / 2;
        boxes.select_nth_unstable_by(middle, |a, b| a.high[goal].total_cmp(&b.high[goal]));
        let (lower, upper) = boxes.split_at_mut(middle);
        let halves = [lower, upper].map(|half| Self::build(half, (goal + 1) % 3));
        Self::of(Parts::Halves(Box::new(halves)))
    }

    #[inline]
    fn measure(&mut self) {
        let mut high = [f64::NEG_INFINITY; 3];
        let mut volume = 0.0;
        let mut add = |corner: &Point, part: f64| {
            high = std::array::from_fn(|goal| simd::max(high[goal], corner[goal]));
            volume += part;
        };
        match &self.parts {
            Parts::Leaf(boxes) => boxes.iter().for_each(|it| add(&it.high, it.volume())),
            Parts::Halves(halves) => halves.iter().for_each(|it| add(&it.high, it.volume)),
        }
        self.high = high;
        self.volume = volume;
    }

    /// Those of the `points` that meet some box. Each has a bit, and only `candidates` are tried.
    ///
    /// Most old points meet nothing. Going down the tree together, they share its branches.
    fn meeting(&self, points: &[Point], candidates: u64) -> u64 {
        let below = filter_bits(candidates, |index| is_below(&points[index], &self.high));
        if below == 0 {
            return 0;
        }
        match &self.parts {
            Parts::Leaf(boxes) => filter_bits(below, |index| {
                let meets = |it: &Cuboid| is_below(&points[index], &it.high);
                boxes.iter().fold(false, |any, it| any | meets(it))
            }),
            Parts::Halves(halves) => {
                let first = halves[0].meeting(points, below);
                first | halves[1].meeting(points, below & !first)
            }
        }
    }

    /// Takes out what `point` covers. `depth` is that of this node.
    fn subtract_point(&mut self, point: &Point, depth: usize) -> Outcome {
        let mut outcome = Outcome::default();
        match &mut self.parts {
            Parts::Leaf(boxes) => {
                outcome = cut_boxes(boxes, point);
                if boxes.len() > MAX_LEAF_BOXES {
                    *self = Self::build(boxes, depth % 3);
                }
            }
            Parts::Halves(halves) => {
                for half in halves.iter_mut().filter(|it| is_below(point, &it.high)) {
                    let of_half = half.subtract_point(point, depth + 1);
                    outcome.met_a_box |= of_half.met_a_box;
                    outcome.lay_in_a_box |= of_half.lay_in_a_box;
                }
                if let Some(empty) = halves.iter().position(Self::is_empty) {
                    *self = std::mem::take(&mut halves[1 - empty]);
                }
            }
        }
        if outcome.met_a_box {
            self.measure();
        }
        outcome
    }
}

/// The bits that are set, and whose indices pass the `test`.
#[inline]
fn filter_bits(mut bits: u64, test: impl Fn(usize) -> bool) -> u64 {
    let mut passed = 0;
    while bits != 0 {
        let index = bits.trailing_zeros();
        passed |= u64::from(test(index as usize)) << index;
        bits &= bits - 1;
    }
    passed
}

#[inline]
fn cut_boxes(boxes: &mut Vec<Cuboid>, point: &Point) -> Outcome {
    let mut outcome = Outcome::default();
    // Going backwards never meets the parts that are pushed.
    for index in (0..boxes.len()).rev() {
        if !is_below(point, &boxes[index].high) {
            continue;
        }
        let mut covered = boxes.swap_remove(index);
        outcome.met_a_box = true;
        outcome.lay_in_a_box |= (0..3).all(|goal| covered.low[goal] <= point[goal]);
        // In each goal, the slab before the point is cut off and kept.
        for (goal, &value) in point.iter().enumerate() {
            if covered.low[goal] < value {
                let mut slab = covered;
                slab.high[goal] = value;
                covered.low[goal] = value;
                boxes.push(slab);
            }
        }
    }
    outcome
}

impl Region<Surface> for Boxes {
    /// What each point adds to the cross-section stays covered from its x on. That makes at most
    /// two boxes for each point.
    fn cover(&mut self, front: &Surface, reference: Point) {
        let [max_x, section_reference @ ..] = reference;
        let mut boxes = Vec::with_capacity(2 * front.points().len());
        let mut section = CrossSection::default();
        for &[x, y, z] in front.points() {
            section.insert_with([y, z], section_reference, |low, high| {
                boxes.push(Cuboid {
                    low: [x, low[0], low[1]],
                    high: [max_x, high[0], high[1]],
                });
            });
        }
        *self = Self::build(&mut boxes, 0);
    }

    #[inline]
    fn subtract(&mut self, points: &mut Vec<Point>) -> f64 {
        let mut kept = 0;
        for start in (0..points.len()).step_by(BATCH_POINTS) {
            let batch = start..points.len().min(start + BATCH_POINTS);
            let all = u64::MAX >> (BATCH_POINTS - batch.len());
            let meeting = self.meeting(&points[batch.clone()], all);
            for (bit, index) in batch.enumerate() {
                let point = points[index];
                let lay_inside =
                    meeting >> bit & 1 == 1 && self.subtract_point(&point, 0).lay_in_a_box;
                points[kept] = point;
                kept += usize::from(!lay_inside);
            }
        }
        points.truncate(kept);
        self.volume
    }

    #[inline]
    fn is_empty(&self) -> bool {
        matches!(&self.parts, Parts::Leaf(boxes) if boxes.is_empty())
    }
}
