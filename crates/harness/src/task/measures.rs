//! What a task reports of an answer: columns of the result table, each with a role.

use serde::Serialize;

use super::datum::Datum;

/// What `compare`, the gate and the report do with a measure.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Role {
    /// Seconds, which vary between runs. The gate ignores them, a smoke run does not judge claims
    /// on them, and the report fits their growth. Every other role is the same in each run of a
    /// seed, and the gate fails on any change.
    Time,
    /// Less is better. `compare` calls it a regression when the total grows by more than a tenth.
    Cost,
    /// How good the answer is. `compare` says how the mean has moved.
    Quality,
    /// Any other fact about the answer. `compare` lists its changes.
    Answer,
    /// A fact about the input, such as its size. It alone may have the name of a parameter, and
    /// then fills that column where the point leaves it empty.
    Input,
}

/// One column that a task adds to the result table.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Measure {
    pub name: &'static str,
    pub role: Role,
    /// Empty for a pure number, and for text.
    pub unit: &'static str,
}

impl Measure {
    /// The field `r#type` is the column `type`, as it would be the parameter `type`.
    pub const fn name_of_field(field: &'static str) -> &'static str {
        match field.as_bytes() {
            [b'r', b'#', ..] => field.split_at(2).1,
            _ => field,
        }
    }
}

/// One row of results. Declare such a struct with [`measures!`](crate::measures).
pub trait Measures {
    #[doc(hidden)]
    const DECLARED: &'static [Measure];

    /// One value for each of `DECLARED`, in its order.
    #[doc(hidden)]
    fn into_row(self) -> Vec<Datum>;
}

/// Declares a struct whose fields are the columns that a task adds to the result table.
///
/// Each field has `#[measure(ROLE)]` or `#[measure(ROLE, "unit")]`, with one of the
/// [`Role`](crate::task::Role)s. A field is an integer, an `f64`, a `bool`, text, or an `Option` of
/// one. `None`, and a number that is not finite, leave the cell empty. `list --json` shows the
/// roles and the units.
#[macro_export]
macro_rules! measures {
    (
        $(#[$attribute:meta])*
        $visibility:vis struct $name:ident {
            $(
                $(#[doc = $doc:literal])*
                #[measure($role:ident $(, $unit:literal)?)]
                $field_visibility:vis $field:ident: $type:ty
            ),* $(,)?
        }
    ) => {
        $(#[$attribute])*
        $visibility struct $name {
            $($(#[doc = $doc])* $field_visibility $field: $type,)*
        }

        impl $crate::task::Measures for $name {
            const DECLARED: &'static [$crate::task::Measure] = &[$(
                $crate::task::Measure {
                    name: $crate::task::Measure::name_of_field(stringify!($field)),
                    role: $crate::task::Role::$role,
                    unit: concat!($($unit)?),
                },
            )*];

            fn into_row(self) -> Vec<$crate::task::Datum> {
                vec![$(self.$field.into()),*]
            }
        }
    };
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_keyword_can_name_a_column() {
        measures! {
            struct Row { #[measure(Answer)] r#type: String, #[measure(Cost, "bytes")] read: u64 }
        }
        let declared = Row::DECLARED.iter().map(|it| (it.name, it.unit));
        assert!(declared.eq([("type", ""), ("read", "bytes")]));
        let row = Row {
            r#type: "a".into(),
            read: 2,
        };
        assert_eq!(row.into_row(), [Datum::from("a"), Datum::from(2_u64)]);
    }
}
