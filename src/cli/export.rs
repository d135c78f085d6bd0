//! The flags that write a result as one flat table.

use std::path::Path;

use anyhow::bail;
use skywander_io::write::Reader;
use skywander_io::{ExactColumn, Export, Source, is_read_by};
use skywander_query::text::{counted, say};

use super::flags::in_flags;
use crate::analysis::FlatTable;

#[derive(clap::Args)]
pub struct Output {
    /// Write the result as one flat table, to a .csv, .parquet or .xlsx file
    #[arg(long, value_name = "FILE", value_parser = |path: &str| Export::to(path))]
    output: Option<Export>,
    /// Write plain CSV, without the ' that keeps a spreadsheet from running -O3 or =1+1
    #[arg(long)]
    raw: bool,
}

impl Output {
    /// Whether a file is to be written.
    pub fn is_wanted(&self) -> bool {
        self.output.is_some()
    }

    /// Whether the flat table is printed, in the place of the one for people.
    pub fn prints_csv(&self) -> bool {
        self.raw && !self.is_wanted()
    }

    /// Standard output has room for one result. `json` is whether `--json` is given.
    pub fn refuse_to_print_beside(&self, json: bool) -> anyhow::Result<()> {
        if json && self.prints_csv() {
            bail!("--raw and --json both print the result. Leave one out, or add --output");
        }
        Ok(())
    }

    /// Who may read CSV, in the file or on standard output.
    pub fn reader(&self) -> Reader {
        Reader::unless_raw(self.raw)
    }

    /// Also refuses a file that a folder or a glob would take in on the next run.
    pub fn refuse_to_replace(&self, input: &Path) -> anyhow::Result<()> {
        self.refuse_to_change(input, "the input")
    }

    /// As [`Self::refuse_to_replace`]. `role` is what the input is to the command.
    pub fn refuse_to_change(&self, input: &Path, role: &str) -> anyhow::Result<()> {
        let Some(Export { path, .. }) = &self.output else {
            return Ok(());
        };
        if is_read_by(path, input) {
            let output = path.display();
            if path.exists() {
                let part = if input.is_file() || input == "-" {
                    ""
                } else {
                    "a part of "
                };
                bail!("--output would replace {output}, which is {part}{role}. Name another file");
            }
            bail!(
                "--output would add {output} to {role}, {}. Name a file outside it",
                input.display()
            );
        }
        Ok(())
    }

    /// Writes those `rows` of the input with all its columns, between ours. The
    /// rows count from 0, and may repeat. A name of ours that the input has gets `_2`.
    pub fn write_rows(
        &self,
        source: &Source,
        rows: &[usize],
        before: FlatTable,
        after: FlatTable,
    ) -> anyhow::Result<()> {
        let mut columns = source.exact_rows(rows).map_err(in_flags)?;
        let theirs = columns.len();
        for mut ours in before
            .exact_columns()
            .into_iter()
            .chain(after.exact_columns())
        {
            debug_assert_eq!(ours.rows(), rows.len(), "the length of `{}`", ours.name);
            let taken = columns.iter().map(|column| column.name.as_str());
            ours.name = FlatTable::free_name(&ours.name, taken);
            columns.push(ours);
        }
        columns[..theirs + before.columns.len()].rotate_left(theirs);
        self.write_columns(&columns)
    }

    /// To the file, or else as CSV to standard output.
    pub fn write_columns(&self, columns: &[ExactColumn]) -> anyhow::Result<()> {
        let Some(export) = &self.output else {
            return Ok(Export::print(columns, self.reader())?);
        };
        export.write(columns, self.reader())?;
        let rows = counted(columns.first().map_or(0, ExactColumn::rows), "row");
        say(format_args!("{}: {rows}", export.path.display()));
        Ok(())
    }
}
