//! `skywander completions` and `skywander man`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::CommandFactory;
use skywander_io::files;

use super::Program;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  skywander completions bash")]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
    /// Write the man pages
    #[command(after_help = "Example:\n  skywander man man1")]
    Man {
        /// The folder to write them to
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
}

pub fn run(command: Command) -> anyhow::Result<ExitCode> {
    let mut program = Program::command().disable_help_subcommand(true);
    match command {
        Command::Completions { shell } => {
            // Written straight to a closed pipe, it would panic.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut program, "skywander", &mut script);
            std::io::stdout().write_all(&script)?;
        }
        Command::Man { folder } => {
            program.build();
            write_pages(&program, &folder)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// One for the command, and one for each subcommand that is not hidden.
fn write_pages(command: &clap::Command, folder: &Path) -> anyhow::Result<()> {
    let page = clap_mangen::Man::new(command.clone());
    files::write_with(&folder.join(page.get_filename()), |out| page.render(out))?;
    command
        .get_subcommands()
        .filter(|command| !command.is_hide_set())
        .try_for_each(|command| write_pages(command, folder))
}
