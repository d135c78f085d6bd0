//! The report as Markdown.

use itertools::Itertools;

use super::{INTRODUCTION, Report, Section, TITLE};
use crate::harness::claims::{Judgement, tally};
use skywander_query::text::markdown as escaped;

pub(super) fn render(report: &Report) -> String {
    let row = |section: &Section| {
        format!(
            "| [{0}](#{0}) | {1} | {2} |",
            section.id,
            escaped(&section.title),
            tally(&section.claims)
        )
    };
    let mut blocks = vec![
        format!("# {TITLE}"),
        format!("{}. {INTRODUCTION}", report.tally),
        format!(
            "| experiment | figure | verdicts |\n| --- | --- | --- |\n{}",
            report.sections.iter().map(row).join("\n")
        ),
    ];
    blocks.extend(report.sections.iter().flat_map(section));
    if !report.credits.is_empty() {
        blocks.extend(["## Data".to_owned(), list(&report.credits)]);
    }
    blocks
        .into_iter()
        .filter(|block| !block.is_empty())
        .join("\n\n")
        + "\n"
}

fn section(section: &Section) -> Vec<String> {
    let id = &section.id;
    let mut blocks = vec![
        format!("## {id}"),
        format!("![{}]({id}.svg)", escaped(&section.title)),
        escaped(&section.caption),
    ];
    if !section.claims.is_empty() {
        let rows = section.claims.iter().map(claim).join("\n");
        blocks.push(format!(
            "| claim | paper | measured | test | verdict |\n| --- | --- | --- | --- | --- |\n{rows}"
        ));
    }
    blocks.push(list(&section.warnings));
    if !section.growth.is_empty() {
        blocks.push(format!(
            "Fitted growth exponents of the times:\n\n{}",
            list(&section.growth)
        ));
    }
    blocks.push(format!(
        "{} [Results](../results/{id}.csv).",
        escaped(&section.provenance)
    ));
    blocks
}

fn claim(judgement: &Judgement) -> String {
    let cells = [
        &judgement.claim,
        &judgement.paper,
        judgement.measured.as_deref().unwrap_or_default(),
        &judgement.test,
    ];
    let explanation = judgement
        .explanation
        .as_deref()
        .map(|text| format!(". {}", escaped(text.trim())))
        .unwrap_or_default();
    format!(
        "| {} | **{}**{explanation} |",
        cells.map(escaped).join(" | "),
        judgement.verdict.name()
    )
}

fn list(items: &[String]) -> String {
    items
        .iter()
        .map(|item| format!("- {}", escaped(item)))
        .join("\n")
}
