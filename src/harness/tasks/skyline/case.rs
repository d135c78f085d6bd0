//! A case study: what the views of SkyLens show of one table. `view` says what a row of results is about.

use std::sync::atomic::AtomicBool;

use itertools::Itertools;
use serde_json::{Value as Json, json};

use super::find::{FIND, true_members};
use super::input::{Input, study};
use crate::analysis::skyline::Study;
use crate::harness::definition::{Allowed, Parameter, Point};
use crate::harness::tasks::{Fault, Measures, Task, Trial, Workshop, measures, read_answer};
use skywander_query::error::{Context, Result, error};

pub const CASE: Task = Task {
    name: "skyline/case",
    open: false,
    parameters: &[
        Parameter {
            name: "data",
            allowed: Allowed::Data(&[]),
        },
        Parameter {
            name: "compare",
            allowed: Allowed::Text,
        },
        Parameter {
            name: "subspace",
            allowed: Allowed::Text,
        },
        Parameter {
            name: "projection",
            allowed: Allowed::OneOf(&["t-sne", "components"]),
        },
    ],
    measures: &[
        "view",
        "rows",
        "skyline_size",
        "shown",
        "attributes",
        "id",
        "dominates",
        "standing",
        "subspaces",
        "in_subspace",
        "overall",
        "x",
        "y",
        "glyph",
        "decisive",
        "size",
        "attribute",
        "rank",
        "other",
        "difference",
        "shared",
        "exclusive",
        "exclusive_ahead",
    ],
    cost: |_, _| 0.2,
    prepare,
    ..FIND
};

struct Case {
    input: Input,
    request: Vec<u8>,
    findings: Vec<Measures>,
}

fn prepare(point: &Point, workshop: &Workshop) -> Result<Box<dyn Trial>> {
    let dataset = workshop
        .dataset(point)
        .ok_or_else(|| error!("a case study needs `data`, the name of a data set"))?;
    let study = study(dataset, point, workshop)?;
    let compared = point
        .text("compare")
        .map(|ids| study.find_compared(&[ids.to_owned()]))
        .transpose()
        .context("compare")?
        .unwrap_or_default();
    let in_subspace = point
        .text("subspace")
        .map(|names| study.subspace_skyline(&study.find_goals(names)?))
        .transpose()
        .context("subspace")?;
    let places = match point.text("projection") {
        Some("components") => None,
        _ => study.projection(workshop.seed, &AtomicBool::new(false)),
    };
    let mut findings = vec![json!({
        "view": "table",
        "rows": study.rows.len(),
        "skyline_size": study.skyline.len(),
        "shown": study.shown_places().len(),
        "attributes": json!(study.goals.iter().map(|goal| &goal.column).collect_vec()).to_string(),
    })];
    findings.extend(points(
        &study,
        &places.unwrap_or_else(|| study.first_projection()),
        in_subspace.as_deref(),
    ));
    for place in compared.iter().filter_map(|&row| study.place(row)) {
        findings.extend(strengths(&study, place));
        for other in compared
            .iter()
            .filter_map(|&row| study.place(row))
            .filter(|&other| other != place)
        {
            findings.extend(pair(&study, place, other)?);
        }
    }
    let input = Input::of(study.points(), workshop)?;
    Ok(Box::new(Case {
        request: input.request(point),
        input,
        findings: findings.into_iter().map(measures).collect(),
    }))
}

fn rounded(value: f64) -> f64 {
    (value * 1e3).round() / 1e3 + 0.0
}

/// Each skyline row that is shown, by falling score.
fn points(study: &Study, places: &[[f64; 2]], in_subspace: Option<&[usize]>) -> Vec<Json> {
    let (scores, standardised) = (study.scores(), study.standardised());
    let shown = study
        .shown_places()
        .into_iter()
        .sorted_by_key(|&place| std::cmp::Reverse(scores[place]))
        .collect_vec();
    let extremes = |goal| {
        (0..scores.len())
            .map(|place| standardised.point(place)[goal])
            .fold((0.0, 0.0), |(worst, best), value: f64| {
                (value.min(worst), value.max(best))
            })
    };
    let extremes = (0..study.goals.len()).map(extremes).collect_vec();
    let point = |&place: &usize| {
        let row = study.skyline[place];
        let sector = |(value, (worst, best)): (&f64, &(f64, f64))| {
            if best > worst {
                (100.0 * (value - worst) / (best - worst)).round()
            } else {
                100.0
            }
        };
        json!({
            "view": "point",
            "id": study.id(row),
            "dominates": scores[place],
            "standing": 1 + shown.partition_point(|&other| scores[other] > scores[place]),
            "subspaces": study.decisive(place).ok().map(|subspaces| subspaces.len()),
            "in_subspace": in_subspace.map(|rows| u8::from(rows.contains(&row))),
            "overall": rounded(standardised.point(place).iter().sum()),
            "x": rounded(places[place][0]),
            "y": rounded(places[place][1]),
            "glyph": json!(standardised.point(place).iter().zip(&extremes).map(|pair| sector(pair) as u8).collect_vec()).to_string(),
        })
    };
    shown.iter().map(point).collect()
}

/// A compared row's decisive subspaces, and its rank in the skyline on each goal.
fn strengths(study: &Study, place: usize) -> Vec<Json> {
    let id = study.id(study.skyline[place]);
    let subspaces = study.decisive(place).unwrap_or_default().into_iter().map(|subspace| {
        let names = study.goal_names(subspace).collect_vec();
        json!({"view": "subspace", "id": id, "decisive": json!(names).to_string(), "size": names.len()})
    });
    let ranks =
        study.goals.iter().enumerate().map(
            |(at, goal)| json!({"view": "rank", "id": id, "attribute": goal.column, "rank": study.ranks(at)[place]}),
        );
    subspaces.chain(ranks).collect()
}

/// One compared row against another: the rows that they dominate, and their difference on each goal.
fn pair(study: &Study, this: usize, other: usize) -> Result<Vec<Json>> {
    let rows = [this, other].map(|place| study.skyline[place]);
    let (domination, [id, other_id]) = (study.domination(&rows)?, rows.map(|row| study.id(row)));
    let exclusive = domination.exclusive(0, 0b11);
    let by_goal = study.goals.iter().enumerate().map(|(at, goal)| {
        let is_ahead =
            |row: usize| goal.turned(study.value(row, at)) < goal.turned(study.value(rows[1], at));
        json!({
            "view": "difference",
            "id": id,
            "other": other_id,
            "attribute": goal.column,
            "difference": rounded(study.standardised().difference(this, other, at)),
            "exclusive_ahead": exclusive.iter().filter(|&&row| is_ahead(row)).count(),
        })
    });
    let whole = json!({
        "view": "pair",
        "id": id,
        "other": other_id,
        "difference": rounded(study.standardised().overall(this, other, None)),
        "shared": domination.shared(0b11).len(),
        "exclusive": exclusive.len(),
    });
    Ok([whole].into_iter().chain(by_goal).collect())
}

impl Trial for Case {
    fn request(&self, _: usize) -> Vec<u8> {
        self.request.clone()
    }

    /// The findings stand only if the variant finds the skyline that they are about.
    fn score(&self, answer: &Json, _: bool) -> std::result::Result<Vec<Measures>, Fault> {
        true_members(
            &read_answer(answer)?,
            self.input.rows,
            &self.input.skyline,
            true,
        )?;
        Ok(self.findings.clone())
    }
}
