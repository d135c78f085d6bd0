//! Whether a group meets a condition on estimates, such as that of HAVING.

use std::cmp::Ordering;

use super::reading::Reading;
use crate::sql::{Condition, Scalar};

/// How far the walks are from settling a question about one group.
#[derive(Debug, Clone, Copy, Default)]
pub struct Doubt {
    /// An interval's width, over the width that would settle the question. Never NaN.
    pub excess: f64,
    /// Of that interval.
    pub unseen_share: f64,
    /// Whether no width is enough, as when an estimate is to equal something.
    pub needs_scan: bool,
}

impl Doubt {
    const NONE: Self = Self {
        excess: 0.0,
        unseen_share: 0.0,
        needs_scan: false,
    };
    const ENDLESS: Self = Self {
        excess: f64::INFINITY,
        ..Self::NONE
    };

    /// Of an interval that may reach as far as `room`.
    pub fn of(half_width: f64, room: f64, unseen_share: f64) -> Self {
        match half_width / room {
            _ if half_width == 0.0 => Self::NONE,
            excess if excess.is_finite() => Self {
                excess,
                unseen_share,
                needs_scan: false,
            },
            _ => Self::ENDLESS,
        }
    }

    pub fn max(self, other: Self) -> Self {
        let worse = if other.excess > self.excess {
            other
        } else {
            self
        };
        Self {
            needs_scan: self.needs_scan || other.needs_scan,
            ..worse
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Verdict {
    /// By the estimates. `None` is SQL's unknown, or that there is no estimate.
    pub truth: Option<bool>,
    /// Whether it is the same throughout the intervals.
    pub is_sure: bool,
    pub doubt: Doubt,
}

impl Verdict {
    pub const fn known(truth: Option<bool>) -> Self {
        Self {
            truth,
            is_sure: true,
            doubt: Doubt::NONE,
        }
    }

    pub fn open(truth: Option<bool>) -> Self {
        Self {
            truth,
            is_sure: false,
            doubt: Doubt::ENDLESS,
        }
    }
}

impl<'a> Reading<'a> {
    /// A comparison is settled if it is sure, or its sides are within the share `error`.
    pub fn verdict(&self, condition: &'a Condition, error: f64) -> Verdict {
        let truth = condition.truth(&self.inputs());
        match condition {
            _ if self.knows(&condition.aggregates()) => Verdict::known(truth),
            Condition::Not(inner) => Verdict {
                truth,
                ..self.verdict(inner, error)
            },
            Condition::All(parts) => self.combined(parts, false, truth, error),
            Condition::Any(parts) => self.combined(parts, true, truth, error),
            Condition::IsNull(value) if self.quantity(value).half_width.is_finite() => {
                Verdict::known(truth)
            }
            Condition::Compare(left, accepts, right) => {
                let is_ordering = accepts(Ordering::Less) != accepts(Ordering::Greater);
                self.compared([left, right], truth, is_ordering.then_some(error))
            }
            _ => Verdict::open(truth),
        }
    }

    /// One part that is `decisive` is enough. Failing that, all must be settled.
    fn combined(
        &self,
        parts: &'a [Condition],
        decisive: bool,
        truth: Option<bool>,
        error: f64,
    ) -> Verdict {
        let verdicts = parts.iter().map(|part| self.verdict(part, error));
        let both = |a: Verdict, b: Verdict| Verdict {
            truth,
            is_sure: a.is_sure && b.is_sure,
            doubt: a.doubt.max(b.doubt),
        };
        let either = |a: Verdict, b: Verdict| Verdict {
            is_sure: a.is_sure || b.is_sure,
            ..std::cmp::min_by(a, b, |a, b| a.doubt.excess.total_cmp(&b.doubt.excess))
        };
        let combined = if truth == Some(decisive) {
            verdicts.filter(|part| part.truth == truth).reduce(either)
        } else {
            verdicts.reduce(both)
        };
        combined.unwrap_or(Verdict::known(truth))
    }

    /// An equality has no `error`: to be near a value is not to equal it.
    fn compared(&self, sides: [&'a Scalar; 2], truth: Option<bool>, error: Option<f64>) -> Verdict {
        let [left, right] = sides.map(|side| self.quantity(side));
        let (Some(a), Some(b)) = (left.value, right.value) else {
            return Verdict::open(None);
        };
        if truth.is_none() {
            // A side is known to be NULL.
            return Verdict::known(None);
        }
        let (a, b) = (a.number(), b.number());
        let width = self.width(&self.deviation(sides[0]).minus(self.deviation(sides[1])));
        let gap = (a - b).abs();
        let room = gap + error.unwrap_or(0.0) * a.abs().min(b.abs());
        let is_sure = width.half < gap || width.half == 0.0;
        Verdict {
            truth,
            is_sure,
            doubt: Doubt {
                needs_scan: !is_sure && (error.is_none() || a == 0.0 || b == 0.0),
                ..Doubt::of(width.half, room, width.unseen_share)
            },
        }
    }
}
