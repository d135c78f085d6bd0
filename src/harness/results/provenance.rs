//! Where a result table came from.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::harness::definition::Profile;
use crate::harness::run::Plan;
use skywander_io::files;
use skywander_query::error::{Context, Result, fail};

const FORMAT: u32 = 1;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Provenance {
    /// Covers the CSV beside it too.
    pub format: u32,
    pub experiment: String,
    pub version: String,
    pub commit: String,
    pub compiler: String,
    pub profile: Profile,
    pub seed: u64,
    pub cpu: String,
    pub threads: usize,
    pub timeout: f64,
    /// The columns that make up a point.
    pub parameters: Vec<String>,
    /// The checksum of each file that was read.
    pub data: BTreeMap<String, String>,
    pub missing_data: BTreeMap<String, String>,
    pub builtin: bool,
    /// The text of the definition.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub definition: Option<String>,
}

impl Provenance {
    pub(super) fn of(plan: &Plan, parameters: Vec<String>, cpu: String) -> Self {
        Self {
            format: FORMAT,
            experiment: plan.definition.id.clone(),
            version: env!("CARGO_PKG_VERSION").to_owned(),
            commit: env!("SKYWANDER_COMMIT").to_owned(),
            compiler: env!("SKYWANDER_COMPILER").to_owned(),
            profile: plan.profile,
            seed: plan.seed,
            cpu,
            threads: rayon::current_num_threads(),
            timeout: plan.limits.seconds,
            parameters,
            data: plan.data.clone(),
            missing_data: plan.missing_data.clone(),
            builtin: plan.definition.builtin,
            definition: Some(plan.definition.document.text.clone()),
        }
    }

    /// Without what changes from one build or machine to the next.
    pub(super) fn without_machine(self) -> Self {
        let [version, commit, compiler, cpu] = Default::default();
        Self {
            version,
            commit,
            compiler,
            cpu,
            threads: 0,
            definition: self.definition.filter(|_| !self.builtin),
            ..self
        }
    }

    pub(super) fn save(&self, path: &Path) -> Result<()> {
        Ok(files::write(
            path,
            serde_json::to_string_pretty(self).context(path.display())? + "\n",
        )?)
    }

    pub(super) fn load(path: &Path) -> Result<Self> {
        let json: serde_json::Value =
            serde_json::from_str(&files::read_text(path)?).context(path.display())?;
        if let Some(format) = json["format"]
            .as_u64()
            .filter(|format| *format > u64::from(FORMAT))
        {
            fail!(
                "{} has format {format}, and this skywander reads up to format {FORMAT}. Use a newer one",
                path.display()
            );
        }
        serde_json::from_value(json).context(path.display())
    }
}
