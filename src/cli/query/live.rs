//! A report that is drawn again in place while a query runs.

use std::time::{Duration, Instant};

use console::{Term, truncate_str};

/// The least time between two drawings.
const INTERVAL: Duration = Duration::from_millis(100);
/// The lines of the terminal that are kept for all but the groups: the header, the state and such.
const RESERVED_LINES: usize = 9;

/// Text on a terminal's standard error that is replaced in place, and gone at the end.
pub struct Live {
    terminal: Term,
    /// How many lines of ours are on it.
    lines: usize,
    next_drawing: Instant,
}

impl Live {
    pub fn new() -> Self {
        Self {
            terminal: Term::buffered_stderr(),
            lines: 0,
            next_drawing: Instant::now(),
        }
    }

    /// `text` gets the number of groups that fit. A terminal that fails is no reason to stop the
    /// query.
    pub fn show(&mut self, text: impl FnOnce(usize) -> String) {
        let start = Instant::now();
        if !self.terminal.is_term() || start < self.next_drawing {
            return;
        }
        let (height, width) = self.terminal.size();
        let text = text(usize::from(height).saturating_sub(RESERVED_LINES).max(1));
        let _ = self.terminal.clear_last_lines(self.lines);
        self.lines = 0;
        for line in text.lines().take(usize::from(height).saturating_sub(1)) {
            let _ = self
                .terminal
                .write_line(&truncate_str(line, width.into(), "…"));
            self.lines += 1;
        }
        let _ = self.terminal.flush();
        // With very many groups drawing is slow, and must not crowd out the walks.
        self.next_drawing = Instant::now() + INTERVAL.max(10 * start.elapsed());
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        if self.lines > 0 {
            // The terminal has echoed `^C` on the line of the cursor.
            let cleared = self
                .terminal
                .clear_line()
                .and_then(|()| self.terminal.clear_last_lines(self.lines));
            let _ = cleared.and_then(|()| self.terminal.flush());
        }
    }
}
