//! Messages that name a setting, in the terms of whoever reads them.
//!
//! What settles an ambiguous date is a flag on the command line, a field on a page and a method in
//! Rust. So an error or a warning holds only its facts, and asks a [`Vocabulary`] what to call each
//! setting when it is put in words. `Display` uses [`Plain`].

/// Something that a user can choose. Each crate has an enum of its own settings.
pub trait Setting: Copy {
    /// Its name in Rust and in a definition, such as `date_format`.
    fn key(self) -> &'static str;
}

/// How one front writes the settings `S` in a sentence.
pub trait Vocabulary<S: Setting> {
    /// The setting alone, as in "add …".
    fn name(&self, setting: S) -> String;

    /// The setting with a value, as the user would enter it, in backticks.
    fn set_to(&self, setting: S, value: &str) -> String;

    /// The same, for a setting that gives one column a list of values.
    fn set_for_column(&self, setting: S, column: &str, values: &[&str]) -> String {
        self.set_to(setting, &format!("{column}={}", values.join(",")))
    }
}

/// An error or a warning whose advice may name the settings `S`.
pub trait Worded<S: Setting> {
    fn worded(&self, front: &dyn Vocabulary<S>) -> String;
}

/// The vocabulary of definitions: `date_format = "dmy"`.
pub struct Plain;

impl<S: Setting> Vocabulary<S> for Plain {
    fn name(&self, setting: S) -> String {
        format!("`{}`", setting.key())
    }

    fn set_to(&self, setting: S, value: &str) -> String {
        format!("`{} = {value:?}`", setting.key())
    }
}

/// Implements `Display` for [`Worded`] types, in the [`Plain`] vocabulary.
#[macro_export]
macro_rules! display_plainly {
    ($($worded:ty),+) => {$(
        impl std::fmt::Display for $worded {
            fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
                out.write_str(&$crate::wording::Worded::worded(self, &$crate::wording::Plain))
            }
        }
    )+};
}
