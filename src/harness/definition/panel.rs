//! What a figure's panel shows.

use serde::Deserialize;
use toml::Spanned;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Panel {
    #[serde(default)]
    pub kind: ChartKind,
    #[serde(default)]
    pub title: String,
    /// SQL expressions on the result table.
    pub x: Spanned<String>,
    pub y: Spanned<String>,
    pub x_label: Option<String>,
    pub y_label: Option<String>,
    #[serde(default)]
    pub x_scale: Scale,
    #[serde(default)]
    pub y_scale: Scale,
    #[serde(rename = "where")]
    pub condition: Option<Spanned<String>>,
    /// One panel for each value of this column.
    pub facet: Option<Spanned<String>>,
    /// One line for each value of this column. The default is `variant`.
    pub series: Option<Spanned<String>>,
    #[serde(default)]
    pub summary: Summary,
    #[serde(default)]
    pub spread: Spread,
    pub rule: Option<Rule>,
    /// Takes the width of two panels.
    #[serde(default)]
    pub wide: bool,
}

/// A level to compare with, drawn across the panel.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rule {
    pub y: f64,
    pub label: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ChartKind {
    #[default]
    Lines,
    Bars,
    /// A row for each x, and a column for each series.
    Table,
    /// A horizontal bar of length y for each x, in the order of the rows.
    Ranking,
    /// A case study's points at x and y, each with a sector per attribute.
    Glyphs,
    /// A case study's attributes against the subspaces in x.
    Subspaces,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Scale {
    #[default]
    Linear,
    Log,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Summary {
    #[default]
    Median,
    Mean,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Spread {
    #[default]
    Range,
    Quartiles,
}
