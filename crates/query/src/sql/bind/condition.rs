//! Terms that are true, false or unknown.

use std::sync::Arc;

use itertools::Itertools;
use recursive::recursive;

use super::truth::{is_one, tested_truths};
use crate::sql::cause::SqlCause;
use crate::sql::error::{Result, excerpt, located};
use crate::sql::expression::{Condition, Scalar};
use crate::sql::like::Pattern;
use crate::sql::lookup::Lookup;
use crate::sql::scope::Scope;
use crate::sql::term::{Comparison, Form, Term};

impl Scope<'_> {
    #[recursive]
    pub(in crate::sql) fn bind_condition(&self, term: &Term) -> Result<Condition> {
        located(term.written, self.bind_test(term))
    }

    /// The parts of all of `terms` that AND holds together.
    pub(super) fn bind_conjuncts(&self, terms: &[Term]) -> Result<Vec<Condition>> {
        let bound: Vec<Condition> = self.bind_each(terms)?;
        Ok(bound.into_iter().flat_map(Condition::conjuncts).collect())
    }

    fn bind_each(&self, terms: &[Term]) -> Result<Vec<Condition>> {
        terms.iter().map(|it| self.bind_condition(it)).collect()
    }

    fn bind_test(&self, term: &Term) -> Result<Condition> {
        let operands = &term.operands[..];
        Ok(match term.form {
            Form::Null => Condition::Constant(None),
            Form::Truth(truth) => Condition::Constant(Some(truth)),
            Form::IsTrue => self.bind_condition(&operands[0])?,
            Form::Not => self.bind_condition(&operands[0])?.negated(),
            Form::All => Condition::All(self.bind_each(operands)?),
            Form::Any => Condition::Any(self.bind_each(operands)?),
            Form::Compare(by) => self.comparison(&operands[0], by, &operands[1])?,
            Form::IsNull => Condition::IsNull(self.bind_scalar(&operands[0])?),
            Form::Like { ignores_case } => {
                let pattern = self.pattern(&operands[1], operands.get(2), ignores_case)?;
                Condition::Like(self.bind_scalar(&operands[0])?, pattern)
            }
            Form::Exists { table } => self.exists(table, &self.bind_conjuncts(operands)?),
            Form::In { table } => self.is_in(table, operands)?,
            Form::Matched { table } => self.is_matched(table),
            _ => match tested_truths(&self.bind_scalar(term)?) {
                Ok(truths) => is_one(truths),
                Err(_) => {
                    let expression = excerpt(term);
                    return Err(SqlCause::NotACondition { expression }.into());
                }
            },
        })
    }

    fn pattern(&self, pattern: &Term, escape: Option<&Term>, ignore_case: bool) -> Result<Pattern> {
        let text = |term: &Term| -> Result<String> {
            if let Scalar::Text(text) = self.bind_scalar(term)? {
                return Ok(text);
            }
            let expression = term.to_string();
            Err(SqlCause::PatternNotText { expression }.into())
        };
        let escape = match escape {
            Some(escape) => text(escape)?.chars().next(),
            None => None,
        };
        Ok(Pattern::new(&text(pattern)?, escape, ignore_case))
    }

    /// Whether a row of the table meets all of `conditions`.
    pub(super) fn exists(&self, table: usize, conditions: &[Condition]) -> Condition {
        let lookup = Lookup::new(table, self.table(table).rows, conditions);
        let is_correlated = !lookup.outer_inputs().is_empty();
        let exists = Condition::Exists(Arc::new(lookup));
        if is_correlated {
            exists
        } else {
            Condition::Constant(Some(exists.holds(&[])))
        }
    }

    /// True if an offered value equals the sought one. If none does, it is unknown where one
    /// of the comparisons is.
    fn is_in(&self, table: usize, operands: &[Term]) -> Result<Condition> {
        let conditions = self.bind_conjuncts(&operands[2..])?;
        let exists_with = |more: Option<Condition>| {
            let all = conditions.iter().cloned().chain(more).collect_vec();
            self.exists(table, &all)
        };
        let equality = self.comparison(&operands[0], Comparison::Equal, &operands[1])?;
        let sides = equality.as_equality().expect("it was bound as one");
        let [sought_is_null, offered_is_null] = sides.map(|it| Condition::IsNull(it.clone()));
        let is_in_doubt = Condition::Any(vec![
            exists_with(Some(offered_is_null)),
            Condition::All(vec![sought_is_null, exists_with(None)]),
        ]);
        let unknown = Condition::All(vec![Condition::Constant(None), is_in_doubt]);
        Ok(Condition::Any(vec![exists_with(Some(equality)), unknown]))
    }
}
