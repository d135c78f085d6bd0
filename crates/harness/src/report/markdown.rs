//! The report as Markdown.

use itertools::Itertools;
use skywander_query::text::markdown as escaped;

use super::contents::{Report, Section, TITLE, reasons, test_in_words};
use crate::claims::{Judgement, PaperScore, Scorecard};
use crate::definition::Source;

pub fn render(report: &Report) -> String {
    let mut blocks = vec![format!("# {TITLE}"), scores(&report.scorecard().papers)];
    blocks.extend(report.introduction());
    blocks.push(table(
        &["experiment", "figure", "verdicts"],
        report.sections.iter().map(contents_row),
    ));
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

/// Nothing, if no claim is a paper's.
fn scores(papers: &[PaperScore]) -> String {
    if papers.is_empty() {
        return String::new();
    }
    let row = |score: &PaperScore| score.cells().iter().map(|cell| escaped(cell)).collect();
    table(&PaperScore::HEADER, papers.iter().map(row))
}

fn contents_row(section: &Section) -> Vec<String> {
    vec![
        format!("[{0}](#{0})", section.id),
        escaped(&section.title),
        escaped(&Scorecard::of(&section.claims).to_string()),
    ]
}

fn section(section: &Section) -> Vec<String> {
    let id = &section.id;
    let mut blocks = vec![
        format!("## {id}"),
        format!("![{}]({id}.svg)", escaped(&section.title)),
        escaped(&section.caption),
    ];
    for (source, heading) in [(Source::Paper, "claim"), (Source::Ours, "our target")] {
        let claims = section.claims.iter().filter(|claim| claim.source == source);
        let rows = claims.map(claim_row).collect_vec();
        if !rows.is_empty() {
            let header = [heading, "paper", "measured", "test", "verdict"];
            blocks.push(table(&header, rows));
        }
    }
    blocks.push(list(&section.warnings));
    if !section.rankings.is_empty() {
        let is_open = section.rankings.iter().any(|it| it.over == "seed");
        blocks.push(format!(
            "<details{}><summary>Ranking</summary>",
            if is_open { " open" } else { "" }
        ));
        for ranking in &section.rankings {
            let rows = ranking
                .rows()
                .into_iter()
                .map(|row| row.iter().map(|it| escaped(it)).collect());
            blocks.extend([
                escaped(&ranking.caption(ranking.pairs.len())),
                table(&ranking.header(), rows),
            ]);
        }
        blocks.push("</details>".to_owned());
    }
    if !section.growth.is_empty() {
        blocks.push("Fitted growth exponents of the times:".to_owned());
        blocks.push(list(&section.growth));
    }
    blocks.push(format!(
        "{} [Results](../results/{id}.csv).",
        escaped(&section.provenance)
    ));
    blocks
}

fn claim_row(judgement: &Judgement) -> Vec<String> {
    let mut verdict = format!("**{}**", judgement.standing);
    if let Some(reasons) = reasons(judgement) {
        verdict += &format!(". {}", escaped(&reasons));
    }
    vec![
        escaped(&judgement.claim),
        escaped(&judgement.paper),
        escaped(judgement.measured.as_deref().unwrap_or_default()),
        escaped(&test_in_words(judgement)),
        verdict,
    ]
}

/// The cells are Markdown already.
pub fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let head = [header.join(" | "), vec!["---"; header.len()].join(" | ")];
    let body = rows.into_iter().map(|row| row.join(" | "));
    head.into_iter()
        .chain(body)
        .map(|line| format!("| {line} |"))
        .join("\n")
}

fn list(items: &[String]) -> String {
    items
        .iter()
        .map(|item| format!("- {}", escaped(item)))
        .join("\n")
}
