//! Finds the header among a file's first lines, under any titles.

use itertools::Itertools;

use super::sample::{Line, Sample};
use skywander_query::table::cell::{is_currency, is_missing, is_value};

/// The header is looked for this far down.
const DEEPEST: usize = 100;

/// The header's place among the sample's lines.
pub fn find(sample: &Sample) -> usize {
    let lines = &sample.lines[..sample.lines.len().min(DEEPEST)];
    let filled: Vec<usize> = lines.iter().map(|line| line.filled().count()).collect();
    let only_words: Vec<bool> = lines
        .iter()
        .map(|line| line.values().next().is_none())
        .collect();
    let regular = (0..lines.len()).filter(|&at| lines[at].cells.len() <= sample.usual);
    let fullest = regular.map(|at| filled[at]).max().unwrap_or(0);
    let covers = |at: usize| filled[at] * 2 > fullest;
    let is_wide = |at: usize| covers(at) && lines[at].cells.len() >= sample.usual;
    let is_remark = |at: usize| is_remark(&lines[at], sample.usual) || is_rule(&lines[at]);
    let mut wide = (0..lines.len()).filter(|&at| is_wide(at) && !is_remark(at));
    // In a table of nothing but words, no later row can be told from a header.
    let has_values = wide.clone().filter(|&at| !only_words[at]).count() * 2
        >= wide.by_ref().count().saturating_sub(1).max(1);

    // Details of an export can look like rows, but a blank line sets them apart from a full header.
    let first_heading = (0..lines.len())
        .find(|&at| only_words[at] && !is_remark(at) && filled[at] + 1 >= fullest.max(3));
    if let Some(at) =
        first_heading.filter(|&at| at < 30 && lines[at].after_blank && filled[at] == fullest)
        && has_values
        && only_words.get(at + 1) == Some(&false)
    {
        return at;
    }

    // `Generated,2024-01-31` is as wide as a table of two columns.
    let precedes_header = |at: usize| {
        let is_header =
            |next: usize| only_words[next] && filled[next] == fullest && !only_words[next + 1];
        has_values
            && lines[at].values().count() == 1
            && (at + 1..(at + 4).min(lines.len() - 1)).any(is_header)
    };
    let mut best: Option<usize> = None;
    for at in (0..lines.len()).filter(|&at| !is_remark(at)) {
        let line = &lines[at];
        if only_words[at] {
            // Names of groups repeat, and the names under them do not.
            let wins_tie = |best: usize| {
                line.after_blank
                    || (!lines[best].filled().all_unique()
                        && line.filled().all_unique()
                        && filled[at] == fullest)
            };
            let wins = |best: usize| {
                filled[at] > filled[best]
                    || (filled[at] == filled[best] && has_values && wins_tie(best))
            };
            best = best.filter(|&best| !wins(best)).or(Some(at));
            if !has_values && is_wide(at) {
                break;
            }
        } else if is_wide(at) && !(best.is_none() && precedes_header(at)) {
            let follows = at > 0 && !line.after_blank && !line.names_periods();
            return match best {
                Some(best)
                    if covers(best)
                        && !(line.names_periods()
                            && filled[best] + usize::from(!line.after_blank) < filled[at]) =>
                {
                    best
                }
                _ if follows
                    && (best == Some(at - 1) || lines[at - 1].cells.len() == line.cells.len()) =>
                {
                    at - 1
                }
                _ => at,
            };
        }
    }
    best.unwrap_or(0)
}

/// `# exported on Monday`, or `Rows:,40`.
fn is_remark(line: &Line, usual: usize) -> bool {
    let (first, filled) = (&line.cells[0], line.filled().count());
    let is_comment = (first.starts_with("# ") || first.starts_with("##"))
        && (line.cells.len() != usual || filled == 1);
    is_comment
        || (first.ends_with(':')
            && filled <= 2
            && !line.cells.get(1).is_some_and(|cell| cell.ends_with(':')))
}

/// `|---|:--:|`, as Markdown and database shells draw under a header.
pub fn is_rule(line: &Line) -> bool {
    let is_drawn = |cell: &String| cell.contains("--") && cell.chars().all(|c| "-+: ".contains(c));
    line.cells.iter().any(|cell| cell.contains("---"))
        && line
            .cells
            .iter()
            .filter(|cell| !cell.is_empty())
            .all(is_drawn)
}

/// Whether the line under the header gives the units of the `next` one.
pub fn is_units(line: &Line, next: &Line) -> bool {
    const UNITS: &str = "% s ms sec min mins minutes h hr hrs hours days years m cm mm km mi miles ft in g kg t lb l ml \
                         m2 m² m3 km/h mph m/s kw kwh w v hz pa hpa kb mb gb °c °f pcs units count dollars euros";
    let is_bracketed =
        |cell: &str| cell.starts_with(['(', '[']) && cell.ends_with([')', ']']) && !is_value(cell);
    let is_unit = |cell: &str| {
        is_currency(cell) || UNITS.split(' ').any(|unit| unit.eq_ignore_ascii_case(cell))
    };
    let units = line
        .cells
        .iter()
        .zip(&next.cells)
        .filter(|(cell, _)| !is_missing(cell));
    units.clone().any(|(_, below)| is_value(below))
        && units
            .into_iter()
            .all(|(cell, below)| is_bracketed(cell) || (is_unit(cell) && is_value(below)))
}

/// Whether the header has numbers and dates just where the row under it has.
pub fn looks_like_data(header: &Line, next: &Line) -> bool {
    header.values().next().is_some()
        && !header.names_periods()
        && header
            .cells
            .iter()
            .zip(&next.cells)
            .all(|(name, cell)| is_value(name) == is_value(cell))
}
