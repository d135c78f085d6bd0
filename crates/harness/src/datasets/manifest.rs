//! The data sets that the program knows by name, and where their files are.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use skywander_query::table::ReadSetting;

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    #[serde(rename = "file")]
    pub files: BTreeMap<String, Credit>,
    #[serde(rename = "dataset")]
    pub datasets: BTreeMap<String, Dataset>,
    /// The content of those files that are built into the program.
    #[serde(skip)]
    shipped: BTreeMap<String, &'static [u8]>,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Credit {
    pub credit: String,
    pub licence: String,
    pub source: String,
    pub derivation: String,
    /// Of the content, after unpacking.
    pub sha256: String,
}

/// A file, and the question to ask of it. Each task takes the keys that it has a use for.
#[derive(Debug, Clone, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields, default)]
pub struct Dataset {
    pub description: String,
    pub file: Option<String>,
    /// For a task on several tables: the file behind each name.
    pub tables: BTreeMap<String, String>,
    /// The column that names the rows.
    pub id: Option<String>,
    /// Hides rows of the answer, where `where` removes rows of the input.
    pub show: Option<String>,
    /// The column that orders the rows.
    pub by: Option<String>,
    pub min: Vec<String>,
    pub max: Vec<String>,
    #[serde(rename = "where")]
    pub condition: Option<String>,
    /// Each combination of these columns' values is a data set of its own.
    pub split: Vec<String>,
    pub date_format: Option<String>,
    // The other options of the readers.
    pub sheet: Option<String>,
    pub decimal: Option<String>,
    pub clock: Option<String>,
    pub separator: Option<String>,
    pub encoding: Option<String>,
    pub header_row: Option<usize>,
    pub ragged: Option<String>,
    pub totals: Option<String>,
    pub comments: Option<String>,
    pub merged: Option<String>,
    pub quotes: Option<String>,
    pub missing: Vec<String>,
    pub text: Vec<String>,
    /// Where a user's files are. Data sets of the manifest have none.
    #[serde(skip)]
    pub(crate) folder: Option<PathBuf>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Availability {
    Shipped,
    /// In the [`data_folder`].
    Found,
    Missing,
}

impl Dataset {
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.file
            .iter()
            .chain(self.tables.values())
            .map(String::as_str)
    }

    pub(super) fn read_settings(&self) -> Vec<(ReadSetting, String)> {
        let header_row = self.header_row.map(|line| line.to_string());
        let settings = [
            (ReadSetting::Sheet, self.sheet.as_slice()),
            (ReadSetting::DateFormat, self.date_format.as_slice()),
            (ReadSetting::Decimal, self.decimal.as_slice()),
            (ReadSetting::Clock, self.clock.as_slice()),
            (ReadSetting::Separator, self.separator.as_slice()),
            (ReadSetting::Encoding, self.encoding.as_slice()),
            (ReadSetting::HeaderRow, header_row.as_slice()),
            (ReadSetting::Ragged, self.ragged.as_slice()),
            (ReadSetting::Totals, self.totals.as_slice()),
            (ReadSetting::Comments, self.comments.as_slice()),
            (ReadSetting::Merged, self.merged.as_slice()),
            (ReadSetting::Quotes, self.quotes.as_slice()),
            (ReadSetting::Missing, &self.missing),
            (ReadSetting::Text, &self.text),
        ];
        debug_assert_eq!(settings.len(), ReadSetting::ALL.len());
        let each = settings
            .into_iter()
            .flat_map(|(setting, values)| values.iter().map(move |it| (setting, it.clone())));
        each.collect()
    }

    pub(crate) fn is_users_own(&self) -> bool {
        self.folder.is_some()
    }

    /// Where a file is, unless it is shipped.
    pub(super) fn path(&self, file: &str) -> Option<PathBuf> {
        let folder = self.folder.clone().or_else(data_folder)?;
        Some(folder.join(file))
    }
}

/// Where the files that we may not ship are: `$SKYWANDER_DATA`, or else where `make data` puts
/// them. An empty value stands for nowhere.
pub fn data_folder() -> Option<PathBuf> {
    let folder = std::env::var_os("SKYWANDER_DATA").unwrap_or(".data".into());
    (!folder.is_empty()).then(|| folder.into())
}

impl Manifest {
    /// `built_in` gives the content of a file that the program holds.
    pub fn parse(
        text: &str,
        built_in: impl Fn(&str) -> Option<&'static [u8]>,
    ) -> Result<Self, toml::de::Error> {
        let mut manifest: Self = toml::from_str(text)?;
        manifest.shipped = manifest
            .files
            .keys()
            .filter_map(|file| Some((file.clone(), built_in(file)?)))
            .collect();
        Ok(manifest)
    }

    pub fn shipped(&self, file: &str) -> Option<&'static [u8]> {
        self.shipped.get(file).copied()
    }

    /// The first file that we may not ship, and that the [`data_folder`] does not hold.
    pub(crate) fn missing_file<'a>(&self, dataset: &'a Dataset) -> Option<&'a str> {
        if dataset.is_users_own() {
            return None;
        }
        let is_at_hand = |file: &str| {
            self.shipped(file).is_some() || dataset.path(file).is_some_and(|path| path.exists())
        };
        dataset.files().find(|file| !is_at_hand(file))
    }

    pub fn availability(&self, dataset: &Dataset) -> Availability {
        if self.missing_file(dataset).is_some() {
            Availability::Missing
        } else if dataset.files().all(|file| self.shipped(file).is_some()) {
            Availability::Shipped
        } else {
            Availability::Found
        }
    }
}
