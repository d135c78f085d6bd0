//! What the report says, in whichever form.

use itertools::Itertools;
use skywander_query::text::{counted, rounded};

use super::panels;
use crate::claims::{self, Judgement, Scorecard, Standing};
use crate::datasets::Manifest;
use crate::definition::Profile;
use crate::drawing::{DrawingError, Facet, Look};
use crate::ranking::{self, Ranking};
use crate::results::{Provenance, Results};
use crate::task::family_of;

pub const TITLE: &str = "skywander: figures and verdicts";
const KEY: &str = "Each claim is a test on an experiment's result table, and passes only if every \
    cell that it depends on has a verified answer. A claim of a paper is \"reproduced\" if it passes \
    on the paper's set-up, and \"differs\" if it fails there. It is \"undecided\" if we could test \
    it only on other data, or if a parameter that the paper leaves out decides it. Our own targets \
    are \"met\" or \"missed\". A claim or a target whose verdict turns with the noise of timing is \
    \"undecided\" too. \"not-run\" lacked the data or the cells that it needs.";
const RANKINGS: &str = "Variants are ranked by their paired differences. With one seed only times are, since \
    other measures do not vary between its repetitions.";
const SMOKE_CAVEAT: &str =
    "Results of the smoke profile are counted here, and are too small to say anything of a paper.";

#[derive(Default)]
pub struct Report {
    pub sections: Vec<Section>,
    /// Of the manifest's files that some experiment read.
    pub credits: Vec<String>,
    caveat: Option<&'static str>,
    /// The claims that were judged in the full profile.
    at_full_size: Vec<Judgement>,
}

pub struct Section {
    pub id: String,
    pub title: String,
    pub caption: String,
    pub claims: Vec<Judgement>,
    pub warnings: Vec<String>,
    pub rankings: Vec<Ranking>,
    pub growth: Vec<String>,
    pub provenance: String,
}

impl Report {
    pub fn add(&mut self, results: &Results) -> Result<(), DrawingError> {
        let section = Section::of(results)?;
        if results.provenance.profile == Profile::Full {
            let judged = section.claims.iter().filter(|it| it.measured.is_some());
            self.at_full_size.extend(judged.cloned());
        }
        self.sections.push(section);
        self.caveat = self.caveat.or(caveat(results));
        let manifest = &results.definition.registry.manifest;
        for (file, checksum) in &results.provenance.data {
            if let Some(credit) = credit(manifest, file, checksum)
                && !self.credits.contains(&credit)
            {
                self.credits.push(credit);
            }
        }
        Ok(())
    }

    pub fn scorecard(&self) -> Scorecard {
        let all = self
            .sections
            .iter()
            .flat_map(|section| section.claims.clone());
        Scorecard::of(&all.collect_vec())
    }

    /// The paragraphs under the papers' scores.
    pub fn introduction(&self) -> Vec<String> {
        let caveat = self.caveat.map(str::to_owned);
        let targets = self.scorecard().targets.in_words();
        let standing = [KEY.to_owned(), RANKINGS.to_owned()];
        itertools::chain!(caveat, targets, self.changes_at_full_size(), standing).collect()
    }

    /// A definition records the verdicts of the default profile, and `check` holds it to them.
    fn changes_at_full_size(&self) -> Option<String> {
        if self.at_full_size.is_empty() {
            return None;
        }
        let changed = self
            .at_full_size
            .iter()
            .filter(|it| it.verdict != it.expected);
        let named = changed
            .map(|it| format!("\"{}\" ({})", it.claim, it.experiment))
            .join("; ");
        Some(format!(
            "The full profile judged {}. Verdicts other than those recorded for the default profile: {}. \
             That leaves out the claims that are marked as borderline: they can pass in one run and fail in the next, \
             and are undecided in both.",
            counted(self.at_full_size.len(), "claim"),
            if named.is_empty() { "none" } else { &named },
        ))
    }
}

