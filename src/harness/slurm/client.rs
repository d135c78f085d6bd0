//! Slurm's own commands. Jobs are found by a name that follows from their folder, so a later run
//! finds those of an earlier one.

use std::path::Path;
use std::process::{Command, Stdio};

use skywander_io::files;
use skywander_query::error::{Result, error, fail};

pub struct Client {
    name: String,
}

impl Client {
    pub fn new(folder: &Path) -> Self {
        Self {
            name: format!(
                "skywander-{:.12}",
                files::checksum(folder.as_os_str().as_encoded_bytes())
            ),
        }
    }

    /// The most tasks in one array.
    pub fn array_limit(&self) -> Result<usize> {
        match array_limit(&output(Command::new("scontrol").args(["show", "config"]))?) {
            0 => fail!(
                "--slurm: this cluster does not allow job arrays. Run skywander inside a plain job, without --slurm"
            ),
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
        // Of two options the later one holds, so the user's come after our defaults and before our needs.
        command
            .arg("--output=%A_%a.log")
            .args(options)
            .arg("--chdir")
            .arg(folder);
        command
            .args([
                "--parsable",
                &format!("--job-name={}", self.name),
                &format!("--array=0-{}", tasks - 1),
            ])
            .args(script);
        Ok(output(&mut command)?
            .trim()
            .split(';')
            .next()
            .unwrap_or_default()
            .to_owned())
    }

    pub fn unfinished_tasks(&self) -> Result<usize> {
        Ok(output(Command::new("squeue").args([
            "--noheader",
            "--array",
            "--all",
            "--format=%i",
            "--name",
            &self.name,
        ]))?
        .lines()
        .count())
    }

    pub fn cancel(&self) -> Result<()> {
        output(Command::new("scancel").args(["--quiet", "--name", &self.name])).map(drop)
    }
}

fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let output = command.stdin(Stdio::null()).output();
    let output = output.map_err(|cause| {
        error!("--slurm: cannot start `{program}`: {cause}. Run this on a cluster's login node, or leave --slurm out")
    })?;
    if !output.status.success() {
        fail!(
            "--slurm: `{program}` failed: {}",
            String::from_utf8_lossy(&output.stderr).trim()
        );
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// `MaxArraySize` bounds the index, and the scheduler's `max_array_tasks` the count.
fn array_limit(configuration: &str) -> usize {
    const USUAL: usize = 1001;
    let setting = |name: &str| {
        let value = configuration
            .split_once(name)?
            .1
            .trim_start_matches([' ', '=']);
        value
            .split(|c: char| !c.is_ascii_digit())
            .next()?
            .parse::<usize>()
            .ok()
    };
    setting("MaxArraySize")
        .unwrap_or(USUAL)
        .min(setting("max_array_tasks").unwrap_or(usize::MAX))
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
