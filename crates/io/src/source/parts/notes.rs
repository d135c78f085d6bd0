//! What the user should know about a table's parts, in a few lines however many there are.

use std::mem::discriminant;

use itertools::Itertools;
use skywander_query::table::build::{FileNote, RawTable};

use super::listing::shown;
use super::open::{Part, Parts};

/// Of one kind. The others are only counted.
const MAX_NOTES: usize = 5;

impl Parts {
    /// `tables` has what was read of each part.
    pub(super) fn notes<'a>(&self, tables: impl Iterator<Item = &'a RawTable>) -> Vec<FileNote> {
        let read = self.parts.iter().zip(tables).collect_vec();
        let mut notes = Vec::new();
        if let Some(first) = self.listing.passed_over.first() {
            notes.push(FileNote::FilesPassedOver {
                count: self.listing.passed_over.len(),
                first: shown(first),
            });
        }
        let lacking = |position: usize| {
            let with_rows = read.iter().filter(|(_, table)| table.rows > 0);
            let parts = with_rows.filter(|(part, _)| !part.columns.contains_key(&position));
            parts.map(|(part, _)| &part.origin).collect_vec()
        };
        let partial = (0..self.names.len())
            .filter(|it| !lacking(*it).is_empty())
            .collect_vec();
        if let Some(&first) = partial.first() {
            notes.push(FileNote::ColumnsMissing {
                columns: partial.iter().map(|it| self.names[*it].clone()).collect(),
                file: lacking(first)[0].clone(),
            });
        }
        let with_rows = read.iter().filter(|(_, table)| table.rows > 0);
        let with_rows = with_rows.map(|(part, _)| *part).collect_vec();
        notes.extend((0..self.names.len()).filter_map(|it| self.mixed_measures(it, &with_rows)));

        let kind = |note: &FileNote| match note {
            FileNote::OddLines(oddity, _) => (discriminant(note), Some(*oddity)),
            _ => (discriminant(note), None),
        };
        let mut kinds = Vec::new();
        let mut unlisted = Vec::new();
        for (part, table) in &read {
            for note in &table.notes {
                if kinds.iter().filter(|it| **it == kind(note)).count() == MAX_NOTES {
                    unlisted.push(&part.origin);
                    continue;
                }
                kinds.push(kind(note));
                notes.push(FileNote::InPart {
                    file: part.origin.clone(),
                    note: Box::new(note.clone()),
                });
            }
        }
        unlisted.dedup();
        if let Some(&first) = unlisted.first() {
            notes.push(FileNote::MoreParts {
                count: unlisted.len(),
                first: first.clone(),
            });
        }
        notes
    }

    fn mixed_measures(&self, position: usize, parts: &[&Part]) -> Option<FileNote> {
        let mut measured = parts.iter().filter_map(|part| {
            let measure = (*part.measures.get(part.own(position)?)?)?;
            Some((&part.origin, measure))
        });
        let first = measured.next()?;
        let other = measured.find(|(_, measure)| *measure != first.1)?;
        Some(FileNote::MixedMeasures {
            column: self.names[position].clone(),
            files: [first, other].map(|(file, measure)| (file.clone(), measure)),
        })
    }
}
