//! A bar with the time left on a terminal, and plain lines elsewhere.

use std::time::Duration;

use indicatif::{HumanDuration, ProgressBar, ProgressState, ProgressStyle};

use super::cache::{Cache, Record};
use super::plan::{Job, Plan, PlannedPoint};
use skywander_query::text::shortened;

pub struct Progress {
    bar: ProgressBar,
}

impl Progress {
    pub fn new(plans: &[Plan], cache: &Cache) -> Self {
        let pending = plans.iter().flat_map(|plan| {
            plan.points
                .iter()
                .flat_map(|point| cache.pending(plan, point))
        });
        // Jobs differ a thousandfold in length, so the pace of the whole run predicts better than the latest pace.
        let time_left = |state: &ProgressState, out: &mut dyn std::fmt::Write| {
            let done = f64::from(state.fraction());
            let _ = if done < 0.01 {
                write!(out, "estimating")
            } else {
                write!(
                    out,
                    "{} left",
                    HumanDuration(state.elapsed().mul_f64((1.0 - done) / done))
                )
            };
        };
        let style = ProgressStyle::with_template("{bar:24} {percent:>3}%, {left}  {wide_msg}")
            .expect("the template is valid")
            .with_key("left", time_left);
        let bar = ProgressBar::new(pending.map(weight).sum()).with_style(style);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(500));
        }
        Self { bar }
    }

    pub fn say(&self, line: impl std::fmt::Display) {
        self.bar.suspend(|| skywander_query::text::say(line));
    }

    pub(super) fn begin(&self, plan: &Plan, point: &PlannedPoint, job: &Job) {
        self.bar.set_message(format!(
            "{}: {} at {}",
            plan.definition.id, job.variant.name, point.point
        ));
    }

    pub(super) fn advance(&self, job: &Job) {
        self.bar.inc(weight(job));
    }

    pub(super) fn report(&self, plan: &Plan, point: &PlannedPoint, job: &Job, record: &Record) {
        if record.status == super::Status::Skipped {
            return;
        }
        self.say(format_args!(
            "{}: {}: {} at {}: {}",
            plan.definition.id,
            record.status,
            job.variant.name,
            point.point,
            shortened(&record.note, 400)
        ));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// Milliseconds, with a few for starting the process.
fn weight(job: &Job) -> u64 {
    (job.cost * 1000.0).min(1e9) as u64 + 4
}
