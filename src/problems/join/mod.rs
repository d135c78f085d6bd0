//! Join aggregates by random walks, after Procopio et al.

mod budget;
mod calibration;
mod clustered;
mod command;
mod corner_cases;
mod corpus;
mod estimate;
mod input;
mod memory;
mod moments;
mod oracle;
mod parameters;
mod plain;
mod protocol;
mod score;
mod small_join;
mod statement;
mod steer;
mod stored;
#[cfg(test)]
mod tests;
mod tpch_queries;
mod trial;
mod variance;
mod verify;
mod workload;

pub use command::{QueryCommand, offer_query_command};
pub use protocol::answer_join;
use skywander_harness::drawing::style;
use skywander_harness::registry::Problem;
#[cfg(test)]
pub(super) use {estimate::Estimation, protocol::JoinRequest};

pub fn problem() -> Problem {
    Problem::new("join")
        .task_with_corpus(estimate::Estimation)
        .task(statement::Statements)
        .task(command::Commands)
        .task(steer::Steering)
        .task(memory::Memory)
        .style(style::BLUE_CIRCLE, &["wj", "all-normal"])
        .style(style::ORANGE_SQUARE, &["swj", "watched-high"])
        .style(style::GREEN_UP, &["preprune", "others-off"])
        .style(style::PINK_DIAMOND, &["exact"])
        .style(style::INDIGO_DOWN, &["no-order", "plain"])
        .style(style::DASHED_SKY, &["wj-textbook", "no-worst-first"])
        .style(
            style::DASHED_SLATE,
            &["exact-variance", "formula", "no-counts"],
        )
        .style(style::DASHED_WINE, &["no-guard"])
        .style(style::OLIVE_LEFT, &["duckdb", "no-sums"])
        .style(style::DASHED_OLIVE, &["no-batches"])
        .style(style::DASHED_PINK, &["no-intersections"])
        .style(style::VERMILION_STAR, &["auto"])
        .style(style::DASHED_VERMILION, &["sampled"])
        .style(style::WINE_SQUARE, &["auto-stored"])
        .style(style::DASHED_GREEN, &["sampled-stored"])
        .ours(&["auto", "sampled", "auto-stored", "sampled-stored"])
}
