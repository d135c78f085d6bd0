//! Runs experiments, and opens and compares their results.

use std::path::{Path, PathBuf};
use std::process;
use std::sync::Arc;

use parking_lot::Mutex;
use skywander_harness::compare::{Comparison, Standard, USUAL_THRESHOLD, compare};
use skywander_harness::contenders::Program;
use skywander_harness::definition::{Catalogue, StyleFile};
use skywander_harness::error::Error as HarnessError;
use skywander_harness::progress::{Notice, Progress};
use skywander_harness::report::{self, Format};
use skywander_harness::whole_run::WholeRun;
use skywander_harness::worker::ChildCommand;
use skywander_harness::{registry, results};
use skywander_query::text::say;
use skywander_query::wording::Worded;

use super::options::RunOptions;
use super::results::{Outcome, Results};
use crate::api::vocabulary::Words;
use crate::api::{Error, ErrorKind, Registry};

/// Runs experiments, and reads their results.
///
/// Each cell runs in a child process, so that it can be timed alone and stopped at a limit.
/// [`start`](Self::start) uses your own program for that, and
/// [`with_program`](Self::with_program) another.
///
/// ```standalone_crate
/// use skywander::Registry;
/// use skywander::bench::{Bench, Format, Profile, RunOptions, Verdict};
///
/// // First thing in `main`.
/// let bench = Bench::start(Registry::builtin());
///
/// let folder = tempfile::tempdir()?;
/// let options = RunOptions::new(folder.path()).experiment("ranges-fig10").profile(Profile::Smoke);
/// let outcome = bench.run(&options)?;
/// assert!(outcome.report().exists());
///
/// let results = &outcome.results()[0];
/// assert!(results.troubles().is_empty());
/// assert!(results.claims().iter().any(|claim| claim.verdict == Verdict::Reproduced));
/// let ratios = results.to_frame()?.column("ratio")?.f64()?.clone();
/// assert!(ratios.iter().flatten().all(|ratio| 0.0 < ratio && ratio <= 1.0));
///
/// assert_eq!(bench.open(folder.path())?[0].id(), results.id());
/// assert!(!bench.compare(folder.path(), folder.path())?.regression);
///
/// bench.plot(folder.path(), &[Format::Tex])?;
/// assert!(folder.path().join("figures/ranges-fig10.tex").exists());
///
/// // The same results, under another definition.
/// let definition = std::fs::read_to_string("experiments/ranges-fig10.toml")?;
/// let own = tempfile::tempdir()?;
/// std::fs::write(own.path().join("ranges-fig10.toml"), definition.replace("Fig. 10", "Mine"))?;
/// assert!(bench.definitions(own.path()).open(folder.path())?[0].title().contains("Mine"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Bench {
    registry: Arc<registry::Registry>,
    program: Program,
    definitions: Option<PathBuf>,
}

impl Bench {
    /// A bench whose cells run in this same program. **Call it first in `main`.**
    ///
    /// In a process that a bench has started, it does that process's work and exits. So whatever
    /// comes before it also runs once for each cell.
    pub fn start(registry: Registry) -> Self {
        let registry = registry.into_shared();
        if let Some(command) = ChildCommand::of_this_process() {
            if let Err(cause) = command.perform(&registry, &Notes::default()) {
                say(format_args!("error: {cause}"));
                process::exit(2);
            }
            process::exit(0);
        }
        Self {
            registry,
            program: Program::running(),
            definitions: None,
        }
    }

    /// A bench whose cells run in `program`, for where `main` is not yours, as in a test.
    ///
    /// That program must know the same problems. For [`Registry::builtin`], it is the `skywander`
    /// command of the same version.
    pub fn with_program(registry: Registry, program: impl Into<PathBuf>) -> Self {
        Self {
            registry: registry.into_shared(),
            program: Program::at(program.into()),
            definitions: None,
        }
    }

    /// Adds a folder of your own experiments, one TOML file each. A run that names no experiment
    /// then runs only these. Stored results are judged and drawn by them, in place of the
    /// definitions that they were made with.
    #[must_use]
    pub fn definitions(mut self, folder: impl Into<PathBuf>) -> Self {
        self.definitions = Some(folder.into());
        self
    }

