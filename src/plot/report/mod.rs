//! The report: every figure beside its claims, as Markdown and as a page.

mod html;
mod markdown;

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::series::{self, Facet};
use crate::harness::claims::{self, Judgement};
use crate::harness::datasets::MANIFEST;
use crate::harness::definition::Catalogue;
use crate::harness::results::{Results, stored_ids};
use skywander_io::files;
use skywander_query::error::Result;
use skywander_query::text::{printable, say};

const TITLE: &str = "skywander: figures and verdicts";
const INTRODUCTION: &str = "Each claim is a test on the experiment's result table. \"reproduced\" passed it, \"differs\" did not and has an \
    explanation, and \"not-run\" lacked the data or the cells that it needs. Only verified answers count.";

struct Report {
    tally: String,
    sections: Vec<Section>,
    credits: Vec<String>,
}

struct Section {
    id: String,
    title: String,
    caption: String,
    claims: Vec<Judgement>,
    /// Cells without a verified answer, and data that was missing.
    warnings: Vec<String>,
    growth: Vec<String>,
    provenance: String,
}

/// Covers all the results in `out`, and returns the page's path.
pub fn write_report(out: &Path, catalogue: &Catalogue) -> Result<PathBuf> {
    let (mut sections, mut files_read) = (Vec::new(), Vec::new());
    for id in stored_ids(out) {
        // One unreadable result must not cost the report of all the others.
        match Results::load(out, &id, catalogue)
            .and_then(|results| Ok((Section::of(&results)?, results)))
        {
            Ok((section, results)) => {
                if !super::folder(out).join(format!("{id}.svg")).exists() {
                    super::write_figure(out, &results, &[])?;
                }
                sections.push(section);
                files_read.extend(results.provenance.data);
            }
            Err(cause) => say(format_args!(
                "warning: the report leaves out {}: {}",
                printable(&id),
                printable(&cause.0)
            )),
        }
    }
    let credit = |(name, checksum): &(String, String)| {
        let file = MANIFEST
            .file
            .get(name)
            .filter(|file| file.sha256 == *checksum)?;
        Some(format!(
            "{name}: {}. Licence: {}.",
            file.credit, file.licence
        ))
    };
    let credits = files_read.iter().unique().filter_map(credit).collect();
    let tally = claims::tally(
        &sections
            .iter()
            .flat_map(|section| section.claims.clone())
            .collect_vec(),
    );
    let report = Report {
        tally,
        sections,
        credits,
    };

    let page = super::folder(out).join("index.html");
    files::write(
        &super::folder(out).join("README.md"),
        markdown::render(&report),
    )?;
    files::write(&page, html::render(&report))?;
    Ok(page)
}

impl Section {
    fn of(results: &Results) -> Result<Self> {
        let (definition, from) = (&results.definition, &results.provenance);
        Ok(Self {
            id: definition.id.clone(),
            title: definition.title.clone(),
            caption: definition.caption.split_whitespace().join(" "),
            claims: claims::judge(results),
            warnings: from
                .missing_data
                .values()
                .cloned()
                .chain(results.troubles().iter().map(ToString::to_string))
                .map(|text| text.replace('`', "\""))
                .collect(),
            growth: series::facets(results)?.iter().filter_map(growth).collect(),
            provenance: format!(
                "Profile {}, seed {}, {}, {} threads, skywander {} ({}), {}.",
                from.profile,
                from.seed,
                from.cpu,
                from.threads,
                from.version,
                from.commit,
                from.compiler
            ),
        })
    }
}

fn growth(facet: &Facet) -> Option<String> {
    let fitted = facet
        .series
        .iter()
        .zip(facet.growth_exponents()?)
        .filter(|(_, exponent)| exponent.is_finite());
    let place = if facet.title.is_empty() {
        String::new()
    } else {
        format!("{}, ", facet.title)
    };
    Some(format!(
        "{place}against {}: {}.",
        facet.panel.x.get_ref(),
        fitted
            .map(|(series, exponent)| format!("{} {exponent:.2}", series.name))
            .join(", ")
    ))
}
