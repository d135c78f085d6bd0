//! Result tables to figures and the report. A figure is drawn once, as SVG, and the other formats follow from it.

mod axis;
mod canvas;
mod chart;
mod export;
mod figure;
mod latex;
mod legend;
pub mod ranges;
mod report;
mod series;
mod skyline;
mod style;
mod table;

use std::path::{Path, PathBuf};

pub use export::write_image;
pub use report::write_report;

use crate::harness::results::Results;
use skywander_io::files;
use skywander_query::error::{Context, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Svg,
    Png,
    Pdf,
    /// The figure's numbers, as LaTeX tables
    #[value(alias = "latex")]
    Tex,
}

fn folder(out: &Path) -> PathBuf {
    out.join("figures")
}

/// Writes the SVG, which the report needs, and `formats`. Files in other formats that are there
/// already are renewed too, so that none shows older results.
pub fn write_figure(out: &Path, results: &Results, formats: &[Format]) -> Result<()> {
    let id = &results.definition.id;
    let svg = figure::draw(results).context(format_args!("cannot draw {id}"))?;
    for (format, ending) in [
        (Format::Svg, "svg"),
        (Format::Png, "png"),
        (Format::Pdf, "pdf"),
        (Format::Tex, "tex"),
    ] {
        let path = folder(out).join(format!("{id}.{ending}"));
        match format {
            _ if format != Format::Svg && !formats.contains(&format) && !path.exists() => {}
            Format::Tex => files::write(&path, latex::tables(results)?)?,
            _ => write_image(&path, &svg)?,
        }
    }
    Ok(())
}
