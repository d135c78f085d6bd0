//! Skylines, and the views of SkyLens by Zhao et al.

mod box_tree;
mod case;
mod charts;
mod corner_cases;
mod corpus;
mod find;
mod findings;
pub mod front_figure;
mod generated;
mod groups;
mod input;
mod layers;
mod parameters;
mod reading;
mod scores;
mod small_table;
mod verify;

use skywander_harness::drawing::style;
use skywander_harness::registry::Problem;

pub fn problem() -> Problem {
    Problem::new("skyline")
        .id_prefix("lens")
        .task_with_corpus(find::Find::Race)
        .task(find::Find::Size)
        .task(scores::Scores)
        .task(layers::Layers)
        .task(groups::GroupSkylines)
        .task(case::CaseStudy)
        .chart("glyphs", charts::Glyphs)
        .chart("subspaces", charts::Subspaces)
        .chart("tabular", charts::Tabular)
        .chart("comparison", charts::Comparison)
        .style(style::BLUE_CIRCLE, &["bnl"])
        .style(style::ORANGE_SQUARE, &["sfs"])
        .style(style::GREEN_UP, &["dc"])
        .style(style::INDIGO_DOWN, &["bskytree"])
        .style(style::DASHED_SLATE, &["naive", "peeled"])
        .style(style::DASHED_WINE, &["paretoset"])
        .style(style::DASHED_SKY, &["pass"])
        .style(style::OLIVE_LEFT, &["moocore"])
        .style(style::VERMILION_STAR, &["auto"])
        .ours(&["auto"])
}
