//! The flags that settle how a file is read.

use crate::table::ReadOptions;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading files")]
pub struct Reading {
    /// `dmy`, `mdy`, or a pattern such as `%d/%m/%Y`, when day and month cannot be told apart
    #[arg(long, value_name = "FORMAT")]
    date_format: Option<String>,
}

impl Reading {
    pub fn options(&self) -> anyhow::Result<ReadOptions> {
        let mut options = ReadOptions::default();
        options.date_format = self
            .date_format
            .as_deref()
            .map(str::parse)
            .transpose()
            .map_err(|cause| anyhow::anyhow!("--date-format: {cause}"))?;
        Ok(options)
    }
}
