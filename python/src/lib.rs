//! `skywander._native`: the Rust API as Python sees it.
//!
//! The package around it checks keywords, converts frames and words the results. So what is here
//! takes plain values and gives plain values. `skywander/_native.pyi` has their types.

mod arrays;
mod command;
mod errors;
mod frame;
mod generate;
mod query;
mod ranges;
mod results;
mod skyline;
mod source;
mod values;
mod work;

#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::{
        arrays::{is_skyline, layers},
        command::{prepare_for_calls, run_command},
        frame::Frame,
        generate::{graph, grids, points, tpch},
        query::{Estimates, Run},
        ranges::{Cuts, extract},
        results::{open_results, save_figure},
        skyline::Fronts,
        source::Source,
        work::panic_on_purpose,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
