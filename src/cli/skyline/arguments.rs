//! The flags of `skywander skyline`.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use skywander_core::skyline::{AUTO, VARIANTS};

use crate::analysis::goals::Goal;
use crate::analysis::skyline::{Narrowing, Order, Question};
use crate::cli::count;
use crate::cli::export::Output;
use crate::cli::reading::Reading;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  skywander skyline data/players.csv.gz --id Player --max HR --max SB --max BB --why \"Mike Trout\"\n  skywander skyline data/players.csv.gz --id Player --max HR --max SB --max BB --pick 3 --weight HR=2"
)]
pub struct Arguments {
    /// The table: a file, a folder, a glob in quotes, or - for standard input
    pub(super) file: PathBuf,
    /// A goal where less, or earlier, is better: a column, or an SQL expression such as "price / area"
    #[arg(long, value_name = "COL")]
    min: Vec<String>,
    /// A goal where more, or later, or true, is better
    #[arg(long, value_name = "COL")]
    max: Vec<String>,
    /// A goal where nearer to a value is better, such as temperature=21
    #[arg(long, value_name = "COL=VALUE", value_parser = parse_pair)]
    near: Vec<(String, String)>,
    /// A goal with categories, lowest first. Higher is better, unless --min names the column
    #[arg(long, value_name = "COL=A,B,C")]
    order: Vec<Order>,
    /// The column that names the rows [default: their numbers]
    #[arg(long, value_name = "COL")]
    pub(super) id: Option<String>,
    /// Use only the rows that meet this SQL condition
    #[arg(long = "where", value_name = "EXPR")]
    condition: Option<String>,
    /// List only the skyline rows that meet this SQL condition. The others still count
    #[arg(long, value_name = "EXPR")]
    show: Option<String>,
    /// Keep rows with inf or -inf in a goal, which are otherwise skipped
    #[arg(long)]
    keep_infinite: bool,
    /// Find a skyline for each value of this column. Repeats
    #[arg(long, value_name = "COL")]
    group_by: Vec<String>,
    /// Also list the runners-up: layer 2 is the skyline of the rest, and so on
    #[arg(long, value_name = "N|all", value_parser = parse_layers, allow_negative_numbers = true)]
    layers: Option<u32>,
    /// A difference in a goal that does not matter, such as price=5. Leaves fewer rows
    #[arg(long, value_name = "COL=X", value_parser = parse_pair)]
    tolerance: Vec<(String, String)>,
    /// Shortlist the K rows that together beat most rows
    #[arg(long, value_name = "K", value_parser = count, allow_negative_numbers = true)]
    pick: Option<usize>,
    /// Order the rows by weighted goals, such as price=2. The other goals weigh 1
    #[arg(long, value_name = "COL=W", value_parser = parse_weight)]
    weight: Vec<(String, f64)>,
    /// List the whole table, with each row's layer
    #[arg(long)]
    all_rows: bool,
    /// How to find the skyline. All give the same one
    #[arg(long, default_value = AUTO.name, value_name = "NAME", value_parser = algorithms())]
    pub(super) algorithm: String,
    /// Add how many rows each one beats, and the sets of goals that keep it in the skyline
    #[arg(long)]
    pub(super) explain: bool,
    /// Say why one row is in the skyline or out of it, and what would change that
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    pub(super) why: Option<String>,
    /// Compare up to four rows
    #[arg(long, value_name = "ID,ID...")]
    pub(super) compare: Vec<String>,
    /// Draw the front in a .svg, .png or .pdf file
    #[arg(long, value_name = "FILE")]
    pub(super) plot: Option<PathBuf>,
    #[command(flatten)]
    pub(super) output: Output,
    /// Print JSON
    #[arg(long)]
    pub(super) json: bool,
    #[command(flatten)]
    pub(super) reading: Reading,
}

fn algorithms() -> PossibleValuesParser {
    PossibleValuesParser::new(VARIANTS.iter().map(|variant| variant.name))
}

/// At the last `=`, since an expression may hold others.
fn parse_pair(text: &str) -> Result<(String, String), &'static str> {
    let pair = text.rsplit_once('=');
    let pair = pair.filter(|(goal, value)| !goal.is_empty() && !value.trim().is_empty());
    let (goal, value) = pair.ok_or("write a goal and a value, such as price=5")?;
    Ok((goal.to_owned(), value.to_owned()))
}

fn parse_weight(text: &str) -> Result<(String, f64), &'static str> {
    const USAGE: &str = "write a goal and a number from 0, such as price=2";
    let (goal, weight) = parse_pair(text).map_err(|_| USAGE)?;
    match weight.trim().parse::<f64>() {
        Ok(weight) if weight.is_finite() && weight >= 0.0 => Ok((goal, weight)),
        _ => Err(USAGE),
    }
}

fn parse_layers(text: &str) -> Result<u32, &'static str> {
    if text.eq_ignore_ascii_case("all") {
        return Ok(Narrowing::ALL_LAYERS);
    }
    let layers = count(text).map_err(|_| "give a whole number from 1, or all")?;
    Ok(layers.try_into().unwrap_or(Narrowing::ALL_LAYERS))
}

impl Arguments {
    pub(super) fn question(&self) -> Question {
        Question {
            goals: Goal::all(&self.min, &self.max),
            near: self.near.clone(),
            orders: self.order.clone(),
            sorts_goals: true,
            id: self.id.clone(),
            written_ids: None,
            condition: self.condition.clone(),
            show: self.show.clone(),
            excluded: Vec::new(),
            keeps_infinite: self.keep_infinite,
        }
    }

    pub(super) fn narrowing(&self) -> Narrowing {
        Narrowing {
            group_by: self.group_by.clone(),
            layers: self.layers,
            tolerances: self.tolerance.clone(),
            pick: self.pick,
            weights: self.weight.clone(),
            all_rows: self.all_rows,
            counts_dominated: self.explain,
        }
    }
}
