//! Results on standard output, and warnings on standard error.

use std::fmt::Display;
use std::io::{self, Write};

use comfy_table::{CellAlignment, ContentArrangement, presets};
use serde::Serialize;
use skywander_query::text::{printable, say};

/// Unlike `println!`, a closed pipe is an error that ends the program quietly, and no panic.
pub fn line(text: impl Display) -> io::Result<()> {
    writeln!(io::stdout().lock(), "{text}")
}

pub fn json(document: &impl Serialize) -> io::Result<()> {
    line(serde_json::to_string_pretty(document)?)
}

pub fn warnings(warnings: impl IntoIterator<Item = impl AsRef<str>>) {
    for warning in warnings {
        say(format_args!("warning: {}", printable(warning.as_ref())));
    }
}

/// Columns of numbers are aligned to the right. On a terminal, long cells wrap to its width.
pub fn table(header: &[impl AsRef<str>], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rows: Vec<Vec<String>> = rows
        .into_iter()
        .map(|row| row.iter().map(|cell| printable(cell)).collect())
        .collect();
    let mut table = comfy_table::Table::new();
    table
        .load_style(presets::NOTHING)
        .set_header(header.iter().map(|name| printable(name.as_ref())))
        .add_rows(&rows);
    if let Some((_, width)) = console::Term::stdout().size_checked() {
        table
            .set_width(width)
            .set_content_arrangement(ContentArrangement::Dynamic);
    }
    for (index, column) in table.column_iter_mut().enumerate() {
        column.set_padding((0, 2));
        let mut cells = rows.iter().filter_map(|row| row.get(index));
        if cells.all(|cell| cell.is_empty() || is_number(cell)) {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    table.trim_fmt()
}

/// Such as `1,234`, `5%` or `2.5×`.
fn is_number(cell: &str) -> bool {
    let digits = cell.trim_end_matches(['%', '×']).replace(',', "");
    digits.parse::<f64>().is_ok()
}
