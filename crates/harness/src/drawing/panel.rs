//! What a figure's panel shows.

use serde::Deserialize;
use toml::Spanned;

use crate::task::own_column::VARIANT;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Panel {
    pub(crate) kind: Option<Spanned<ChartKind>>,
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

impl Panel {
    pub fn kind(&self) -> &ChartKind {
        self.kind
            .as_ref()
            .map_or(&ChartKind::Lines, Spanned::get_ref)
    }

    pub(crate) fn series_column(&self) -> &str {
        self.series
            .as_ref()
            .map_or(VARIANT, |column| column.get_ref())
    }
}

/// A level to compare with, drawn across the panel.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rule {
    pub y: f64,
    pub label: String,
}

#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ChartKind {
    Lines,
    Bars,
    /// A row for each x, and a column for each series.
    Table,
    /// A horizontal bar of length y for each x, in the order of the rows.
    Ranking,
    /// One that a problem has registered under this name.
    #[serde(untagged)]
    Registered(String),
}

impl ChartKind {
    /// The names of those that every problem has.
    pub(crate) const COMMON: [&str; 4] = ["lines", "bars", "table", "ranking"];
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
