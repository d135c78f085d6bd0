//! Whether a row meets a condition, when some of its measures are not known.

use skywander_query::sql::Condition;
use skywander_query::table::Value;

use super::evidence::Evidence;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Selected {
    No,
    /// It depends on a value that the row's repetition did not give.
    Maybe,
    Yes,
}

pub fn selected(condition: &Condition, evidence: &Evidence, row: usize) -> Selected {
    let holds = |unknowns_comply| {
        let trial = Trial {
            evidence,
            row,
            unknowns_comply,
        };
        trial.comes_out(condition, true)
    };
    if !holds(true) {
        Selected::No
    } else if holds(false) {
        Selected::Yes
    } else {
        Selected::Maybe
    }
}

struct Trial<'a> {
    evidence: &'a Evidence,
    row: usize,
    /// Whether each test of an unknown value comes out as wanted, or none does.
    unknowns_comply: bool,
}

impl Trial<'_> {
    /// As in SQL, a comparison with NULL comes out neither true nor false.
    fn comes_out(&self, condition: &Condition, wanted: bool) -> bool {
        let row = [self.row as u32];
        let part_does = |part: &Condition| self.comes_out(part, wanted);
        match (condition, wanted) {
            (Condition::Not(inner), _) => self.comes_out(inner, !wanted),
            (Condition::All(parts), true) | (Condition::Any(parts), false) => {
                parts.iter().all(part_does)
            }
            (Condition::All(parts) | Condition::Any(parts), _) => parts.iter().any(part_does),
            (Condition::Constant(truth), _) => *truth == Some(wanted),
            _ if self.tests_an_unknown(condition) => self.unknowns_comply,
            (Condition::Compare(left, accepts, right), _) => {
                left.value(&row).compare(right.value(&row)).map(accepts) == Some(wanted)
            }
            (Condition::Like(text, _), _) if text.value(&row) == Value::Null => false,
            (Condition::Like(..) | Condition::IsNull(_) | Condition::Exists(_), _) => {
                condition.holds(&row) == wanted
            }
        }
    }

    fn tests_an_unknown(&self, test: &Condition) -> bool {
        // That a verified answer left a measure empty is itself known.
        if matches!(test, Condition::IsNull(_)) && self.evidence.is_verified(self.row) {
            return false;
        }
        test.columns()
            .iter()
            .any(|used| self.evidence.is_unknown(used.column, self.row))
    }
}
