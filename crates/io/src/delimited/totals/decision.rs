//! Which of the rows that look like totals are left out, and what the user is told.

use skywander_query::table::build::{FileNote, TotalsAction};
use skywander_query::text::shortened;

use super::labels::{is_loose_label, is_total_label, is_unlabelled, label_of};
use super::survey::{LabelledRow, MIN_TERMS_WITHOUT_LABEL, Survey};
use crate::delimited::file::Delimited;
use crate::delimited::scan::Summary;
use crate::error::Fault;
use crate::options::Totals;

#[derive(Default)]
pub struct TotalRows {
    /// In order.
    pub left_out: Vec<usize>,
    pub note: Option<FileNote>,
}

/// Takes a pass over the file, if the `summary` of the first one gives cause.
pub fn find_totals(file: &Delimited, summary: &Summary) -> Result<TotalRows, Fault> {
    let stated = file.options.totals;
    if stated == Some(Totals::Keep) || !may_have_totals(summary) {
        return Ok(TotalRows::default());
    }
    let survey = Survey::of(file, summary)?;
    let has_grand_total = survey.labelled.iter().any(|it| survey.is_grand_total(it));
    // Subtotals go only with a grand total: a table of `Men`, `Women` and `Total` may want its own.
    let action = if stated == Some(Totals::Drop) {
        TotalsAction::DroppedOnRequest
    } else if has_grand_total {
        TotalsAction::DroppedAsSums
    } else {
        TotalsAction::Kept
    };
    Ok(apply(action, &survey, summary.rows))
}

fn may_have_totals(summary: &Summary) -> bool {
    summary.has_total_label
        || label_of(&summary.last_row).is_some_and(|label| is_loose_label(label))
        || (summary.rows > MIN_TERMS_WITHOUT_LABEL && is_unlabelled(&summary.last_row))
}

fn apply(action: TotalsAction, survey: &Survey, table_rows: usize) -> TotalRows {
    let all = survey.labelled.iter();
    let labelled: Vec<&LabelledRow> = match action {
        TotalsAction::DroppedOnRequest => all.collect(),
        TotalsAction::DroppedAsSums => proven_totals(survey, table_rows),
        TotalsAction::Kept => all.filter(|it| is_total_label(&it.label)).collect(),
    };
    let mut rows: Vec<usize> = labelled.iter().map(|it| it.row).collect();
    // Sums alone never drop a row that has no label.
    if survey.ends_in_unlabelled_total && action != TotalsAction::DroppedAsSums {
        rows.push(table_rows - 1);
    }
    if rows.is_empty() {
        return TotalRows::default();
    }
    let left_out = match action {
        TotalsAction::Kept => Vec::new(),
        TotalsAction::DroppedAsSums | TotalsAction::DroppedOnRequest => rows.clone(),
    };
    let label = labelled.last().map(|it| shortened(&it.label, 40));
    let note = Some(FileNote::Totals {
        rows,
        label,
        action,
    });
    TotalRows { left_out, note }
}

/// The rows whose sums fit, and the unbroken run of labelled rows that ends the table.
fn proven_totals(survey: &Survey, table_rows: usize) -> Vec<&LabelledRow> {
    let mut run_start = table_rows;
    for labelled in survey.labelled.iter().rev() {
        if labelled.row + 1 != run_start {
            break;
        }
        run_start = labelled.row;
    }
    (survey.labelled.iter())
        .filter(|it| it.adds_up || survey.is_grand_total(it) || it.row >= run_start)
        .collect()
}
