//! Numbers for people, and users' text made safe for each place that we write it to.

use std::fmt::Display;
use std::io::{self, Write};

use itertools::Itertools;

/// A line on standard error. Unlike `eprintln!`, it does not panic when that is closed.
pub fn say(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// On one line, and without control characters, which would steer a terminal and are not allowed
/// in XML. Overrides of the writing direction go too: they would turn the rest of a line round.
pub fn printable(text: &str) -> String {
    text.chars().map(printable_char).collect()
}

fn printable_char(c: char) -> char {
    match c {
        '\n' | '\r' | '\t' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => '\u{fffd}',
        c if c.is_control() => '\u{fffd}',
        c => c,
    }
}

/// [`printable`], and cut to `max_chars` characters, of which the last is then `…`.
pub fn shortened(text: &str, max_chars: usize) -> String {
    let fits = text.chars().nth(max_chars).is_none();
    if fits {
        return printable(text);
    }
    let start = text.chars().take(max_chars.saturating_sub(1));
    start.map(printable_char).chain(['…']).collect()
}

/// [`printable`], and escaped for an element or an attribute of HTML or SVG.
pub fn html(text: &str) -> String {
    let mut escaped = String::new();
    for c in printable(text).chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            c => escaped.push(c),
        }
    }
    escaped
}

/// [`printable`], and escaped for Markdown.
pub fn markdown(text: &str) -> String {
    let mut escaped = String::new();
    for c in printable(text).chars() {
        if "\\`*_[]<>|#&~$".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// A leading quote keeps a spreadsheet from running the cell as a formula.
pub fn spreadsheet(text: &str) -> String {
    if may_run_as_formula(text) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}

fn may_run_as_formula(text: &str) -> bool {
    let cell = text.trim_start();
    let belongs_in_amount = |c: char| c.is_ascii_digit() || ".,% \u{a0}\u{202f}$€£¥₹".contains(c);
    let is_signed_text = cell.starts_with(['+', '-', '＋', '－'])
        && !cell.chars().skip(1).all(belongs_in_amount)
        && cell.parse::<f64>().is_err();
    is_signed_text || cell.starts_with(['=', '@', '＝', '＠']) || text.starts_with(['\t', '\r'])
}

/// `1234567.5` as `1,234,567.5`, with every digit that it has.
pub fn grouped(number: impl ToString) -> String {
    let mut text = number.to_string();
    let start = usize::from(text.starts_with('-'));
    let whole_digits = text[start..].bytes().take_while(u8::is_ascii_digit).count();
    let mut end = start + whole_digits;
    while end > start + 3 {
        end -= 3;
        text.insert(end, ',');
    }
    text
}

/// Rounded to `digits` significant digits, but never inside the whole part.
pub fn rounded(number: f64, digits: i32) -> String {
    if number == 0.0 || !number.is_finite() {
        // Adding 0 turns -0 into 0.
        return (number + 0.0).to_string();
    }
    let exponent = number.abs().log10().floor() as i32;
    if !(-6..15).contains(&exponent) {
        return format!("{number:.*e}", digits as usize - 1);
    }
    let places = (digits - 1 - exponent).max(0) as usize;
    let text = format!("{number:.places$}");
    if text.contains('.') {
        grouped(text.trim_end_matches('0').trim_end_matches('.'))
    } else {
        grouped(text)
    }
}

/// `1 row`, `2,000 rows`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), plural_ending(count))
}

fn plural_ending(count: usize) -> &'static str {
    if count == 1 { "" } else { "s" }
}

/// A message lists this many rows or lines.
pub const MAX_LISTED_ROWS: usize = 5;

/// `row 4`, or `rows 4, 9, 12, …`, from positions that count from 0.
pub fn first_rows(rows: &[usize]) -> String {
    first_numbers("row", rows.iter().map(|row| row + 1), rows.len())
}

/// `line 4`, or `lines 4, 9, 12, …`. There are `count` in all, and `numbers` may stop earlier.
pub(crate) fn first_numbers(
    noun: &str,
    numbers: impl Iterator<Item = usize>,
    count: usize,
) -> String {
    let listed = numbers.take(MAX_LISTED_ROWS).join(", ");
    let more = if count > MAX_LISTED_ROWS { ", …" } else { "" };
    format!("{noun}{} {listed}{more}", plural_ending(count))
}

/// The end of a message about an unknown name: the nearest known one, and then all of them.
pub fn choices<S: AsRef<str>>(unknown: &str, known: impl IntoIterator<Item = S>) -> String {
    const MAX_LISTED: usize = 40;
    let known: Vec<String> = known
        .into_iter()
        .map(|name| printable(name.as_ref()))
        .collect();
    let listed = known.iter().take(MAX_LISTED).join(", ");
    let more = if known.len() > MAX_LISTED {
        ", …"
    } else {
        ""
    };
    match nearest(unknown, &known) {
        Some(name) => format!("Did you mean `{name}`? Choose from: {listed}{more}"),
        None => format!("Choose from: {listed}{more}"),
    }
}

/// The first of the names that are most like `unknown`, if it could be what was meant.
fn nearest<'a>(unknown: &str, known: &'a [String]) -> Option<&'a String> {
    const MIN_LIKENESS: f64 = 0.4;
    let unknown = unknown.to_lowercase();
    let likeness =
        |name: &str| strsim::normalized_damerau_levenshtein(&unknown, &name.to_lowercase());
    known
        .iter()
        .rev()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
        .filter(|name| likeness(name) >= MIN_LIKENESS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well() {
        assert_eq!(
            [1234567.8, -0.012345, 100.0, -0.0, 9.996, 1e-9].map(|n| rounded(n, 3)),
            ["1,234,568", "-0.0123", "100", "0", "10", "1.00e-9"]
        );
        assert_eq!(grouped(-123456.125), "-123,456.125");
    }

    #[test]
    fn the_nearest_choice_is_suggested_if_it_is_near() {
        assert_eq!(
            choices("Prize", ["day", "price"]),
            "Did you mean `price`? Choose from: day, price"
        );
        assert_eq!(choices("x", ["day", "price"]), "Choose from: day, price");
    }

    #[test]
    fn text_stays_text() {
        assert_eq!(
            ["=1+1", "-5.5", "-1+cmd", "@x", "a=b"].map(spreadsheet),
            ["'=1+1", "-5.5", "'-1+cmd", "'@x", "a=b"]
        );
        assert_eq!(
            [" =1", "＝1", "-$5.00", "-1e5"].map(spreadsheet),
            ["' =1", "'＝1", "-$5.00", "-1e5"]
        );
        assert_eq!(html("<b>\u{1b}&'"), "&lt;b&gt;\u{fffd}&amp;&#39;");
        assert_eq!(
            [4, 3].map(|length| shortened("a\u{202e}\nb", length)),
            ["a\u{fffd} b", "a\u{fffd}…"]
        );
        assert_eq!(markdown("a|[b]"), "a\\|\\[b\\]");
    }
}
