//! The explorers: pages built into the program, and the HTTP routes that compute for them.
//!
//! A request carries its whole question, so a page's URL is all the state there is, and tabs cannot
//! disturb each other.

mod api;
mod app;
mod catalog;
mod failure;
mod guard;
mod lens;
mod pages;
mod query;
mod ranges;
mod report;
mod server;
mod tables;
#[cfg(test)]
mod typescript;
mod verdicts;
mod vocabulary;
mod work;

pub use server::{ServeError, Settings, run};
