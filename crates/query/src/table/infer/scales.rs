//! A column in several sizes of one unit, such as `900 MB` beside `1.5 GB`, or `350M` beside `7B`.
//!
//! A suffix means nothing alone: `B` is bytes or billions, and `m` metres, minutes or millions. So
//! the column's scale is the one that has most of its suffixes.

use itertools::Itertools;

use super::notes::{Guess, example};
use crate::table::cell::{Amount, Clock, Decimal, Unit};

struct Scale {
    /// What the amounts become.
    base: Base,
    /// Each with the base units in it. Letter case counts.
    suffixes: &'static [(&'static str, Size)],
}

#[derive(Clone, Copy, PartialEq)]
enum Base {
    /// Plain numbers, or a currency.
    Ones,
    /// The sizes are in seconds.
    Minutes,
    Named(&'static str),
}

#[derive(Clone, Copy, PartialEq)]
enum Size {
    PowerOfTen(i32),
    PowerOfTwo(i32),
}

use Size::{PowerOfTen as Ten, PowerOfTwo as Two};

/// As `du -h` writes them.
const LISTED_BYTES: Base = Base::Named("B");

/// Of two that fit equally well, the later wins.
#[rustfmt::skip]
const SCALES: &[Scale] = &[
    Scale { base: Base::Ones, suffixes: &[
        ("", Ten(0)), ("k", Ten(3)), ("K", Ten(3)), ("thousand", Ten(3)), ("m", Ten(6)), ("M", Ten(6)),
        ("mn", Ten(6)), ("million", Ten(6)), ("b", Ten(9)), ("B", Ten(9)), ("bn", Ten(9)), ("G", Ten(9)),
        ("billion", Ten(9)), ("T", Ten(12)), ("tn", Ten(12)), ("trillion", Ten(12)),
    ] },
    Scale { base: Base::Named("bytes"), suffixes: &[
        ("B", Ten(0)), ("bytes", Ten(0)), ("kB", Ten(3)), ("KB", Ten(3)), ("kb", Ten(3)), ("MB", Ten(6)),
        ("mb", Ten(6)), ("GB", Ten(9)), ("gb", Ten(9)), ("TB", Ten(12)), ("tb", Ten(12)), ("PB", Ten(15)),
        ("KiB", Two(10)), ("MiB", Two(20)), ("GiB", Two(30)), ("TiB", Two(40)),
    ] },
    Scale { base: LISTED_BYTES, suffixes: &[("B", Ten(0)), ("K", Two(10)), ("M", Two(20)), ("G", Two(30)), ("T", Two(40))] },
    Scale { base: Base::Minutes, suffixes: &[
        ("ns", Ten(-9)), ("µs", Ten(-6)), ("μs", Ten(-6)), ("us", Ten(-6)), ("ms", Ten(-3)), ("msec", Ten(-3)),
    ] },
    Scale { base: Base::Named("g"), suffixes: &[("mg", Ten(-3)), ("g", Ten(0)), ("kg", Ten(3)), ("Kg", Ten(3)), ("t", Ten(6))] },
    Scale { base: Base::Named("m"), suffixes: &[("nm", Ten(-9)), ("µm", Ten(-6)), ("mm", Ten(-3)), ("cm", Ten(-2)), ("m", Ten(0)), ("km", Ten(3))] },
    Scale { base: Base::Named("l"), suffixes: &[("ml", Ten(-3)), ("mL", Ten(-3)), ("cl", Ten(-2)), ("l", Ten(0)), ("L", Ten(0))] },
    Scale { base: Base::Named("Hz"), suffixes: &[("Hz", Ten(0)), ("kHz", Ten(3)), ("MHz", Ten(6)), ("GHz", Ten(9))] },
    Scale { base: Base::Named("W"), suffixes: &[("mW", Ten(-3)), ("W", Ten(0)), ("kW", Ten(3)), ("MW", Ten(6)), ("GW", Ten(9))] },
    Scale { base: Base::Named("Wh"), suffixes: &[("Wh", Ten(0)), ("kWh", Ten(3)), ("MWh", Ten(6)), ("GWh", Ten(9))] },
    Scale { base: Base::Named("bit/s"), suffixes: &[("bps", Ten(0)), ("kbps", Ten(3)), ("Kbps", Ten(3)), ("Mbps", Ten(6)), ("Gbps", Ten(9))] },
];

/// A word, cut before its last letters.
struct Suffixed<'a> {
    position: usize,
    word: &'a str,
    /// With its currency, if it has one.
    number: Amount<'a>,
    suffix: &'a str,
}

