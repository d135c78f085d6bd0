//! `skywander inspect`.

use std::process::ExitCode;

use super::Globals;

#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_: Arguments, _: &Globals) -> anyhow::Result<ExitCode> {
    anyhow::bail!("this command is not built yet")
}
