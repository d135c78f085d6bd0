//! A query's estimates for people, at the end and in place while it runs.

use std::time::{Duration, Instant};

use console::{Term, truncate_str};

use crate::analysis::query::{GroupRow, Seconds, Snapshot, Stop, Target};
use crate::cli::output;
use skywander_query::text::{counted, grouped, rounded, shortened};

/// The table, with at most `most_groups` rows, and a line on the state of the query.
pub fn report(snapshot: &Snapshot, target: Target, most_groups: usize) -> String {
    let estimated = snapshot.stopped != Some(Stop::Exact);
    let mut header = snapshot.columns.key.clone();
    for name in &snapshot.columns.aggregates {
        header.push(shortened(name, 40));
        header.extend(estimated.then(|| "±".to_owned()));
    }
    header.extend(
        ["walks", "hits"]
            .map(str::to_owned)
            .into_iter()
            .filter(|_| estimated),
    );
    let table = output::table(
        &header,
        snapshot
            .groups
            .iter()
            .take(most_groups)
            .map(|group| row(group, estimated)),
    );
    let hidden = snapshot.groups.len().saturating_sub(most_groups);
    let more = if hidden > 0 {
        format!("\n… and {} more", grouped(hidden))
    } else {
        String::new()
    };
    format!("{table}{more}\n\n{}", state(snapshot, target))
}

fn row(group: &GroupRow, estimated: bool) -> Vec<String> {
    let mut cells = group.labels();
    for aggregate in &group.aggregates {
        cells.push(match aggregate.interval.estimate {
            Some(value) => rounded(value, if group.exact { 12 } else { 4 }),
            None if group.exact => "NULL".to_owned(),
            None => "no estimate yet".to_owned(),
        });
        let error = aggregate
            .relative_error
            .map(|error| format!("{}%", rounded(100.0 * error, 2)));
        cells.extend(estimated.then(|| error.unwrap_or_default()));
    }
    cells.extend(
        [group.walks, group.hits]
            .map(grouped)
            .into_iter()
            .filter(|_| estimated),
    );
    cells
}

fn state(snapshot: &Snapshot, target: Target) -> String {
    let percent = |share: f64| format!("{}%", rounded(100.0 * share, 6));
    let outcome = match snapshot.stopped {
        None => "Running (Ctrl-C stops)".to_owned(),
        Some(Stop::Exact) => "Exact".to_owned(),
        Some(Stop::Error) if snapshot.groups.iter().any(|group| group.weight == 0.0) => {
            format!(
                "Every group that is not off is within {}",
                percent(target.error)
            )
        }
        Some(Stop::Error) => format!("Every estimate is within {}", percent(target.error)),
        Some(Stop::Walks) => "Stopped at the limit on walks".to_owned(),
        Some(Stop::Seconds) => "Stopped at the limit on time".to_owned(),
        Some(Stop::Interrupted) => "Interrupted".to_owned(),
    };
    let confidence = match snapshot.stopped {
        Some(Stop::Exact) => String::new(),
        _ => format!(", at {} confidence", percent(target.confidence)),
    };
    let Seconds {
        load,
        index,
        sample,
    } = snapshot.seconds;
    let [load, index, sample] = [load, index, sample].map(|seconds| rounded(seconds, 2));
    format!(
        "{outcome}{confidence}.\n{}: {}, {} read. Seconds: {load} to load, {index} to index, {sample} to answer.",
        snapshot.algorithm,
        counted(snapshot.walks as usize, "walk"),
        counted(snapshot.rows_read as usize, "row"),
    )
}

/// Text on a terminal's standard error that is replaced in place, and gone at the end.
pub struct Live {
    terminal: Term,
    lines: usize,
    next: Instant,
}

impl Live {
    const INTERVAL: Duration = Duration::from_millis(100);

    pub fn new() -> Self {
        Self {
            terminal: Term::buffered_stderr(),
            lines: 0,
            next: Instant::now(),
        }
    }

    /// `text` gets the number of groups that fit. A terminal that fails is no reason to stop the query.
    pub fn show(&mut self, text: impl FnOnce(usize) -> String) {
        let start = Instant::now();
        if !self.terminal.is_term() || start < self.next {
            return;
        }
        let (height, width) = self.terminal.size();
        let text = text(usize::from(height).saturating_sub(7).max(1));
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
        self.next = Instant::now() + Self::INTERVAL.max(10 * start.elapsed());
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
