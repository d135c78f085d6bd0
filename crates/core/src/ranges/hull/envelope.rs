//! The best idle block at one level, found without looking at the others.
//!
//! Each further value adds a block's area to that block's total, and takes the value's own area off
//! every total. So but for a common term, an idle block's total is a line over the position of
//! the end, with its area as the slope. Newer blocks have smaller areas: once one has overtaken
//! an older one, it stays ahead. The best blocks thus follow each other from old to new, along the
//! lower envelope of the lines.
//!
//! With the end at position 10, four blocks come in turn:
//!
//! ```text
//! block  total  area  overtakes                    the envelope afterwards
//!   0     20     9                                 0 from 10
//!   1     32     6    0 at 14                      0 from 10, 1 from 14
//!   2     44     4    1 at 16                      0 from 10, 1 from 14, 2 from 16
//!   3     42     1    2 at 10, 1 at 12, 0 at 13    0 from 10, 3 from 13
//! ```
//!
//! Block 3 overtakes 2 and 1 before their turns come, so it displaces them. If it changes, it
//! leaves, and they must come back. Blocks leave in the reverse of the order in which they came,
//! and each overwrote just one entry of the list, so one record for each is enough to undo it.

/// A stretch of the envelope.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
struct Segment {
    block: u32,
    /// The position from which the block is at least as good as those before it.
    from: u32,
}

/// What adding a block changed.
#[derive(Debug, Clone, Copy)]
struct Undo {
    length: u32,
    overwritten: Segment,
}

/// Holds the idle blocks, numbered from the oldest.
///
/// In `segments[..length]`, `block` rises and `from` never falls. The positions that it is given
/// never fall either.
#[derive(Debug, Clone, Default)]
pub(super) struct Envelope {
    /// Those past `length` are displaced, and kept for undoing.
    segments: Vec<Segment>,
    length: usize,
    /// The segment that was best when last asked. The next search starts there.
    current: usize,
    /// By block.
    undo: Vec<Undo>,
}

/// After how many more values a block is at least as good as an older one, if its total is `behind`
/// that one's and its area is `smaller_by` so much.
#[inline]
pub(super) fn values_to_overtake(behind: f64, smaller_by: f64) -> u32 {
    // The cast saturates, and turns a lead, or the NaN of two infinite totals, into 0.
    (behind / smaller_by.max(f64::MIN_POSITIVE)).ceil() as u32
}

impl Envelope {
    /// Adds the next block while the end is at `position`. `delay` gives its
    /// [`values_to_overtake`] an older block.
    #[inline]
    pub fn push(&mut self, position: u32, delay: impl Fn(usize) -> u32) {
        self.seek(position);
        let overtaken_at = |older: &Segment| position.saturating_add(delay(older.block as usize));
        let keeps_a_turn = |older: &Segment| overtaken_at(older) > older.from.max(position);
        let index = self.first_displaced(keeps_a_turn);
        let from = if index == self.current {
            position
        } else {
            overtaken_at(&self.segments[index - 1])
        };
        debug_assert!(index == 0 || self.segments[index - 1].from <= from);

        if index == self.segments.len() {
            self.segments.push(Segment::default());
        }
        let block = self.undo.len() as u32;
        self.undo.push(Undo {
            length: self.length as u32,
            overwritten: self.segments[index],
        });
        self.segments[index] = Segment { block, from };
        self.length = index + 1;
    }

    /// The first segment, from the current one on, that does not keep a turn. Those that do come
    /// first. Few are displaced as a rule, so the search gallops back from the last.
    #[inline]
    fn first_displaced(&self, keeps_a_turn: impl Fn(&Segment) -> bool) -> usize {
        let mut low = self.length;
        let mut high = self.length;
        let mut stride = 1;
        while low > self.current && !keeps_a_turn(&self.segments[low - 1]) {
            high = low - 1;
            low = low.saturating_sub(stride).max(self.current);
            stride *= 2;
        }
        low + self.segments[low..high].partition_point(keeps_a_turn)
    }

    /// Keeps only the first `blocks` blocks, as if the others had never come.
    #[inline]
    pub fn truncate(&mut self, blocks: usize) {
        for undo in self.undo.drain(blocks..).rev() {
            self.segments[self.length - 1] = undo.overwritten;
            self.length = undo.length as usize;
        }
    }

    /// The best block while the end is at `position`, unless there is no block.
    #[inline]
    pub fn best(&mut self, position: u32) -> Option<usize> {
        self.seek(position);
        let segment = self.segments[..self.length].get(self.current)?;
        debug_assert!(segment.from <= position);
        Some(segment.block as usize)
    }

    /// Moves `current` to the last segment that has begun at `position`.
    #[inline]
    fn seek(&mut self, position: u32) {
        let segments = &self.segments[..self.length];
        let has_begun = |index: usize| segments.get(index).is_some_and(|it| it.from <= position);
        // It mostly stays, or moves on by a segment or two.
        for _ in 0..2 {
            self.current += usize::from(has_begun(self.current + 1));
        }
        if !has_begun(self.current) || has_begun(self.current + 1) {
            let begun = segments.partition_point(|segment| segment.from <= position);
            self.current = begun.saturating_sub(1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn blocks_and_froms(envelope: &Envelope) -> Vec<[u32; 2]> {
        let segments = &envelope.segments[..envelope.length];
        segments.iter().map(|it| [it.block, it.from]).collect()
    }

    #[test]
    fn the_worked_example_holds() {
        let totals = [20.0, 32.0, 44.0, 42.0];
        let areas = [9.0, 6.0, 4.0, 1.0];
        let delay = |block: usize, older: usize| {
            values_to_overtake(totals[block] - totals[older], areas[older] - areas[block])
        };
        let overtakes = [[1, 0], [2, 1], [3, 2], [3, 1], [3, 0]];
        assert_eq!(
            overtakes.map(|[block, older]| 10 + delay(block, older)),
            [14, 16, 10, 12, 13]
        );

        let afterwards = [
            vec![[0, 10]],
            vec![[0, 10], [1, 14]],
            vec![[0, 10], [1, 14], [2, 16]],
            vec![[0, 10], [3, 13]],
        ];
        let mut envelope = Envelope::default();
        for (block, expected) in afterwards.iter().enumerate() {
            envelope.push(10, |older| delay(block, older));
            assert_eq!(&blocks_and_froms(&envelope), expected);
        }
        assert_eq!([envelope.best(12), envelope.best(13)], [Some(0), Some(3)]);

        envelope.truncate(3);
        assert_eq!(blocks_and_froms(&envelope), afterwards[2]);
        assert_eq!([envelope.best(14), envelope.best(16)], [Some(1), Some(2)]);
    }
}
