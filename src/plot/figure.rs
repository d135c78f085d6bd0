//! Lays out an experiment's panels, with one legend for all.

use itertools::Itertools;
use plotters::style::text_anchor::HPos;

use super::canvas::{self, Area, Drawn, LARGE, PANEL};
use super::legend::Legend;
use super::series::{self, Facet};
use super::style::{Style, legend_name};
use super::{chart, skyline, table};
use crate::harness::definition::{ChartKind, Profile, Spread, Summary};
use crate::harness::results::Results;
use skywander_query::error::Result;
use skywander_query::text::{counted, rounded};

pub fn draw(results: &Results) -> Result<String> {
    let facets = series::facets(results)?;
    let (places, (width, height)) = layout(&facets.iter().map(size).collect_vec());
    let styles = styles(&facets);
    let labelled = styles.iter().map(|((is_variant, name), style)| {
        (
            if *is_variant {
                legend_name(name)
            } else {
                (*name).to_owned()
            },
            *style,
        )
    });
    let legend = Legend::new(labelled, &notes(results, &facets), width);
    let title = canvas::wrapped(&results.definition.title, LARGE, width as i32 - 40);
    let top = (LARGE + 2) * title.len() as u32 + 20;

    canvas::svg(
        &results.definition.title,
        (width, top + height + legend.height()),
        |area| {
            canvas::paragraph(
                area,
                &title,
                &canvas::anchored(LARGE, HPos::Center),
                (width as i32 / 2, 32),
            )?;
            for (facet, (x, y)) in facets.iter().zip(places) {
                let style = |name: &str| {
                    styles
                        .iter()
                        .find(|(key, _)| *key == (facet.shows_variants(), name))
                        .map(|(_, style)| *style)
                };
                let styles = facet
                    .series
                    .iter()
                    .filter_map(|series| style(&series.name))
                    .collect_vec();
                draw_panel(
                    canvas::titled(
                        &area.clone().shrink((x, top + y), size(facet)),
                        &facet.title,
                    )?,
                    facet,
                    &styles,
                    results,
                )?;
            }
            legend.draw(&area.margin(top + height, 0, 0, 0))
        },
    )
}

fn draw_panel(area: Area, facet: &Facet, styles: &[Style], results: &Results) -> Drawn {
    match facet.panel.kind {
        ChartKind::Lines | ChartKind::Bars => chart::draw(area, facet, styles),
        ChartKind::Table => table::draw(area, facet),
        ChartKind::Ranking => skyline::ranking::draw(area, facet),
        ChartKind::Glyphs => skyline::glyphs::draw(area, facet, results),
        ChartKind::Subspaces => skyline::subspaces::draw(area, facet, results),
    }
}

fn size(facet: &Facet) -> (u32, u32) {
    let width = PANEL.0 * if facet.panel.wide { 2 } else { 1 };
    match facet.panel.kind {
        ChartKind::Lines | ChartKind::Bars => (width, PANEL.1),
        ChartKind::Ranking | ChartKind::Subspaces => (width, PANEL.1 * 4 / 5),
        ChartKind::Glyphs => (width, width * 3 / 4),
        ChartKind::Table => {
            let (needed, height) = table::size(facet);
            (needed.max(width), height)
        }
    }
}

/// Whether the legend explains the facet's series.
fn has_legend(facet: &&Facet) -> bool {
    matches!(facet.panel.kind, ChartKind::Lines | ChartKind::Bars)
}

/// Flows panels into rows of two or three. Returns their corners, and the size of the whole.
fn layout(sizes: &[(u32, u32)]) -> (Vec<(u32, u32)>, (u32, u32)) {
    let slots: u32 = sizes.iter().map(|(width, _)| width.div_ceil(PANEL.0)).sum();
    let has_wide = sizes.iter().any(|(width, _)| *width > PANEL.0);
    let room = PANEL.0
        * if has_wide || matches!(slots, 4 | 8) {
            2
        } else {
            3
        };
    let (mut corners, mut whole, mut next) = (Vec::new(), (PANEL.0, 0), (0, 0));
    for (width, height) in sizes {
        if next.0 > 0 && next.0 + width > room {
            next = (0, whole.1);
        }
        corners.push(next);
        next.0 += width;
        whole = (whole.0.max(next.0), whole.1.max(next.1 + height));
    }
    (corners, whole)
}

/// The style of each series, by whether it is a variant and by its name.
fn styles<'a>(facets: &'a [Facet]) -> Vec<((bool, &'a str), Style)> {
    let names = |variants: bool| {
        let facets = facets
            .iter()
            .filter(has_legend)
            .filter(|facet| facet.shows_variants() == variants);
        facets
            .flat_map(|facet| &facet.series)
            .map(|series| series.name.as_str())
            .unique()
            .collect_vec()
    };
    let (variants, others) = (names(true), names(false));
    let taken = Style::of_variants(&variants);
    let free = (0..)
        .map(Style::nth)
        .enumerate()
        .filter(|(tries, style)| !taken.contains(style) || *tries > 100)
        .map(|(_, style)| style);
    let others = others.into_iter().map(|name| (false, name)).zip(free);
    variants
        .into_iter()
        .map(|name| (true, name))
        .zip(taken.iter().copied())
        .chain(others)
        .collect()
}

/// What a reader of the figure alone must know.
fn notes(results: &Results, facets: &[Facet]) -> Vec<String> {
    let has_spread = |facet: &&Facet| {
        facet
            .series
            .iter()
            .flat_map(|series| &series.marks)
            .any(|mark| mark.low < mark.high)
    };
    let method = |facet: &Facet| {
        let summary = if facet.panel.summary == Summary::Mean {
            "means"
        } else {
            "medians"
        };
        let spread = if facet.panel.spread == Spread::Quartiles {
            "the quartiles"
        } else {
            "least to most"
        };
        format!("{summary}, and whiskers span {spread}")
    };
    let methods = facets
        .iter()
        .filter(has_legend)
        .filter(has_spread)
        .map(method)
        .unique()
        .join("; or ");
    let mut notes =
        Vec::from_iter((!methods.is_empty()).then(|| format!("Markers are {methods}.")));
    notes.extend(results.troubles().iter().map(|trouble| {
        let (variant, cells) = (&trouble.variant, counted(trouble.cells, "cell"));
        match trouble.status {
            "skipped" => format!("{variant} was skipped in {cells}."),
            "timeout" => format!(
                "× {variant}: timeout after {} s in {cells}.",
                rounded(results.provenance.timeout, 3)
            ),
            status => format!("× {variant}: {status} in {cells}."),
        }
    }));
    notes.extend(
        results
            .provenance
            .missing_data
            .keys()
            .map(|name| format!("The data set \"{name}\" was not at hand.")),
    );
    notes.extend(
        (results.provenance.profile == Profile::Smoke)
            .then(|| "Smoke profile: too small to draw conclusions from.".to_owned()),
    );
    notes
}
