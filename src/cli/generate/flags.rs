//! The flags that several kinds of data share.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use skywander_generators::Distribution;

use crate::cli::count;

// What grids and points share. A doc comment here would become the commands' help.
#[derive(clap::Args)]
pub struct Shape {
    /// How a point's coordinates relate
    #[arg(long, default_value = "anti-correlated")]
    #[arg(value_parser = named::<Distribution>(Distribution::NAMES))]
    pub distribution: Distribution,
    /// Plant a skyline of exactly this size
    #[arg(long, value_name = "N", value_parser = count)]
    pub skyline: Option<usize>,
    /// A .csv or .parquet file [default: CSV on standard output]
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
}

/// Parses one of `names`, which `--help` then lists.
pub fn named<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: std::str::FromStr<Err = skywander_generators::Error> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse::<T>())
}
