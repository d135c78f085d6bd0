//! The report as one page, with no script and nothing from the network.

use itertools::Itertools;

use super::{INTRODUCTION, Report, Section, TITLE};
use crate::harness::claims::{Judgement, tally};
use skywander_query::text::html as escaped;

pub(super) fn render(report: &Report) -> String {
    let row = |section: &Section| {
        let (id, title) = (escaped(&section.id), escaped(&section.title));
        format!(
            "<tr><td><a href=\"#{id}\">{id}</a></td><td>{title}</td><td>{}</td></tr>",
            tally(&section.claims)
        )
    };
    let credits = if report.credits.is_empty() {
        String::new()
    } else {
        format!("<h2>Data</h2>\n{}", list("credits", &report.credits))
    };
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{TITLE}</title>\n<style>\n{}</style>\n</head>\n\
         <body>\n<h1>{TITLE}</h1>\n<p><strong>{}.</strong> {}</p>\n<table>\n{}\n</table>\n{}\n{credits}</body>\n</html>\n",
        include_str!("report.css"),
        report.tally,
        escaped(INTRODUCTION),
        report.sections.iter().map(row).join("\n"),
        report.sections.iter().map(section).join("\n"),
    )
}

fn section(section: &Section) -> String {
    let (id, title) = (escaped(&section.id), escaped(&section.title));
    let growth = match &section.growth[..] {
        [] => String::new(),
        lines => format!(
            "<details><summary>Fitted growth exponents of the times</summary>{}</details>\n",
            list("growth", lines)
        ),
    };
    format!(
        "<section id=\"{id}\">\n<h2>{id}</h2>\n<figure><a href=\"{id}.svg\"><img src=\"{id}.svg\" alt=\"{title}\"></a>\n\
         <figcaption>{}</figcaption></figure>\n<div>\n{}{}{growth}<p class=\"quiet\">{} <a href=\"../results/{id}.csv\">Results</a></p>\n</div>\n</section>",
        escaped(&section.caption),
        section.claims.iter().map(claim).join(""),
        list("warnings", &section.warnings),
        escaped(&section.provenance),
    )
}

fn claim(judgement: &Judgement) -> String {
    let facts = [
        ("Paper", Some(&judgement.paper)),
        ("Measured", judgement.measured.as_ref()),
        ("Test", Some(&judgement.test)),
        ("Why", judgement.explanation.as_ref()),
    ];
    let fact = |(name, text): (&str, Option<&String>)| {
        Some(format!(
            "<dt>{name}</dt><dd>{}</dd>",
            escaped(text.filter(|text| !text.is_empty())?)
        ))
    };
    let verdict = judgement.verdict.name();
    format!(
        "<article class=\"{verdict}\"><h3><span>{verdict}</span> {}</h3><dl>{}</dl></article>\n",
        escaped(&judgement.claim),
        facts.into_iter().filter_map(fact).join("")
    )
}

fn list(class: &str, items: &[String]) -> String {
    let items = items
        .iter()
        .map(|item| format!("<li>{}</li>", escaped(item)))
        .join("");
    if items.is_empty() {
        items
    } else {
        format!("<ul class=\"{class}\">{items}</ul>\n")
    }
}
