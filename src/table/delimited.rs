//! CSV and its relatives.

use csv::{ReaderBuilder, StringRecord};

use super::builder::Builder;
use super::column::Column;
use super::infer::Conventions;
use crate::error::{Result, error, fail};

pub struct Delimited {
    text: String,
    pub separator: u8,
    pub names: Vec<String>,
}

impl Delimited {
    pub fn open(bytes: Vec<u8>) -> Result<Self> {
        let text = String::from_utf8(bytes).map_err(|cause| {
            let line =
                cause.as_bytes()[..cause.utf8_error().valid_up_to()].iter().filter(|byte| **byte == b'\n').count() + 1;
            error!("line {line} is not UTF-8 text. Save the file as CSV in UTF-8")
        })?;
        let header = |separator| reader(&text, separator).into_records().flatten().next().unwrap_or_default();
        let separator = *b"|;\t,".iter().max_by_key(|separator| header(**separator).len()).unwrap_or(&b',');
        let names: Vec<String> = header(separator).iter().map(|name| name.trim().to_owned()).collect();
        if names.is_empty() {
            fail!("the file is empty. It needs a header, and rows under it");
        }
        Ok(Self { text, separator, names })
    }

    /// The number of rows, and the columns at `positions`.
    pub fn read(&self, positions: &[usize], conventions: &Conventions) -> Result<(usize, Vec<Column>)> {
        let collect = |positions: &[usize], builder: fn() -> Builder| -> Result<(usize, Vec<Option<Column>>)> {
            let mut builders: Vec<Builder> = positions.iter().map(|_| builder()).collect();
            let rows = self.for_each_row(|_, record| {
                builders.iter_mut().zip(positions).for_each(|(builder, at)| builder.push(record[*at].trim()))
            })?;
            Ok((rows, builders.into_iter().map(|builder| builder.finish(conventions)).collect()))
        };
        let (rows, columns) = collect(positions, Builder::new)?;
        let again: Vec<usize> =
            positions.iter().zip(&columns).filter(|(_, column)| column.is_none()).map(|(at, _)| *at).collect();
        let mut words =
            if again.is_empty() { Vec::new() } else { collect(&again, Builder::for_words)?.1 }.into_iter().flatten();
        Ok((rows, columns.into_iter().filter_map(|column| column.or_else(|| words.next())).collect()))
    }

    fn for_each_row(&self, mut visit: impl FnMut(usize, &StringRecord)) -> Result<usize> {
        let (mut reader, mut record, mut rows) = (reader(&self.text, self.separator), StringRecord::new(), 0);
        let mut next = |record: &mut StringRecord| reader.read_record(record).map_err(|cause| error!("{cause}"));
        next(&mut record)?;
        while next(&mut record)? {
            if record.len() != self.names.len() {
                let (line, found, wanted) =
                    (record.position().map_or(0, csv::Position::line), record.len(), self.names.len());
                fail!(
                    "row {} (line {line}) has {found} cells, and the header has {wanted}. Look for a missing quote or a stray separator",
                    rows + 1
                );
            }
            visit(rows, &record);
            rows += 1;
        }
        Ok(rows)
    }
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes())
}
