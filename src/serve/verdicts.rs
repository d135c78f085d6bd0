//! The scorecard of a results folder, and the verdict on each claim, as `skywander check` gives them.

use std::path::PathBuf;
use std::sync::Arc;

use itertools::Itertools;
use serde::Serialize;
use skywander_harness::claims::{self, Judgement, Scorecard};
use skywander_harness::definition::{Catalogue, Source};
use skywander_harness::error::Error;
use skywander_harness::lru::Lru;
use skywander_harness::report;
use skywander_harness::results::{Results, lost_tables};
use skywander_store::Stamp;

use super::api::{Api, Call};
use super::app::App;
use super::failure::{Failure, Reply};
use super::report::offered;

type FolderStamps = Vec<(PathBuf, Option<Stamp>)>;

pub fn add_routes(api: &mut Api) {
    // Judging a whole run takes seconds.
    let latest = Arc::new(Lru::<FolderStamps, Verdicts>::new(1));
    api.get("verdicts", move |call: &Call| {
        let files = offered(call.app).into_values();
        let stamps = files.map(|file| (file.clone(), Stamp::of_path(&file).ok()));
        let verdicts = latest.get_or_compute(&stamps.collect(), || Verdicts::of(call.app))?;
        Ok(Verdicts::clone(&verdicts))
    });
}

/// Its lists are empty if the folder has no results.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Verdicts {
    papers: Vec<PaperScore>,
    /// The score of the claims that no paper makes, in words.
    targets: Option<String>,
    /// Why the scores may mislead.
    caveats: Vec<String>,
    experiments: Vec<Experiment>,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct PaperScore {
    paper: String,
    reproduced: usize,
    differs: usize,
    undecided: usize,
    not_run: usize,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Experiment {
    id: String,
    title: String,
    caption: String,
    claims: Vec<Claim>,
    warnings: Vec<String>,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Claim {
    claim: String,
    /// Whether it is a target of ours, and no paper's claim.
    ours: bool,
    /// `reproduced`, `differs`, `undecided`, `met`, `missed` or `not-run`.
    standing: &'static str,
    paper: String,
    measured: Option<String>,
    test: String,
    why: Option<String>,
}

impl Verdicts {
    fn of(app: &App) -> Reply<Self> {
        let loaded = Catalogue::load(&app.registry, None)
            .and_then(|catalogue| Results::load_all(&app.results, &[], &catalogue));
        let all = match loaded {
            Err(Error::NoResults { .. }) => Vec::new(),
            loaded => loaded.map_err(|cause| Failure::bad_request(cause.to_string()))?,
        };
        let judgements = all.iter().map(claims::judge).collect_vec();
        let scorecard = Scorecard::of(&judgements.concat());
        let lost = lost_tables(&app.results);
        let altered = lost.iter().chain(all.iter().flat_map(|it| &it.alteration));
        let mut caveats = altered.map(|it| it.warning()).collect_vec();
        caveats.extend(all.iter().find_map(report::caveat).map(str::to_owned));
        Ok(Self {
            targets: scorecard.targets.in_words(),
            papers: scorecard.papers.into_iter().map_into().collect(),
            caveats,
            experiments: all.iter().zip(&judgements).map(Experiment::of).collect(),
        })
    }
}

impl Experiment {
    fn of((results, judgements): (&Results, &Vec<Judgement>)) -> Self {
        Self {
            id: results.id().to_owned(),
            title: results.definition.title().to_owned(),
            caption: report::caption(results),
            claims: judgements.iter().map(Claim::of).collect(),
            warnings: report::warnings(results),
        }
    }
}

impl Claim {
    fn of(judgement: &Judgement) -> Self {
        Self {
            claim: judgement.claim.clone(),
            ours: judgement.source == Source::Ours,
            standing: judgement.standing,
            paper: judgement.paper.clone(),
            measured: judgement.measured.clone(),
            test: report::test_in_words(judgement),
            why: report::reasons(judgement),
        }
    }
}

impl From<claims::PaperScore> for PaperScore {
    fn from(score: claims::PaperScore) -> Self {
        Self {
            paper: score.paper,
            reproduced: score.reproduced,
            differs: score.differs,
            undecided: score.undecided,
            not_run: score.not_run,
        }
    }
}
