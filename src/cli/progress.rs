//! Shows how a run is going: a bar on a terminal, and plain lines elsewhere.

use std::fmt::Write;
use std::time::Duration;

use indicatif::{HumanDuration, ProgressBar, ProgressState, ProgressStyle};
use parking_lot::Mutex;
use skywander_harness::progress::{JobName, Notice, Progress};
use skywander_query::text::{printable, say};
use skywander_query::wording::Worded;

use super::flags::Flags;
use super::output;

#[derive(Default)]
pub struct Terminal {
    /// While jobs or an array run.
    bar: Mutex<Option<ProgressBar>>,
}

impl Terminal {
    fn with_bar(&self, change: impl FnOnce(&ProgressBar)) {
        if let Some(bar) = &*self.bar.lock() {
            change(bar);
        }
    }
}

impl Progress for Terminal {
    fn notice(&self, notice: Notice) {
        let line = notice.worded(&Flags);
        let print = || {
            if notice.is_warning() {
                output::warnings([line]);
            } else {
                say(printable(&line));
            }
        };
        match &*self.bar.lock() {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    fn jobs_planned(&self, weight: u64) {
        let style =
            style("{bar:24} {percent:>3}%, {left}  {wide_msg}").with_key("left", write_time_left);
        let bar = ProgressBar::new(weight).with_style(style);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(500));
        }
        *self.bar.lock() = Some(bar);
    }

    fn job_started(&self, job: &JobName) {
        self.with_bar(|bar| {
            bar.set_message(format!(
                "{}: {} at {}",
                job.experiment, job.variant, job.point
            ))
        });
    }

    fn job_settled(&self, weight: u64) {
        self.with_bar(|bar| bar.inc(weight));
    }

    fn array_advanced(&self, finished_tasks: usize, tasks: usize) {
        let new_bar = || {
            ProgressBar::new(tasks as u64)
                .with_style(style("{bar:24} {pos}/{len} tasks, {eta} left"))
        };
        self.bar
            .lock()
            .get_or_insert_with(new_bar)
            .set_position(finished_tasks as u64);
    }

    fn work_ended(&self) {
        if let Some(bar) = self.bar.lock().take() {
            bar.finish_and_clear();
        }
    }
}

/// An error ends a run without `work_ended`.
impl Drop for Terminal {
    fn drop(&mut self) {
        self.work_ended();
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid")
}

/// Jobs differ a thousandfold in length, so the pace of the whole run predicts better than the
/// latest pace, which indicatif uses.
fn write_time_left(state: &ProgressState, out: &mut dyn Write) {
    let done = f64::from(state.fraction());
    let text = if done < 0.01 {
        "estimating".to_owned()
    } else {
        format!(
            "{} left",
            HumanDuration(state.elapsed().mul_f64((1.0 - done) / done))
        )
    };
    // It writes to a string.
    let _ = out.write_str(&text);
}
