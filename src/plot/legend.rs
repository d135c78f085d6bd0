//! The legend and the notes, under the panels and so clear of the data.

use plotters::style::text_anchor::HPos;

use super::canvas::{self, Area, Drawn, GREY, NORMAL, SMALL};
use super::style::Style;

const LINE: i32 = 42;
const SAMPLE: i32 = 72;
const GAP: i32 = 36;

pub struct Legend {
    /// Each entry's place, label and style.
    entries: Vec<((i32, i32), String, Style)>,
    notes: Vec<String>,
    notes_top: i32,
}

impl Legend {
    /// Flows the entries into centred lines.
    pub fn new(
        entries: impl IntoIterator<Item = (String, Style)>,
        notes: &[String],
        width: u32,
    ) -> Self {
        let room = width as i32 - 40;
        let mut lines: Vec<(i32, Vec<_>)> = Vec::new();
        for (label, style) in entries {
            let label = canvas::fitted(&label, NORMAL, room - SAMPLE);
            let needed = SAMPLE + canvas::width(&label, NORMAL);
            match lines.last_mut() {
                Some((used, line)) if *used + GAP + needed <= room => {
                    line.push((*used + GAP, label, style));
                    *used += GAP + needed;
                }
                _ => lines.push((needed, vec![(0, label, style)])),
            }
        }
        let notes_top = LINE * lines.len() as i32 + 20;
        let placed = lines.into_iter().zip(0..).flat_map(|((used, line), row)| {
            line.into_iter().map(move |(x, label, style)| {
                (
                    (x + (width as i32 - used) / 2, LINE * row + LINE / 2),
                    label,
                    style,
                )
            })
        });
        Self {
            entries: placed.collect(),
            notes: notes
                .iter()
                .flat_map(|note| canvas::wrapped(note, SMALL, room))
                .collect(),
            notes_top,
        }
    }

    pub fn height(&self) -> u32 {
        self.notes_top as u32 + (SMALL + 2) * self.notes.len() as u32 + 4
    }

    pub fn draw(&self, area: &Area) -> Drawn {
        for ((x, y), label, style) in &self.entries {
            style.draw_line(area, vec![(*x, *y), (x + SAMPLE - 12, *y)])?;
            style.draw_marker(area, (x + SAMPLE / 2 - 6, *y))?;
            area.draw_text(
                label,
                &canvas::anchored(NORMAL, HPos::Left),
                (x + SAMPLE, *y),
            )?;
        }
        let middle = area.dim_in_pixel().0 as i32 / 2;
        canvas::paragraph(
            area,
            &self.notes,
            &canvas::anchored(SMALL, HPos::Center).color(&GREY),
            (middle, self.notes_top),
        )
    }
}
