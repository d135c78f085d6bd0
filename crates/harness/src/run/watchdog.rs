//! A second process that stops the running cells if the harness dies, even by `kill -9`.
//!
//! The harness writes `+group` and `-group` lines to it. The pipe closes when the harness ends.

use std::collections::BTreeSet;
use std::io::{BufRead, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, Stdio};

use super::process_tree;
use crate::contenders::{Program, WATCHDOG};
use crate::error::{Action, Result};

pub struct Watchdog {
    child: Child,
}

impl Watchdog {
    pub fn start(program: &Program) -> Result<Self> {
        // Its own group keeps it out of reach of Ctrl-C.
        let child = program
            .command(WATCHDOG)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .process_group(0)
            .spawn();
        Ok(Self {
            child: child.map_err(Action::StartChild.failed())?,
        })
    }

    /// What the markers of this run's cells start with.
    pub fn marker(&self) -> String {
        marker(self.child.id())
    }

    pub fn watch(&self, group: u32) {
        self.tell('+', group);
    }

    pub fn release(&self, group: u32) {
        self.tell('-', group);
    }

    fn tell(&self, sign: char, group: u32) {
        if let Some(mut pipe) = self.child.stdin.as_ref() {
            // Without the watchdog the run is still right. It is only less tidy when killed.
            let _ = pipe.write_all(format!("{sign}{group}\n").as_bytes());
        }
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        // Waiting closes the pipe first.
        let _ = self.child.wait();
    }
}

fn marker(watchdog: u32) -> String {
    format!("{watchdog}.")
}

/// The watchdog's own side.
pub fn serve() {
    let mut groups = BTreeSet::new();
    for line in std::io::stdin()
        .lock()
        .lines()
        .map_while(std::io::Result::ok)
    {
        match line.parse::<i32>() {
            Ok(group @ 2..) => groups.insert(group.unsigned_abs()),
            Ok(group) => groups.remove(&group.unsigned_abs()),
            Err(_) => false,
        };
    }
    groups.into_iter().for_each(process_tree::kill_group);
    process_tree::kill_marked(&marker(std::process::id()));
}