/// Converts the `amounts`, one for each of `words`, if they are in several sizes of one unit. Those
/// in other units stay as they are.
pub fn convert_to_one_size<'a>(
    words: &'a [String],
    amounts: &mut [Option<Amount<'a>>],
    decimal: Decimal,
) -> Option<Guess> {
    if !amounts.iter().flatten().any(|it| it.unit.is_unknown()) {
        return None;
    }
    let suffixed = (words.iter().enumerate())
        .filter(|(position, _)| amounts[*position].is_some())
        .filter_map(|(position, word)| Suffixed::of(position, word, decimal))
        .collect_vec();
    let durations = (amounts.iter().flatten())
        .filter(|it| it.unit == Unit::Minutes)
        .count();
    let fitting = |scale: &&Scale| {
        let own = suffixed.iter().filter(|it| scale.size_of(it).is_some());
        own.count()
            + if scale.base == Base::Minutes {
                durations
            } else {
                0
            }
    };
    let scale = (SCALES.iter())
        .filter(|scale| scale.is_in_use(&suffixed, amounts, durations))
        .max_by_key(fitting)?;

    let mut guess = None;
    for item in &suffixed {
        let Some(size) = scale.size_of(item) else {
            continue;
        };
        let amount = scale.amount(item.number, size);
        amounts[item.position] = Some(amount);
        if size != Ten(0) {
            guess.get_or_insert_with(|| Guess::UnitsConverted {
                example: example(item.word),
                value: amount.value,
                unit: match scale.base {
                    Base::Ones => "",
                    Base::Minutes => "minutes",
                    Base::Named(name) => name,
                }
                .to_owned(),
            });
        }
    }
    guess
}

/// One amount in the `unit` of a column, if it is in any size of that: `200MB` in `bytes`, or in `GB`.
pub fn amount_in(word: &str, unit: Option<&str>) -> Option<f64> {
    let item = Suffixed::of(0, word, Decimal::Point)?;
    SCALES.iter().find_map(|scale| {
        let in_base = |item: &Suffixed| Some(scale.amount(item.number, scale.size_of(item)?).value);
        let bases_per_unit = match (scale.base, unit) {
            (Base::Ones, None) | (Base::Minutes, Some("minutes")) => 1.0,
            (Base::Named(name), Some(unit)) if name == unit => 1.0,
            (_, Some(unit)) => in_base(&Suffixed::of(0, &format!("1{unit}"), Decimal::Point)?)?,
            (_, None) => return None,
        };
        Some(in_base(&item)? / bases_per_unit)
    })
}

impl<'a> Suffixed<'a> {
    fn of(position: usize, word: &'a str, decimal: Decimal) -> Option<Self> {
        let before = word.trim_end_matches(char::is_alphabetic);
        let number = Amount::parse(before.trim_end(), decimal, Clock::Hours)?;
        matches!(number.unit, Unit::None | Unit::Currency(_)).then(|| Self {
            position,
            word,
            number,
            suffix: &word[before.len()..],
        })
    }

    /// Among plain numbers, `12B` may be a flat, and `300 K` a temperature.
    fn is_clearly_a_multiple(&self) -> bool {
        let is_joined = !self.word.contains(' ');
        self.suffix.len() > 1
            || self.number.unit != Unit::None
            || (is_joined
                && (self.number.integer.is_none() || ["k", "K", "M"].contains(&self.suffix)))
    }
}

impl Scale {
    fn size_of(&self, item: &Suffixed) -> Option<Size> {
        let found = self.suffixes.iter().find(|(it, _)| *it == item.suffix);
        let fits = self.base == Base::Ones || item.number.unit == Unit::None;
        found.filter(|_| fits).map(|(_, size)| *size)
    }

    /// Whether the words have two of its sizes, one of which would not be read without it.
    fn is_in_use(&self, all: &[Suffixed], amounts: &[Option<Amount>], durations: usize) -> bool {
        let own = || all.iter().filter(|it| self.size_of(it).is_some());
        let marked = || own().filter(|it| !it.suffix.is_empty());
        let is_unknown =
            |it: &Suffixed| amounts[it.position].is_some_and(|it| it.unit.is_unknown());
        // Zero is the same in every size.
        let has_bare = own().any(|it| it.suffix.is_empty() && it.number.value != 0.0);
        // No one writes billions as both.
        let has = |suffix| marked().any(|it| it.suffix == suffix);
        (self.base != LISTED_BYTES || has("B") && has("G"))
            && marked().any(is_unknown)
            && (!marked().map(|it| it.suffix).all_equal()
                || (self.base == Base::Minutes && durations > 0)
                || (has_bare && marked().any(Suffixed::is_clearly_a_multiple)))
    }

    fn amount<'a>(&self, number: Amount<'a>, size: Size) -> Amount<'a> {
        let scaled = match size {
            // By way of its digits, so that 1.1k is just 1,100.
            Ten(power) => format!("{}e{power}", number.value)
                .parse()
                .unwrap_or(number.value),
            Two(power) => number.value * 2f64.powi(power),
        };
        match self.base {
            Base::Ones if size == Ten(0) => number,
            Base::Ones => Amount::of_float(scaled, number.unit),
            Base::Minutes => Amount::of_float(scaled / 60.0, Unit::Minutes),
            Base::Named(name) => Amount::of_float(scaled, Unit::Other(name)),
        }
    }
}
