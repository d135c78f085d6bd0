//! Finished jobs, one small file each, so that an interrupted run loses only the job in hand.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::plan::{Job, Plan, PlannedPoint};
use crate::harness::tasks::Measures;
use skywander_io::files;
use skywander_query::error::{Context, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Ok,
    Timeout,
    Memory,
    Wrong,
    Failed,
    Skipped,
}

impl std::fmt::Display for Status {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&format!("{self:?}").to_lowercase())
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Record {
    pub status: Status,
    pub rows: Vec<Measures>,
    /// For solving. A job without a right answer has no time.
    pub seconds: Option<f64>,
    /// For the whole process, which is what the time limit applies to.
    pub process_seconds: f64,
    pub peak_megabytes: Option<f64>,
    pub host: String,
    pub cpu: String,
    /// Why the status is not `ok`, and the end of the variant's standard error.
    pub note: String,
}

pub struct Cache {
    folder: PathBuf,
}

impl Cache {
    pub fn open(out: &Path) -> Result<Self> {
        let folder = std::path::absolute(out.join(".skywander-cache"))
            .context(format_args!("--out {}", out.display()))?;
        if !folder.join(".gitignore").exists() {
            files::write(&folder.join(".gitignore"), "*\n")?;
        }
        Ok(Self { folder })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Keeps other runs out of the folder until the file is dropped, or the process dies.
    pub fn lock(&self, on_wait: impl FnOnce()) -> Result<File> {
        let path = self.folder.join("lock");
        let attempt = || -> std::io::Result<File> {
            let file = File::create(&path)?;
            match file.try_lock() {
                Err(TryLockError::WouldBlock) => on_wait(),
                // Some cluster file systems have no locks. Every write is atomic all the same.
                Err(TryLockError::Error(_)) | Ok(()) => return Ok(file),
            }
            file.lock().map(|()| file)
        };
        let lock = attempt().context(format_args!("cannot lock {}", path.display()))?;
        // What a killed run left behind. There may be nothing.
        let _ = fs::remove_dir_all(self.folder.join("scratch"));
        Ok(lock)
    }

    pub(super) fn scratch(&self) -> Result<tempfile::TempDir> {
        let folder = self.folder.join("scratch");
        fs::create_dir_all(&folder)
            .and_then(|()| tempfile::tempdir_in(&folder))
            .context(format_args!("cannot write in {}", folder.display()))
    }

    pub(super) fn store(&self, plan: &Plan, job: &Job, record: &Record) -> Result<()> {
        Ok(files::write_with(&self.path(plan, job), |out| {
            Ok(serde_json::to_writer(out, record)?)
        })?)
    }

    /// The jobs that have an outcome. A variant's repetitions end at its first that is not `ok`.
    pub fn finished<'p>(&self, plan: &Plan, point: &'p PlannedPoint) -> Vec<(&'p Job, Record)> {
        self.survey(plan, point).0
    }

    pub fn pending<'p>(&self, plan: &Plan, point: &'p PlannedPoint) -> Vec<&'p Job> {
        self.survey(plan, point).1
    }

    /// Before a run: forgets every outcome if it is `fresh`, and otherwise the doubtful ones.
    pub fn prepare(&self, plan: &Plan, fresh: bool) -> Result<()> {
        plan.points.iter().try_for_each(|point| {
            if fresh {
                self.forget(plan, point)
            } else {
                self.forget_doubtful(plan, point)
            }
        })
    }

    pub fn forget(&self, plan: &Plan, point: &PlannedPoint) -> Result<()> {
        point.jobs.iter().try_for_each(|job| self.remove(plan, job))
    }

    /// Forgets the outcomes that may not stand in this run: crashes, which often have a passing
    /// cause, and those that today's limits would change.
    fn forget_doubtful(&self, plan: &Plan, point: &PlannedPoint) -> Result<()> {
        let limits = plan.limits;
        for job in &point.jobs {
            let stands = |record: Record| match record.status {
                Status::Failed | Status::Skipped => false,
                Status::Timeout => record.process_seconds >= limits.seconds,
                Status::Memory => record
                    .peak_megabytes
                    .is_some_and(|peak| peak > limits.megabytes),
                Status::Ok | Status::Wrong => {
                    record.process_seconds <= limits.seconds
                        && record
                            .peak_megabytes
                            .is_none_or(|peak| peak <= limits.megabytes)
                }
            };
            if !self.load(plan, job).is_none_or(stands) {
                self.remove(plan, job)?;
            }
        }
        Ok(())
    }

    fn survey<'p>(
        &self,
        plan: &Plan,
        point: &'p PlannedPoint,
    ) -> (Vec<(&'p Job, Record)>, Vec<&'p Job>) {
        let (mut finished, mut pending, mut stopped) = (Vec::new(), Vec::new(), Vec::new());
        for job in &point.jobs {
            if stopped.contains(&&job.variant.name) {
                continue;
            }
            match self.load(plan, job) {
                None => pending.push(job),
                Some(record) => {
                    stopped.extend((record.status != Status::Ok).then_some(&job.variant.name));
                    finished.push((job, record));
                }
            }
        }
        (finished, pending)
    }

    /// A file that cannot be read counts as missing, and its job runs again.
    fn load(&self, plan: &Plan, job: &Job) -> Option<Record> {
        serde_json::from_slice(&fs::read(self.path(plan, job)).ok()?).ok()
    }

    fn remove(&self, plan: &Plan, job: &Job) -> Result<()> {
        let path = self.path(plan, job);
        if path.exists() {
            fs::remove_file(&path).context(format_args!("cannot remove {}", path.display()))
        } else {
            Ok(())
        }
    }

    fn path(&self, plan: &Plan, job: &Job) -> PathBuf {
        self.folder
            .join("cells")
            .join(&plan.definition.id)
            .join(&job.key)
            .with_extension("json")
    }
}
