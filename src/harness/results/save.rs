//! Writes an experiment's results, and never lets a lesser run silently replace a fuller one.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde_json::Value as Json;

use super::{Provenance, columns, path, varies_between_runs};
use crate::harness::run::{Cache, Plan};
use skywander_io::files;
use skywander_io::write::io_error;
use skywander_query::error::{Context, Result, fail};
use skywander_query::text::spreadsheet;

type Row = BTreeMap<String, String>;

/// The place for a plan's results, and what is there already.
pub struct Destination {
    out: PathBuf,
    earlier: Option<(Provenance, Vec<Row>)>,
}

impl Destination {
    /// Fails now, before any work, if the plan would cost the folder fuller results.
    pub fn claim(out: &Path, plan: &Plan, replace: bool) -> Result<Self> {
        let (table, provenance) = (
            path(out, &plan.definition.id, "csv"),
            path(out, &plan.definition.id, "json"),
        );
        if replace || !table.exists() || !provenance.exists() {
            return Ok(Self {
                out: out.to_owned(),
                earlier: None,
            });
        }
        let advice = "Choose another folder with --out, or add --replace";
        let earlier = Provenance::load(&provenance)
            .map_err(|cause| skywander_query::error::error!("{cause}. {advice}"))?;
        if earlier.profile > plan.profile {
            fail!(
                "{} holds results of the {} profile, which a {} run would replace. {advice}",
                table.display(),
                earlier.profile,
                plan.profile
            );
        }
        let rows: Vec<Row> = csv::Reader::from_path(&table)
            .and_then(|reader| reader.into_deserialize().collect())
            .context(table.display())?;
        let others = other_variants(&rows, plan);
        if !others.is_empty() && earlier.profile == plan.profile && !same_inputs(&earlier, plan) {
            fail!(
                "{} also holds {}, measured on other inputs, which this run would drop. {advice}",
                table.display(),
                others.join(", ")
            );
        }
        Ok(Self {
            out: out.to_owned(),
            earlier: Some((earlier, rows)),
        })
    }

    /// Returns what the user should know about the results that were there before.
    pub fn save(&self, plan: &Plan, cache: &Cache) -> Result<Vec<String>> {
        let (mut rows, cpus) = rows(plan, cache);
        // A column stays even when its points were left out, so that the panels and claims still bind.
        let used = plan
            .points
            .iter()
            .flat_map(|planned| planned.point.0.keys())
            .map(String::as_str);
        let parameters: Vec<&str> = used
            .chain(plan.definition.parameter_names())
            .unique()
            .collect();
        let provenance = Provenance::of(
            plan,
            parameters.iter().map(ToString::to_string).collect(),
            cpus.join(", "),
        );
        let (id, mut notes) = (&plan.definition.id, Vec::new());

        if let Some((earlier, earlier_rows)) = &self.earlier {
            let others = other_variants(earlier_rows, plan);
            let comparable = earlier.profile == plan.profile
                && (earlier.cpu == provenance.cpu || !plan.definition.timed);
            let mut lost: Vec<&str> = earlier
                .data
                .keys()
                .filter(|file| plan.missing_data.values().any(|note| note.contains(*file)))
                .map(String::as_str)
                .collect();
            let measured = |name: &str| {
                earlier_rows.iter().any(|row| {
                    row.get("variant").is_some_and(|variant| variant == name)
                        && row.get("status").is_some_and(|status| status == "ok")
                })
            };
            lost.extend(
                plan.variants
                    .iter()
                    .filter(|variant| variant.absence.is_some())
                    .map(|variant| variant.name.as_str())
                    .filter(|name| measured(name)),
            );
            if comparable && !others.is_empty() {
                rows.extend(
                    earlier_rows
                        .iter()
                        .filter(|row| {
                            row.get("variant")
                                .is_some_and(|name| others.contains(&name.as_str()))
                        })
                        .cloned(),
                );
                notes.push(format!(
                    "{id}: kept the earlier rows of {}. --replace drops them",
                    others.join(", ")
                ));
            } else {
                lost.extend(others);
            }
            if !lost.is_empty() {
                let kept = cache.folder().join("replaced");
                for ending in ["csv", "json"] {
                    files::write(
                        &path(&kept, id, ending),
                        files::read_text(&path(&self.out, id, ending))?,
                    )?;
                }
                notes.push(format!(
                    "{id}: the earlier results also covered {}. They are now in {}",
                    lost.join(", "),
                    kept.display()
                ));
            }
        }

        let header = columns(parameters, plan.definition.task());
        files::write_with(&path(&self.out, id, "csv"), |out| {
            let mut writer = csv::Writer::from_writer(out);
            writer.write_record(&header).map_err(io_error)?;
            rows.iter()
                .try_for_each(|row| {
                    writer.write_record(
                        header
                            .iter()
                            .map(|name| row.get(*name).map_or("", String::as_str)),
                    )
                })
                .map_err(io_error)?;
            writer.flush()
        })?;
        provenance.save(&path(&self.out, id, "json"))?;
        Ok(notes)
    }
}

