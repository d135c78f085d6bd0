//! A figure's numbers as LaTeX tables, one for each panel.

use itertools::Itertools;

use super::series::{self, Facet};
use crate::harness::results::Results;
use skywander_query::error::Result;
use skywander_query::text::printable;

pub fn tables(results: &Results) -> Result<String> {
    let facets = series::facets(results)?;
    let tables = facets
        .iter()
        .filter(|facet| !facet.series.is_empty())
        .map(|facet| table(&results.definition.title, facet));
    Ok(format!(
        "% Needs \\usepackage{{booktabs}}.\n{}",
        tables.format("\n")
    ))
}

fn table(title: &str, facet: &Facet) -> String {
    let line = |cells: &Vec<String>| {
        format!(
            "    {} \\\\\n",
            cells.iter().map(|cell| escaped(cell)).join(" & ")
        )
    };
    let grid = facet.grid();
    let mut body = format!(
        "{}    \\midrule\n{}",
        line(&grid[0]),
        grid[1..].iter().map(line).join("")
    );
    if let Some(exponents) = facet.growth_exponents() {
        let cells = exponents.iter().map(|exponent| {
            if exponent.is_finite() {
                format!("{exponent:.2}")
            } else {
                String::new()
            }
        });
        body += &format!(
            "    \\midrule\n{}",
            line(
                &["growth exponent".to_owned()]
                    .into_iter()
                    .chain(cells)
                    .collect()
            )
        );
    }
    let caption = escaped(
        &[title, &facet.title, facet.y_label()]
            .into_iter()
            .filter(|part| !part.is_empty())
            .join(". "),
    );
    format!(
        "\\begin{{table}}\n  \\centering\n  \\caption{{{caption}}}\n  \\begin{{tabular}}{{l{}}}\n    \\toprule\n{body}    \\bottomrule\n  \
         \\end{{tabular}}\n\\end{{table}}\n",
        "r".repeat(facet.series.len())
    )
}

fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '<' => "\\textless{}".to_owned(),
        '>' => "\\textgreater{}".to_owned(),
        '|' => "\\textbar{}".to_owned(),
        // At the start of a row, these would be read as options of the line break before it.
        '[' | '*' => format!("{{{c}}}"),
        '≤' => "$\\le$".to_owned(),
        '≥' => "$\\ge$".to_owned(),
        c => c.to_string(),
    };
    printable(text).chars().map(escape).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn text_stays_text() {
        assert_eq!(
            super::escaped("[a_b] 5% \\input{x}"),
            "{[}a\\_b] 5\\% \\textbackslash{}input\\{x\\}"
        );
    }
}
