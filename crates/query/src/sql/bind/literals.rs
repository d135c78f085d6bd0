//! Quoted text that means what it does because of the column that it is compared with.

use std::sync::Arc;

use super::Side;
use crate::sql::cause::SqlCause;
use crate::sql::error::Result;
use crate::sql::expression::Scalar;
use crate::sql::scope::Scope;
use crate::table::cell::{is_uuid, with_uuid_dashes};
use crate::table::{Column, Kind, Value, is_code, parse_iso};

impl Scope<'_> {
    /// Both sides anew, if `literal` is such text.
    pub(super) fn read_beside(
        &self,
        column: &Side,
        literal: &Side,
        is_ordering: bool,
    ) -> Result<Option<[Scalar; 2]>> {
        let (
            Scalar::Column {
                table,
                column: cells,
            },
            Scalar::Text(written),
        ) = (&column.value, &literal.value)
        else {
            return Ok(None);
        };
        let (Column::Text(text), Some(id)) = (&**cells, column.term.as_column()) else {
            return Ok(None);
        };
        if text.words.first().is_some_and(|word| is_uuid(word)) {
            let is_bare = written.len() == 32 && written.bytes().all(|it| it.is_ascii_hexdigit());
            let dashed = || Scalar::Text(with_uuid_dashes(written));
            return Ok(is_bare.then(|| [column.value.clone(), dashed()]));
        }

        // `'10B'` beside `350M`, and `'2 s'` beside `950 ms`.
        let source = self.table(id.table);
        let has_unit =
            written.contains(|it: char| it.is_ascii_digit()) && written.parse::<f64>().is_err();
        let is_amount = has_unit && parse_iso(written).is_none();
        let holds_codes = || text.words.iter().any(|word| is_code(word));
        if !is_ordering
            || !is_amount
            || holds_codes()
            || source.usual_kind(id.column)? != Kind::Number
        {
            return Ok(None);
        }
        let Some((numbers, amount)) = source.numbers_beside(id.column, written)? else {
            return Err(SqlCause::OtherUnit {
                literal: written.to_string(),
                column: column.term.to_string(),
            }
            .into());
        };
        let numbers = self.cells(*table, Arc::new(numbers));
        Ok(Some([numbers, Scalar::Constant(Value::Number(amount))]))
    }
}