fn same_inputs(earlier: &Provenance, plan: &Plan) -> bool {
    let changed_file = earlier
        .data
        .iter()
        .any(|(file, checksum)| plan.data.get(file).is_some_and(|now| now != checksum));
    earlier.seed == plan.seed && !changed_file
}

/// The variants in `rows` that the plan leaves out by choice, rather than by its definition.
fn other_variants<'a>(rows: &'a [Row], plan: &Plan) -> Vec<&'a str> {
    let (definition, names) = (
        &plan.definition,
        rows.iter()
            .filter_map(|row| row.get("variant"))
            .map(String::as_str)
            .unique(),
    );
    let retired = |name: &str| {
        definition.task().exactness(name).is_some() && !definition.variant_names().contains(&name)
    };
    names
        .filter(|name| plan.variants.iter().all(|variant| variant.name != *name) && !retired(name))
        .collect()
}

/// The rows of the finished jobs, and the processors that ran them.
fn rows(plan: &Plan, cache: &Cache) -> (Vec<Row>, Vec<String>) {
    let (mut rows, mut cpus) = (Vec::new(), Vec::new());
    for planned in &plan.points {
        for (job, mut record) in cache.finished(plan, planned) {
            let shared = serde_json::json!({
                "variant": job.variant.name,
                "repetition": job.repetition + 1,
                "status": record.status,
                "seconds": record.seconds,
                "peak_memory_mb": record.peak_megabytes,
                "host": record.host,
                "note": record.note,
            });
            record
                .rows
                .resize(record.rows.len().max(1), Default::default());
            for mut measures in record.rows {
                // A variant that does not time itself has no matrix to set apart.
                if let Some(search @ Json::Null) = measures.get_mut("search_seconds") {
                    *search = shared["seconds"].clone();
                }
                let fields = planned
                    .point
                    .0
                    .iter()
                    .chain(&measures)
                    .chain(shared.as_object().into_iter().flatten());
                rows.push(
                    fields
                        .map(|(name, value)| (name.clone(), cell(name, value)))
                        .collect(),
                );
            }
            cpus.push(record.cpu);
        }
    }
    (rows, cpus.into_iter().unique().collect())
}

/// Digits past these are noise: of the clock for times, and of the order of sums for the rest.
fn cell(column: &str, value: &Json) -> String {
    match value {
        Json::Null => String::new(),
        Json::String(text) => spreadsheet(text),
        Json::Number(number) if number.is_f64() => {
            let digits = if varies_between_runs(column) { 4 } else { 11 };
            let rounded = format!("{:.digits$e}", number.as_f64().unwrap_or_default());
            (rounded.parse::<f64>().unwrap_or_default() + 0.0).to_string()
        }
        other => other.to_string(),
    }
}
