//! A user's front as a figure: a labelled scatter for two goals, one for each pair of three or four,
//! and parallel coordinates otherwise.

mod labels;
mod parallel;
mod scatter;
mod scene;

use plotters::style::text_anchor::HPos;
use skywander_harness::drawing::canvas::{self, LARGE, Size};
use skywander_harness::drawing::{DrawingError, Legend};

use self::scene::Scene;
use crate::analysis::skyline::Decision;

const WIDTH: u32 = 1600;
const TITLE_HEIGHT: u32 = 70;

/// Returns an SVG.
pub fn draw(decision: &Decision) -> Result<String, DrawingError> {
    let scene = Scene::of(decision);
    let goals = decision.entrants.goals.len();
    let is_scatter = (2..=scatter::MAX_GOALS).contains(&goals);
    let (height, legend) = match is_scatter {
        true => (scatter::height(goals), scatter::legend(&scene)),
        false => (parallel::HEIGHT, parallel::legend(&scene)),
    };
    let width = if is_scatter {
        WIDTH
    } else {
        parallel::width(goals).max(WIDTH)
    };
    let legend = Legend::new(legend.entries, &legend.notes, width);
    let size = Size {
        width,
        height: TITLE_HEIGHT + height + legend.height() + 10,
    };
    let title = scene.title();
    canvas::svg(&title, size, |area| {
        let heading = canvas::fitted(&title, LARGE, width as i32 - 40);
        let centred = canvas::anchored(LARGE, HPos::Center);
        area.draw_text(&heading, &centred, (width as i32 / 2, 36))?;
        let chart = area.clone().shrink((0, TITLE_HEIGHT), (width, height));
        match is_scatter {
            true => scatter::draw(&scene, &chart)?,
            false => parallel::draw(&scene, &chart)?,
        }
        legend.draw(&area.margin(TITLE_HEIGHT + height, 0, 0, 0))
    })
}
