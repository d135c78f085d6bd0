//! CASE, and the functions that give one of their arguments. Their results must come to one kind.

use itertools::Itertools;

use super::Side;
use super::comparison::Digits;
use super::conversion::as_text;
use super::truth::{all_as_truths, is_one};
use crate::sql::cause::SqlCause;
use crate::sql::error::{Result, excerpt};
use crate::sql::expression::Scalar;
use crate::sql::functions::Builtin;
use crate::sql::scope::Scope;
use crate::sql::term::{Form, Term};
use crate::table::Kind;

impl<'a> Term<'a> {
    pub(super) fn is_choice(&self) -> bool {
        matches!(
            self.form,
            Form::Case | Form::Builtin(Builtin::Coalesce | Builtin::Extreme(_))
        )
    }

    /// Whether it is a choice that leaves text as it is, whatever that stands for. GREATEST and
    /// LEAST must read it, to compare it.
    pub(super) fn passes_text_on(&self) -> bool {
        matches!(self.form, Form::Case | Form::Builtin(Builtin::Coalesce))
    }

    /// The operands of a choice that are no conditions.
    fn results(&self) -> Vec<&Self> {
        let (branches, otherwise) = self.operands.as_chunks::<2>();
        match self.form {
            Form::Case => branches.iter().map(|[_, it]| it).chain(otherwise).collect(),
            _ => self.operands.iter().collect(),
        }
    }
}

impl Scope<'_> {
    /// As whichever kind fits all its results.
    pub(super) fn choice(&self, term: &Term) -> Result<Scalar> {
        let sides = self.result_sides(term)?;
        if let Some(truths) = all_as_truths(&sides) {
            return Ok(Scalar::Truth(is_one(self.choice_of(term, truths)?).into()));
        }
        let kinds = sides.iter().filter_map(|side| side.value.kind());
        let typed = kinds.filter(|&kind| kind != Kind::Text).dedup();
        let Ok(typed) = typed.at_most_one() else {
            let expression = excerpt(term);
            return Err(SqlCause::MixedKinds { expression }.into());
        };
        let is_text = |side: &Side| side.value.kind() == Some(Kind::Text);
        let compares = !term.passes_text_on();
        let kind = match typed {
            Some(kind) if !sides.iter().any(is_text) => kind,
            None if !compares => Kind::Text,
            _ => self.kind_to_read_as(&sides, compares)?,
        };
        let results = sides.into_iter().map(|side| match kind {
            Kind::Text => Ok(as_text(side.value)),
            _ => self.convert(side, kind),
        });
        self.choice_of(term, results.try_collect()?)
    }

    /// Text that stands for numbers or dates is read as those, unless that loses digits for nothing.
    fn kind_to_read_as(&self, sides: &[Side], must_compare: bool) -> Result<Kind> {
        let kind = self.meant_kind_of_all(sides, Digits::Amounts)?;
        for side in sides.iter().filter(|_| kind != Kind::Text && !must_compare) {
            if self.order_by_all_digits(side, kind)?.is_some() {
                return Ok(Kind::Text);
            }
        }
        Ok(kind)
    }

    /// What results stand for, if that is the same for all but NULL, and they are not just quoted.
    pub(super) fn meant_kind_of_all(&self, sides: &[Side], digits: Digits) -> Result<Kind> {
        let mut kinds = Vec::new();
        for side in sides {
            kinds.push(match side.value.kind() {
                Some(Kind::Text) => self.meant_kind(side, digits)?,
                Some(kind) => kind,
                None => continue,
            });
        }
        let is_quoted = |side: &Side| side.is_quoted() || side.value.kind().is_none();
        let common = kinds.into_iter().all_equal_value().ok();
        Ok(common
            .filter(|_| !sides.iter().all(is_quoted))
            .unwrap_or(Kind::Text))
    }

    pub(super) fn result_sides<'t>(&self, choice: &'t Term<'t>) -> Result<Vec<Side<'t>>> {
        let results = choice.results().into_iter();
        results.map(|result| self.side(result)).collect()
    }

    /// The choice among these `results`, which stand for its own.
    pub(super) fn choice_of(&self, term: &Term, mut results: Vec<Scalar>) -> Result<Scalar> {
        if let Form::Builtin(builtin) = term.form {
            return Ok(Scalar::call(builtin, results));
        }
        let otherwise = results.pop().expect("CASE has a result for all else");
        let (branches, _) = term.operands.as_chunks::<2>();
        let conditions = branches.iter().map(|[it, _]| self.bind_condition(it));
        let conditions: Vec<_> = conditions.try_collect()?;
        let branches = conditions.into_iter().zip(results).collect();
        Ok(Scalar::case(branches, otherwise))
    }
}