    /// The IDs of the experiments, in the order of the report.
    pub fn experiments(&self) -> Result<Vec<String>, Error> {
        let definitions = self.catalogue()?.definitions;
        Ok(definitions
            .iter()
            .map(|definition| definition.id.clone())
            .collect())
    }

    /// Runs experiments, verifies the answers, and writes results, figures and the report.
    ///
    /// Finished cells are kept, so an interrupted run continues.
    pub fn run(&self, options: &RunOptions) -> Result<Outcome, Error> {
        let whole_run = WholeRun {
            definitions: self.definitions.clone(),
            ..options.0.clone()
        };
        for (setting, limit) in [
            ("timeout", whole_run.timeout),
            ("memory", whole_run.memory_megabytes),
        ] {
            if limit == Some(0.0) {
                return Err(Error::new(
                    ErrorKind::BadSetting,
                    format!("`{setting}` must be above 0"),
                ));
            }
        }
        let notes = Notes::default();
        let summary = whole_run
            .run(&self.registry, &self.program, &notes)
            .map_err(error_of)?;
        let summary = summary.expect("only the wait for a cluster can be interrupted");
        let mut notes = notes.0.into_inner();
        notes.extend(summary.missing_data.iter().map(ToString::to_string));
        Ok(Outcome {
            results: summary.results.into_iter().map(Results).collect(),
            report: summary.report,
            notes,
        })
    }

    /// The results that earlier runs have left in `folder`, which holds `results/`.
    pub fn open(&self, folder: impl AsRef<Path>) -> Result<Vec<Results>, Error> {
        let all = results::Results::load_all(folder.as_ref(), &[], &self.catalogue()?);
        Ok(all.map_err(error_of)?.into_iter().map(Results).collect())
    }

    /// Draws the figures and the report in `folder` again from its results, each figure as SVG and
    /// in `formats`.
    pub fn plot(&self, folder: impl AsRef<Path>, formats: &[Format]) -> Result<Outcome, Error> {
        let folder = folder.as_ref();
        let results = self.open(folder)?;
        let notes = Notes::default();
        for Results(results) in &results {
            report::write_figure(folder, results, formats, &StyleFile::default(), &notes)
                .map_err(error_of)?;
        }
        let report = report::write_report(folder, &self.catalogue()?, &notes).map_err(error_of)?;
        Ok(Outcome {
            results,
            report,
            notes: notes.0.into_inner(),
        })
    }

    /// How the results in the folder `new` differ from those in `old`, as by `skywander compare`.
    pub fn compare(
        &self,
        old: impl AsRef<Path>,
        new: impl AsRef<Path>,
    ) -> Result<Comparison, Error> {
        let standard = Standard::Threshold(USUAL_THRESHOLD);
        // Each side is judged by the definitions that it was made with.
        let catalogue = Catalogue::load(&self.registry, None).map_err(error_of)?;
        compare(&catalogue, old.as_ref(), new.as_ref(), standard).map_err(error_of)
    }

    fn catalogue(&self) -> Result<Catalogue, Error> {
        Catalogue::load(&self.registry, self.definitions.as_deref()).map_err(error_of)
    }
}

/// Keeps the notices that the results do not repeat.
#[derive(Default)]
struct Notes(Mutex<Vec<String>>);

impl Progress for Notes {
    fn notice(&self, notice: Notice) {
        let is_passing = matches!(
            notice,
            Notice::WaitingForFolder { .. }
                | Notice::JobTrouble { .. }
                | Notice::ExperimentDone { .. }
        );
        if !is_passing {
            self.0.lock().push(notice.worded(&Words));
        }
    }
}

fn error_of(cause: HarnessError) -> Error {
    use HarnessError::*;
    let kind = match &cause {
        Mistake { .. } | BadId { .. } | UnreadableResults(_) | ResultsWithoutDefinition { .. } => {
            ErrorKind::BadFile
        }
        Registry(_)
        | NoDefinitions { .. }
        | UnknownExperiment { .. }
        | UnknownVariant { .. }
        | VariantNameTaken { .. }
        | WouldLoseResults(_)
        | NoResults { .. }
        | NothingToCompare { .. } => ErrorKind::BadSetting,
        File(_) | System { .. } => ErrorKind::Io,
        _ => ErrorKind::Other,
    };
    Error::new(kind, cause.worded(&Words))
}
