//! The report as one page, with no script and nothing from the network.

use itertools::Itertools;
use skywander_query::text::html as escaped;

use super::contents::{Report, Section, TITLE, reasons, test_in_words};
use crate::claims::{Judgement, PaperScore, Scorecard};
use crate::definition::Source;
use crate::ranking::Ranking;

const STYLE: &str = include_str!("report.css");

pub fn render(report: &Report) -> String {
    let scores = scores(&report.scorecard().papers);
    let introduction = elements("p", report.introduction());
    let contents = report.sections.iter().map(contents_row).join("\n");
    let sections = report.sections.iter().map(section).join("\n");
    let credits = match &report.credits[..] {
        [] => String::new(),
        credits => format!("<h2>Data</h2>\n{}", list("credits", credits)),
    };
    format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{TITLE}</title>
<style>
{STYLE}</style>
</head>
<body>
<h1>{TITLE}</h1>
{scores}{introduction}
<table>
{contents}
</table>
{sections}
{credits}</body>
</html>
"#
    )
}

/// Nothing, if no claim is a paper's.
fn scores(papers: &[PaperScore]) -> String {
    if papers.is_empty() {
        return String::new();
    }
    let header = elements("th", PaperScore::HEADER);
    let rows = papers
        .iter()
        .map(|score| format!("<tr>{}</tr>\n", elements("td", score.cells())))
        .join("");
    format!("<table class=\"scorecard\">\n<tr>{header}</tr>\n{rows}</table>\n")
}

fn contents_row(section: &Section) -> String {
    let id = escaped(&section.id);
    let title = escaped(&section.title);
    let tally = escaped(&Scorecard::of(&section.claims).to_string());
    format!(r##"<tr><td><a href="#{id}">{id}</a></td><td>{title}</td><td>{tally}</td></tr>"##)
}

fn section(section: &Section) -> String {
    let id = escaped(&section.id);
    let title = escaped(&section.title);
    let caption = escaped(&section.caption);
    let provenance = escaped(&section.provenance);
    let mut findings = String::new();
    for (source, heading) in [(Source::Paper, "The paper"), (Source::Ours, "Our targets")] {
        let claims = section.claims.iter().filter(|claim| claim.source == source);
        let articles = claims.map(claim).join("");
        if !articles.is_empty() {
            findings += &format!("<p class=\"source\">{heading}</p>\n{articles}");
        }
    }
    findings += &list("warnings", &section.warnings);
    if !section.rankings.is_empty() {
        let is_open = section.rankings.iter().any(|it| it.over == "seed");
        findings += &format!(
            "<details{}><summary>Ranking</summary>{}</details>\n",
            if is_open { " open" } else { "" },
            section.rankings.iter().map(ranking).join("")
        );
    }
    if !section.growth.is_empty() {
        findings += &format!(
            "<details><summary>Fitted growth exponents of the times</summary>{}</details>\n",
            list("growth", &section.growth)
        );
    }
    format!(
        r#"<section id="{id}">
<h2>{id}</h2>
<figure><a href="{id}.svg"><img src="{id}.svg" alt="{title}"></a>
<figcaption>{caption}</figcaption></figure>
<div>
{findings}<p class="quiet">{provenance} <a href="../results/{id}.csv">Results</a></p>
</div>
</section>"#
    )
}

fn ranking(ranking: &Ranking) -> String {
    let rows = ranking
        .rows()
        .into_iter()
        .map(|row| format!("<tr>{}</tr>\n", elements("td", row)))
        .join("");
    format!(
        "{}<table class=\"ranking\">\n<tr>{}</tr>\n{rows}</table>\n",
        elements("p", [ranking.caption(ranking.pairs.len())]),
        elements("th", ranking.header())
    )
}

fn claim(judgement: &Judgement) -> String {
    let test = test_in_words(judgement);
    let reasons = reasons(judgement);
    let facts = [
        ("Paper", judgement.paper.as_str()),
        (
            "Measured",
            judgement.measured.as_deref().unwrap_or_default(),
        ),
        ("Test", test.as_str()),
        ("Why", reasons.as_deref().unwrap_or_default()),
    ];
    let facts = facts
        .into_iter()
        .filter(|(_, text)| !text.is_empty())
        .map(|(name, text)| format!("<dt>{name}</dt><dd>{}</dd>", escaped(text)))
        .join("");
    let verdict = judgement.standing;
    let heading = format!(
        "<h3><span>{verdict}</span> {}</h3>",
        escaped(&judgement.claim)
    );
    format!("<article class=\"{verdict}\">{heading}<dl>{facts}</dl></article>\n")
}

/// Nothing, if there are no items.
fn list(class: &str, items: &[String]) -> String {
    if items.is_empty() {
        return String::new();
    }
    format!("<ul class=\"{class}\">{}</ul>\n", elements("li", items))
}

fn elements(tag: &str, texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    texts
        .into_iter()
        .map(|text| format!("<{tag}>{}</{tag}>", escaped(text.as_ref())))
        .join("")
}
