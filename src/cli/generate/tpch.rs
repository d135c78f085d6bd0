//! `skywander generate tpch`.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use skywander_generators::tpch::{Relation, Skew, Tpch};
use skywander_io::write;
use skywander_query::text::{choices, counted, say};

use super::flags::named;
use super::pieces::require_room;
use crate::analysis::query::generated;
use crate::cli::positive;

/// Tables are first made at this scale, to learn their columns and their sizes.
const SAMPLE_SCALE: f64 = 0.001;

#[derive(clap::Args)]
pub struct TpchArguments {
    /// The scale factor: 1 gives 6 million line items
    #[arg(long, default_value_t = 0.01, value_parser = positive)]
    scale: f64,
    /// How part and lineitem depart from the benchmark's even data
    #[arg(long, default_value = "none", value_parser = named::<Skew>(Skew::NAMES))]
    skew: Skew,
    /// A table to write. Repeat it for more [default: all]
    #[arg(long = "table", value_name = "NAME", value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(Relation::NAMES))]
    tables: Vec<String>,
    /// A column to write. Repeat it for more [default: all]
    #[arg(long = "column", value_name = "NAME", value_delimiter = ',')]
    columns: Vec<String>,
    /// The files' format
    #[arg(long, default_value = "csv", value_parser = ["csv", "parquet"])]
    format: String,
    /// The folder for the files
    #[arg(long, default_value = "tpch", value_name = "DIR")]
    out: PathBuf,
}

pub fn write_tpch(arguments: &TpchArguments, seed: u64) -> anyhow::Result<()> {
    let tpch = Tpch::new(arguments.scale, arguments.skew, seed)?;
    for table in tables_to_write(arguments, seed)? {
        let is_wanted = |column: &str| is_chosen(column, &arguments.columns);
        let columns = generated(&tpch, table.parse()?, is_wanted);
        let path = arguments.out.join(format!("{table}.{}", arguments.format));
        write::save(&path, &columns)?;
        let rows = counted(columns[0].1.len(), "row");
        say(format_args!("{}: {rows}", path.display()));
    }
    Ok(())
}

/// The chosen tables that have a chosen column. It fails, before anything is written, if one is too
/// large or a column is in none of them.
fn tables_to_write(arguments: &TpchArguments, seed: u64) -> anyhow::Result<Vec<&'static str>> {
    let sample = Tpch::new(SAMPLE_SCALE, Skew::None, seed)?;
    let mut tables = Vec::new();
    let mut known_columns = Vec::new();
    for &table in Relation::NAMES {
        if !is_chosen(table, &arguments.tables) {
            continue;
        }
        let relation: Relation = table.parse()?;
        let names = relation.column_names();
        let sample_rows = sample.columns(relation, |name| name == names[0])[0].1.len();
        let chosen = names
            .iter()
            .filter(|name| is_chosen(name, &arguments.columns));
        let sample_cells = sample_rows * chosen.count();
        known_columns.extend(names);
        let cells = (sample_cells as f64 * arguments.scale / SAMPLE_SCALE) as usize;
        require_room(cells, "--scale, or name fewer columns with --column")?;
        if sample_cells > 0 {
            tables.push(table);
        }
    }
    for name in &arguments.columns {
        anyhow::ensure!(
            known_columns.contains(&name.as_str()),
            "--column: these tables have no `{name}`. {}",
            choices(name, &known_columns)
        );
    }
    Ok(tables)
}

/// To choose none is to choose all.
fn is_chosen(name: &str, chosen: &[String]) -> bool {
    chosen.is_empty() || chosen.iter().any(|it| it == name)
}
