//! A baseline for the regression gate: results without what varies between runs, so that renewing it
//! changes only the lines that matter.

use std::path::Path;

use itertools::Itertools;

use super::{Provenance, path, stored_ids, varies_between_runs};
use skywander_io::files;
use skywander_io::write::io_error;
use skywander_query::error::{Context, Result, fail};

/// Returns the number of experiments.
pub fn renew_baseline(baseline: &Path, run: &Path) -> Result<usize> {
    let (ids, earlier) = (stored_ids(run), stored_ids(baseline));
    if ids.is_empty() {
        fail!(
            "there are no results in {}. Run `skywander figures --out {0}` first",
            run.display()
        );
    }
    for id in &earlier {
        if records(&path(baseline, id, "csv"))?
            .first()
            .is_some_and(|header| header.iter().any(varies_between_runs))
        {
            fail!(
                "{} holds measured times, which --renew would drop. Name a baseline or an empty folder as OLD",
                baseline.display()
            );
        }
    }
    for id in &ids {
        let records = records(&path(run, id, "csv"))?;
        let kept = records
            .iter()
            .take(1)
            .flatten()
            .positions(|name| !varies_between_runs(name) && !["host", "note"].contains(&name))
            .collect_vec();
        files::write_with(&path(baseline, id, "csv"), |out| {
            let mut writer = csv::Writer::from_writer(out);
            records
                .iter()
                .try_for_each(|record| writer.write_record(kept.iter().map(|&at| &record[at])))
                .map_err(io_error)?;
            writer.flush()
        })?;
        Provenance::load(&path(run, id, "json"))?
            .without_machine()
            .save(&path(baseline, id, "json"))?;
    }
    for (id, ending) in itertools::iproduct!(
        earlier.iter().filter(|id| !ids.contains(id)),
        ["csv", "json"]
    ) {
        std::fs::remove_file(path(baseline, id, ending))
            .context(format_args!("cannot remove {id} from the baseline"))?;
    }
    Ok(ids.len())
}

fn records(path: &Path) -> Result<Vec<csv::StringRecord>> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .from_path(path)
        .and_then(|reader| reader.into_records().collect())
        .context(path.display())
}
