//! The best of the blocks that have long been left alone, at one level, without looking at them all.
//!
//! While a block stays as it is, its total is a line over the end of the range, and newer blocks
//! have flatter lines. So the best blocks follow each other in order, along the lines' lower envelope.
//! Blocks leave in the reverse of the order in which they came, so one step of undo for each is enough.

#[derive(Debug, Clone, Copy, Default)]
struct Line {
    block: u32,
    /// The position from which it is at least as good as the lines before it.
    from: u32,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Envelope {
    /// Those past `length` are kept for undoing.
    lines: Vec<Line>,
    length: usize,
    /// Near the line that is best now.
    cursor: usize,
    /// For each block, the length before it came and the line that it overwrote.
    undo: Vec<(u32, Line)>,
}

impl Envelope {
    /// Adds the next block. `delay` says after how many more values it beats an older one.
    pub fn push(&mut self, now: u32, delay: impl Fn(usize) -> u32) {
        let overtakes = |line: &Line| now.saturating_add(delay(line.block as usize));
        self.seek(now);
        let survives = |line: &Line| overtakes(line) > line.from.max(now);
        // It mostly displaces few lines, so the search starts at the end, in growing steps.
        let (mut low, mut high, mut step) = (self.length, self.length, 1);
        while low > self.cursor && !survives(&self.lines[low - 1]) {
            (high, low, step) = (low - 1, low.saturating_sub(step).max(self.cursor), 2 * step);
        }
        let at = low + self.lines[low..high].partition_point(survives);
        let from = if at == self.cursor {
            now
        } else {
            overtakes(&self.lines[at - 1])
        };
        if at == self.lines.len() {
            self.lines.push(Line::default());
        }
        let line = Line {
            block: self.undo.len() as u32,
            from,
        };
        self.undo.push((
            self.length as u32,
            std::mem::replace(&mut self.lines[at], line),
        ));
        self.length = at + 1;
    }

    /// Keeps only the first `blocks` blocks.
    pub fn truncate(&mut self, blocks: usize) {
        for (length, line) in self.undo.drain(blocks..).rev() {
            self.lines[self.length - 1] = line;
            self.length = length as usize;
        }
    }

    /// The best block at this position, which never goes back.
    #[inline]
    pub fn best(&mut self, now: u32) -> Option<usize> {
        self.seek(now);
        self.lines[..self.length]
            .get(self.cursor)
            .map(|line| line.block as usize)
    }

    #[inline]
    fn seek(&mut self, now: u32) {
        let lines = &self.lines[..self.length];
        let has_begun = |at: usize| lines.get(at).is_some_and(|line| line.from <= now);
        // It mostly stays, or moves on by a line or two.
        for _ in 0..2 {
            self.cursor += usize::from(has_begun(self.cursor + 1));
        }
        if !has_begun(self.cursor) || has_begun(self.cursor + 1) {
            self.cursor = lines
                .partition_point(|line| line.from <= now)
                .saturating_sub(1);
        }
    }
}