impl Section {
    fn of(results: &Results) -> Result<Self, DrawingError> {
        let facets = panels::facets(results, &Look::default())?;
        Ok(Self {
            id: results.id().to_owned(),
            title: results.definition.title().to_owned(),
            caption: caption(results),
            claims: claims::judge(results),
            warnings: warnings(results),
            rankings: ranking::rank(results)?,
            growth: facets
                .iter()
                .filter_map(|facet| growth_in_words(facet, results))
                .collect(),
            provenance: provenance_in_words(&results.provenance),
        })
    }
}

/// A definition's caption describes its default profile, so what the full one changes is added.
pub fn caption(results: &Results) -> String {
    let definition = &results.definition;
    let changes = match results.provenance.profile {
        Profile::Full => definition.changed_settings(Profile::Full),
        Profile::Smoke | Profile::Default => Vec::new(),
    };
    let addition = (!changes.is_empty()).then(|| {
        format!(
            "In the full profile, which is shown here: {}.",
            changes.join("; ")
        )
    });
    let words = definition.caption().split_whitespace();
    words.chain(addition.as_deref()).join(" ")
}

/// Data that was missing, cells without a verified answer, and all else that is amiss.
pub fn warnings(results: &Results) -> Vec<String> {
    let missing_data = results.provenance.missing_data.values().cloned();
    let troubles = results.troubles().into_iter().map(|it| it.to_string());
    let all = itertools::chain!(missing_data, troubles, results.warnings());
    all.map(|text| text.replace('`', "\"")).collect()
}

/// What a score that counts these results must say of them.
pub fn caveat(results: &Results) -> Option<&'static str> {
    (results.provenance.profile == Profile::Smoke).then_some(SMOKE_CAVEAT)
}

/// Its test, and how many cases that is not about.
pub fn test_in_words(judgement: &Judgement) -> String {
    match judgement.unselected.len() {
        0 => judgement.test.clone(),
        cases => format!("{}, leaving out {}", judgement.test, counted(cases, "case")),
    }
}

/// Why it is undecided, and why it failed its test or was not run.
pub fn reasons(judgement: &Judgement) -> Option<String> {
    let explanation = judgement.explanation.as_deref().map(str::trim);
    let reservation = Standing::reservation(judgement);
    let text = reservation
        .as_deref()
        .into_iter()
        .chain(explanation)
        .join(" ");
    (!text.is_empty()).then_some(text)
}

/// A user's file of the same name is not the one that is credited.
fn credit(manifest: &Manifest, file: &str, checksum: &str) -> Option<String> {
    let listed = manifest
        .files
        .get(file)
        .filter(|listed| listed.sha256 == checksum)?;
    Some(format!(
        "{file}: {}. Licence: {}.",
        listed.credit, listed.licence
    ))
}

fn provenance_in_words(provenance: &Provenance) -> String {
    let Provenance {
        profile,
        cpu,
        threads,
        version,
        commit,
        compiler,
        run_seconds,
        ..
    } = provenance;
    let seeds = provenance.seeds_in_words();
    let recipes = provenance
        .variants
        .iter()
        .map(|(name, recipe)| (family_of(name), &recipe.version));
    let outside = recipes
        .unique()
        .map(|(name, version)| format!(", {name} {version}"))
        .join("");
    let duration = run_seconds.map_or_else(String::new, |seconds| {
        format!(" It took {} s.", rounded(seconds, 2))
    });
    format!(
        "Profile {profile}, {seeds}, {cpu}, {threads} threads, \
         skywander {version} ({commit}), {compiler}{outside}.{duration}"
    )
}

fn growth_in_words(facet: &Facet, results: &Results) -> Option<String> {
    let exponents = facet
        .series
        .iter()
        .zip(panels::time_exponents(facet, results)?);
    let fitted = exponents
        .filter(|(_, exponent)| exponent.is_finite())
        .map(|(series, exponent)| format!("{} {exponent:.2}", series.label))
        .join(", ");
    let panel = if facet.title.is_empty() {
        String::new()
    } else {
        format!("{}, ", facet.title)
    };
    Some(format!(
        "{panel}against {}: {fitted}.",
        facet.panel.x.get_ref()
    ))
}
