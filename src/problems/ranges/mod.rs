//! Data ranges, after Hung et al.

mod corner_cases;
mod corpus;
pub mod cut_figure;
mod input;
mod matrix;
mod oracle;
mod parameters;
mod partition;
mod search;
mod session;
mod small_sequence;
pub mod timeline_figure;
mod verify;

#[cfg(test)]
pub(super) use partition::Partition;
use skywander_harness::drawing::style;
use skywander_harness::registry::Problem;

pub fn problem() -> Problem {
    Problem::new("ranges")
        .task_with_corpus(partition::Partition)
        .task(search::Search)
        .task(matrix::Matrix)
        .task(session::Step::Extend)
        .task(session::Step::OneMore)
        .style(style::BLUE_CIRCLE, &["dp", "amortised", "fresh"])
        .style(style::ORANGE_SQUARE, &["bootstrap", "incremental"])
        .style(style::GREEN_UP, &["bound"])
        .style(style::PINK_DIAMOND, &["approx-matrix"])
        .style(style::DASHED_BLUE, &["dp-printed"])
        .style(style::DASHED_ORANGE, &["bootstrap-printed"])
        .style(style::DASHED_GREEN, &["bound-printed"])
        .style(style::DASHED_PINK, &["approx-printed"])
        .style(style::DASHED_WINE, &["approx"])
        .style(style::INDIGO_DOWN, &["online"])
        .style(style::DASHED_OLIVE, &["dp-amortised"])
        .style(style::DASHED_SLATE, &["dp-naive", "naive"])
        .style(style::OLIVE_LEFT, &["uniform"])
        .style(style::WINE_SQUARE, &["uniform-paper"])
        .style(style::VERMILION_STAR, &["hull"])
        .style(style::DASHED_VERMILION, &["greedy"])
        .ours(&["hull", "greedy"])
}
