//! Slurm's own commands. Jobs are found by a name that follows from their folder, so a later run
//! finds those of an earlier one.

use std::path::Path;
use std::process::{Command, Stdio};

use skywander_io::files;

use crate::error::SlurmError;

type Result<T> = std::result::Result<T, SlurmError>;

pub struct Client {
    job_name: String,
}

impl Client {
    pub fn new(folder: &Path) -> Self {
        let checksum = files::checksum(folder.as_os_str().as_encoded_bytes());
        Self {
            job_name: format!("skywander-{checksum:.12}"),
        }
    }

    /// The most tasks in one array.
    pub fn array_limit(&self) -> Result<usize> {
        let configuration = output(Command::new("scontrol").args(["show", "config"]))?;
        match array_limit(&configuration) {
            0 => Err(SlurmError::NoJobArrays),
            limit => Ok(limit),
        }
    }

    /// `script` is the script and its arguments. Returns the job's number.
    pub fn submit(
        &self,
        folder: &Path,
        tasks: usize,
        options: &[String],
        script: &[&Path],
    ) -> Result<String> {
        let mut command = Command::new("sbatch");
        // Of two options the later one holds, so the user's stand between our defaults and our needs.
        command.arg("--output=%A_%a.log").args(options);
        command.arg("--chdir").arg(folder).arg("--parsable");
        command.arg(format!("--job-name={}", self.job_name));
        command.arg(format!("--array=0-{}", tasks - 1));
        let reply = output(command.args(script))?;
        // The cluster's name may follow the number.
        Ok(reply
            .trim()
            .split(';')
            .next()
            .unwrap_or_default()
            .to_owned())
    }

    pub fn unfinished_tasks(&self) -> Result<usize> {
        let mut command = Command::new("squeue");
        command.args(["--noheader", "--array", "--all", "--format=%i"]);
        Ok(output(command.args(["--name", &self.job_name]))?
            .lines()
            .count())
    }

    pub fn cancel(&self) -> Result<()> {
        output(Command::new("scancel").args(["--quiet", "--name", &self.job_name])).map(drop)
    }
}

fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    match command.stdin(Stdio::null()).output() {
        Err(cause) => Err(SlurmError::CannotStart { program, cause }),
        Ok(output) if output.status.success() => {
            Ok(String::from_utf8_lossy(&output.stdout).into_owned())
        }
        Ok(output) => {
            let stderr = String::from_utf8_lossy(&output.stderr).trim().to_owned();
            Err(SlurmError::CommandFailed { program, stderr })
        }
    }
}

/// `MaxArraySize` bounds the index, and the scheduler's `max_array_tasks` the count.
fn array_limit(configuration: &str) -> usize {
    const USUAL_ARRAY_SIZE: usize = 1001;
    let setting = |name: &str| {
        let (_, rest) = configuration.split_once(name)?;
        let value = rest.trim_start_matches([' ', '=']);
        value
            .split(|sign: char| !sign.is_ascii_digit())
            .next()?
            .parse::<usize>()
            .ok()
    };
    let size = setting("MaxArraySize").unwrap_or(USUAL_ARRAY_SIZE);
    size.min(setting("max_array_tasks").unwrap_or(usize::MAX))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_lower_of_the_two_limits_holds() {
        assert_eq!(
            super::array_limit("MaxArraySize            = 40\nMaxJobCount = 9\n"),
            40
        );
        assert_eq!(
            super::array_limit(
                "MaxArraySize = 4001\nSchedulerParameters = defer,max_array_tasks=25,bf_window=9\n"
            ),
            25
        );
    }
}
