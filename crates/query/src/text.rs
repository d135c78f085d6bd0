//! Numbers for people, and users' text made safe for each place that we write it to.

/// A line on standard error. Unlike `eprintln!`, it does not panic when that is closed.
pub fn say(line: impl std::fmt::Display) {
    let _ = std::io::Write::write_all(&mut std::io::stderr(), format!("{line}\n").as_bytes());
}

/// Control characters would steer a terminal, and are not allowed in XML. Overrides of the writing direction would
/// turn the rest of a line round.
pub fn printable(text: &str) -> String {
    text.chars().map(harmless).collect()
}

fn harmless(c: char) -> char {
    match c {
        '\n' | '\r' | '\t' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => '\u{fffd}',
        c if c.is_control() => '\u{fffd}',
        c => c,
    }
}

/// At most `most` characters, printable.
pub fn shortened(text: &str, most: usize) -> String {
    match text.chars().nth(most) {
        None => printable(text),
        Some(_) => text
            .chars()
            .take(most.saturating_sub(1))
            .map(harmless)
            .chain(['…'])
            .collect(),
    }
}

pub fn html(text: &str) -> String {
    let entities = [
        ('&', "&amp;"),
        ('<', "&lt;"),
        ('>', "&gt;"),
        ('"', "&quot;"),
        ('\'', "&#39;"),
    ];
    entities.iter().fold(printable(text), |text, (c, entity)| {
        text.replace(*c, entity)
    })
}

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
    let cell = text.trim_start();
    let is_amount = cell
        .chars()
        .skip(1)
        .all(|c| c.is_ascii_digit() || ".,% \u{a0}\u{202f}$€£¥₹".contains(c));
    let is_signed =
        cell.starts_with(['+', '-', '＋', '－']) && !is_amount && cell.parse::<f64>().is_err();
    let formula =
        is_signed || cell.starts_with(['=', '@', '＝', '＠']) || text.starts_with(['\t', '\r']);
    if formula {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}

/// `1234567.5` as `1,234,567.5`, with every digit that it has.
pub fn grouped(number: impl ToString) -> String {
    let mut text = number.to_string();
    let start = usize::from(text.starts_with('-'));
    let mut end = text[start..]
        .find(|c: char| !c.is_ascii_digit())
        .map_or(text.len(), |at| at + start);
    while end > start + 3 {
        end -= 3;
        text.insert(end, ',');
    }
    text
}

/// Rounded to `digits` significant digits, but never inside the whole part.
pub fn rounded(number: f64, digits: i32) -> String {
    if number == 0.0 || !number.is_finite() {
        return (number + 0.0).to_string();
    }
    let magnitude = number.abs().log10().floor() as i32;
    if !(-6..15).contains(&magnitude) {
        return format!("{number:.*e}", digits as usize - 1);
    }
    let text = format!("{number:.*}", (digits - 1 - magnitude).max(0) as usize);
    grouped(if text.contains('.') {
        text.trim_end_matches('0').trim_end_matches('.')
    } else {
        &text
    })
}

/// `1 row`, `2,000 rows`.
pub fn counted(count: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        grouped(count),
        if count == 1 { "" } else { "s" }
    )
}

/// `row 4`, or `rows 4, 9, 12, …`, from positions that count from 0.
pub fn first_rows(rows: &[usize]) -> String {
    const SHOWN: usize = 5;
    let numbers: Vec<String> = rows
        .iter()
        .take(SHOWN)
        .map(|row| (row + 1).to_string())
        .collect();
    format!(
        "row{} {}{}",
        if rows.len() == 1 { "" } else { "s" },
        numbers.join(", "),
        if rows.len() > SHOWN { ", …" } else { "" }
    )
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
            [4, 3].map(|most| shortened("a\u{202e}\nb", most)),
            ["a\u{fffd} b", "a\u{fffd}…"]
        );
        assert_eq!(markdown("a|[b]"), "a\\|\\[b\\]");
    }
}
