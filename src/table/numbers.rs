//! One cell as a number, in the ways that people write them.

/// The mark between the whole part and the fraction. The other one may group thousands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Decimal {
    #[default]
    Point,
    Comma,
}

/// Whether a cell among numbers or dates means that there is no value.
pub fn is_missing(cell: &str) -> bool {
    ["", "NA", "N/A", "#N/A", "NaN", "NaT", "NULL", "None", "nil", "-", "--", "–", "—", "?", "\\N", "<NA>"]
        .iter()
        .any(|spelling| spelling.eq_ignore_ascii_case(cell))
}

/// Whether reading it as a number would lose something: leading zeros, or digits past 64 bits.
pub fn is_code(cell: &str) -> bool {
    let digits = cell.strip_prefix('-').unwrap_or(cell);
    digits.len() > 1
        && digits.bytes().all(|byte| byte.is_ascii_digit())
        && (digits.starts_with('0') || digits.parse::<i64>().is_err())
}

/// A number, or a duration in minutes.
pub fn parse(cell: &str, decimal: Decimal) -> Option<f64> {
    amount(cell, decimal).or_else(|| minutes(cell))
}

fn amount(cell: &str, decimal: Decimal) -> Option<f64> {
    let (point, thousands) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    let (whole, fraction) = cell.split_once(point).unwrap_or((cell, ""));
    if !whole.contains(thousands) {
        return cell.replace(point, ".").parse().ok().filter(|number: &f64| !number.is_nan());
    }
    let groups: Vec<&str> = whole.trim_start_matches(['-', '+']).split(thousands).collect();
    let well_grouped = (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    format!("{}.{fraction}", whole.replace(thousands, "")).parse().ok().filter(|_| well_grouped)
}

/// `02h 10m`, `45min`, `2:10` or `2:10:30`.
fn minutes(cell: &str) -> Option<f64> {
    let whole = |digits: &str| digits.parse::<u32>().ok().filter(|_| !digits.starts_with('+')).map(f64::from);
    if let Some((hours, rest)) = cell.split_once(':') {
        let sixtieths = |digits: &str| whole(digits).filter(|value| digits.len() == 2 && *value < 60.0);
        let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "00"));
        return Some(whole(hours)? * 60.0 + sixtieths(minutes)? + sixtieths(seconds)? / 60.0);
    }
    let (mut rest, mut total) = (cell, None);
    while !rest.is_empty() {
        let (digits, tail) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit())?);
        let tail = tail.trim_start();
        let (unit, tail) = tail.split_at(tail.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(tail.len()));
        rest = tail.trim_start();
        let factor = match unit.to_ascii_lowercase().as_str() {
            "d" | "day" | "days" => 1440.0,
            "h" | "hr" | "hrs" | "hour" | "hours" => 60.0,
            "m" | "min" | "mins" | "minute" | "minutes" => 1.0,
            "s" | "sec" | "secs" => 1.0 / 60.0,
            _ => return None,
        };
        total = Some(total.unwrap_or(0.0) + whole(digits)? * factor);
    }
    total
}
