//! What the reader understood of a file.

use serde_json::Value as Json;
use skywander_io::polars::prelude::DataFrame;
use skywander_query::table::{self, parse_iso};

use super::frame::FrameBuilder;
use super::vocabulary::Words;
use super::{Error, Table, Value};

/// How a [`Table`] was understood. What does not apply to its format is `None` or empty.
#[derive(Debug)]
pub struct Description {
    table: Table,
    columns: Vec<ColumnDescription>,
}

impl Description {
    pub(super) fn new(table: Table, columns: Vec<table::ColumnDescription>) -> Self {
        let columns = columns.into_iter().map(ColumnDescription).collect();
        Self { table, columns }
    }

    /// Such as `csv`, `xlsx`, `jsonl`, `parquet`, `arrow`, or `frame` for a data frame.
    pub fn format(&self) -> &str {
        self.table.file().format
    }

    /// Such as `gzip` or `zip`.
    pub fn compression(&self) -> Option<&str> {
        self.table.file().compression
    }

    /// Such as `UTF-8`.
    pub fn encoding(&self) -> Option<&str> {
        self.table.file().encoding
    }

    /// What stands between the cells. A file of one column has none.
    pub fn separator(&self) -> Option<char> {
        self.table.file().separator
    }

    /// The sheet that was read.
    pub fn sheet(&self) -> Option<&str> {
        self.table.file().sheet.as_deref()
    }

    /// All the sheets of the workbook.
    pub fn sheets(&self) -> &[String] {
        &self.table.file().sheets
    }

    /// The line of the header, counting from 1.
    pub fn header_row(&self) -> Option<usize> {
        self.table.file().header_row
    }

    /// One for each of the table's columns.
    pub fn columns(&self) -> &[ColumnDescription] {
        &self.columns
    }

    /// All that was settled while reading: the dialect, the doubts about the file, and then each
    /// column with its doubts.
    ///
    /// ```
    /// use skywander::{ReadOptions, Table};
    ///
    /// let table = Table::from_bytes("flats", "flat;rent\nA;950,5\n", &ReadOptions::new())?;
    /// let decisions = table.describe().decisions();
    /// assert!(decisions.iter().any(|it| it.outcome() == "decimal commas"));
    /// let rent = decisions.iter().find(|it| it.column() == Some("rent")).unwrap();
    /// assert_eq!(rent.outcome(), "number");
    /// # Ok::<(), skywander::Error>(())
    /// ```
    pub fn decisions(&self) -> Vec<Decision> {
        let about = skywander_io::Description {
            columns: self.columns.iter().map(|it| it.0.clone()).collect(),
            warnings: self
                .table
                .warnings()
                .iter()
                .map(ToString::to_string)
                .collect(),
            ..self.table.file().clone()
        };
        about.decisions(&Words).into_iter().map(Decision).collect()
    }

    /// A row for each column, with `column`, `type`, `missing`, `bad`, and `min` and `max` as text.
    pub fn to_frame(&self) -> Result<DataFrame, Error> {
        let columns = || self.columns.iter();
        let text = |value: Value| (value != Value::Null).then(|| value.to_string());
        let mut frame = FrameBuilder::default();
        frame.add_text("column", columns().map(|it| Some(it.name())));
        frame.add_text("type", columns().map(|it| Some(it.type_name())));
        frame.add_counts("missing", columns().map(ColumnDescription::missing));
        frame.add_counts("bad", columns().map(ColumnDescription::bad));
        frame.add_text("min", columns().map(|it| text(it.min())));
        frame.add_text("max", columns().map(|it| text(it.max())));
        frame.finish()
    }
}

/// One thing that was settled about a file or a column.
#[derive(Debug, Clone, PartialEq)]
pub struct Decision(skywander_io::Decision);

impl Decision {
    /// The column that it is about, or `None` for the whole file.
    pub fn column(&self) -> Option<&str> {
        self.0.column.as_deref()
    }

    /// What was decided, in words for people, such as `comma-separated`.
    pub fn outcome(&self) -> &str {
        &self.0.outcome
    }

    /// The option that changes it, in words for people. A doubtful outcome gives its own advice.
    pub fn setting(&self) -> Option<&str> {
        self.0.setting.as_deref()
    }

    /// Whether a question that depends on it gets a warning or an error.
    pub fn is_doubtful(&self) -> bool {
        self.0.doubtful
    }
}

/// How one column was understood.
#[derive(Debug)]
pub struct ColumnDescription(table::ColumnDescription);

impl ColumnDescription {
    /// The column's name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// What most of its cells are: `integer`, `number`, `date`, `text`, `empty`, `ambiguous` or
    /// `unreadable`.
    pub fn type_name(&self) -> &str {
        self.0.kind
    }

    /// How its cells are written, such as `decimal comma` and `day first`.
    pub fn spelling(&self) -> &[String] {
        &self.0.spelling
    }

    /// How many cells are missing.
    pub fn missing(&self) -> usize {
        self.0.missing
    }

    /// How many cells are neither missing nor of the column's type.
    pub fn bad(&self) -> usize {
        self.0.bad
    }

    /// How many different values a column of text has.
    pub fn distinct(&self) -> Option<usize> {
        self.0.distinct
    }

    /// The least value, or NULL if there is none or it is infinite.
    pub fn min(&self) -> Value {
        self.value_of(&self.0.min)
    }

    /// The greatest value, or NULL if there is none or it is infinite.
    pub fn max(&self) -> Value {
        self.value_of(&self.0.max)
    }

    /// What a question that uses the column would warn of, or fail with.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// JSON tells neither dates from text nor whole floats from integers. The column's type does.
    fn value_of(&self, json: &Json) -> Value {
        let typed = match self.type_name() {
            "integer" => json.as_i64().map(Value::Integer),
            "number" => json.as_f64().map(Value::Number),
            "date" => json.as_str().and_then(parse_iso).map(Value::Time),
            _ => None,
        };
        let as_text = || json.as_str().map(|text| Value::Text(text.to_owned()));
        typed.or_else(as_text).unwrap_or(Value::Null)
    }
}
