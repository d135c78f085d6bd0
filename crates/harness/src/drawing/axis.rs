//! An axis of numbers, linear or logarithmic, or of categories, with ticks at round values.

use std::ops::Range;

use itertools::Itertools;
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;
use skywander_query::text::rounded;

use super::panel::Scale;

/// Any stretch of this many decades holds two ticks.
const MIN_DECADES: f64 = 0.75;
/// Up to this many decades, there are also ticks at 2 and 5 times each power of ten.
const MAX_DECADES_WITH_MINOR_TICKS: f64 = 2.2;

/// Larger values are drawn at the end, so that an axis's length stays finite.
const MAX_VALUE: f64 = f64::MAX / 4.0;
const SPANS_WITH_ROUND_TICKS: Range<f64> = 1e-280..1e280;

/// The share of an axis that a place apart takes, and how far from the end its value lies.
const PLACE_APART: f64 = 0.14;
const FROM_END: f64 = 0.04;

/// `low` is below `high`, and above 0 on a log scale.
#[derive(Debug, Clone)]
pub struct Axis {
    scale: Scale,
    pub low: f64,
    pub high: f64,
    ticks: Vec<f64>,
    /// By tick, if they are not shown as numbers.
    names: Vec<String>,
    /// Whether 0 has a place apart before a log scale.
    has_zero: bool,
    /// Whether infinity has one after the scale.
    has_infinity: bool,
}

impl Scale {
    pub(crate) fn shows(self, value: f64) -> bool {
        value.is_finite() && (self == Self::Linear || value > 0.0)
    }

    /// A value's coordinate, in which equal steps are equally long on the page.
    fn coordinate(self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Log => value.log10(),
        }
    }

    fn value_at(self, coordinate: f64) -> f64 {
        match self {
            Self::Linear => coordinate,
            Self::Log => 10f64.powf(coordinate),
        }
    }

    /// The room on each side of the coordinates from `low` to `high`.
    fn margin(self, low: f64, high: f64) -> f64 {
        let span = high - low;
        let is_one_value = span <= 1e-9 * high.abs();
        match self {
            Self::Log => (0.05 * span).max((MIN_DECADES - span) / 2.0),
            Self::Linear if !is_one_value => 0.05 * span,
            Self::Linear if high == 0.0 => 1.0,
            Self::Linear => 0.1 * high.abs(),
        }
    }
}

impl Axis {
    /// Covers the `values` with a margin, but for negative ones on a log scale.
    pub fn covering(values: impl IntoIterator<Item = f64>, scale: Scale) -> Self {
        let values = values.into_iter().collect_vec();
        let shown = values.iter().copied().filter(|value| scale.shows(*value));
        let coordinates = shown.map(|value| scale.coordinate(value));
        let (low, high) = coordinates.minmax().into_option().unwrap_or((0.0, 1.0));
        let margin = scale.margin(low, high);
        let apart = Self {
            scale,
            has_zero: scale == Scale::Log && values.contains(&0.0),
            has_infinity: values.contains(&f64::INFINITY),
            ..Self::categories(0)
        };
        apart.between(scale.value_at(low - margin), scale.value_at(high + margin))
    }

    /// Places 0, 1, 2 and so on. Their labels are drawn apart, because they wrap.
    pub fn categories(count: usize) -> Self {
        Self {
            scale: Scale::Linear,
            low: -0.5,
            high: count.max(1) as f64 - 0.5,
            ticks: Vec::new(),
            names: Vec::new(),
            has_zero: false,
            has_infinity: false,
        }
    }

    /// Makes room above, as a share of the axis's length.
    pub fn with_headroom(self, share: f64) -> Self {
        self.between(self.low, self.value_at_share(1.0 + share))
    }

    /// Takes in 0, for bars to stand on. The scale must be linear.
    pub(super) fn with_base(self) -> Self {
        debug_assert_eq!(self.scale, Scale::Linear);
        self.between(self.low.min(0.0), self.high.max(0.0))
    }

    /// Puts the ticks at `values` if they are few and far enough apart to be read.
    pub fn ticked_at(self, values: &[f64]) -> Self {
        let are_apart = values
            .windows(2)
            .all(|pair| self.share(pair[1]) - self.share(pair[0]) > 0.11);
        let is_round = |value: f64| {
            rounded(value, 3) == rounded(value, 9) && label(value).chars().count() <= 5
        };
        let are_round = values
            .iter()
            .all(|&value| self.scale.shows(value) && is_round(value));
        if are_apart && are_round && !values.is_empty() {
            Self {
                ticks: values.to_vec(),
                ..self
            }
        } else {
            self
        }
    }

    /// Puts the ticks at `chosen`. Where the axis has grown past those, its own ticks stay, and a
    /// tick that would crowd another goes. `min_gap` is a share of the axis's length.
    pub(super) fn with_ticks(self, chosen: &[f64], min_gap: f64) -> Self {
        let Some((first, last)) = chosen.iter().copied().minmax().into_option() else {
            return self;
        };
        let beyond = self
            .ticks
            .iter()
            .filter(|tick| !(first..=last).contains(tick));
        let mut ticks: Vec<f64> = Vec::new();
        for &tick in chosen.iter().chain(beyond) {
            let is_clear = |other: &f64| (self.share(tick) - self.share(*other)).abs() >= min_gap;
            if ticks.iter().all(is_clear) {
                ticks.push(tick);
            }
        }
        ticks.sort_by(f64::total_cmp);
        Self { ticks, ..self }
    }

    /// Puts the ticks at values that stand for something else, such as dates or categories.
    pub fn with_named_ticks(self, ticks: impl IntoIterator<Item = (f64, String)>) -> Self {
        let on_axis = |(tick, _): &(f64, String)| (self.low..=self.high).contains(tick);
        let (ticks, names) = ticks.into_iter().filter(on_axis).unzip();
        Self {
            ticks,
            names,
            ..self
        }
    }

    pub fn shows(&self, value: f64) -> bool {
        self.scale.shows(value) || self.places_apart().contains(&value)
    }

    pub fn labels(&self) -> impl Iterator<Item = String> {
        self.all_ticks().map(|tick| self.format_ext(&tick))
    }

    /// How far along the axis it breaks off, between its scale and a place apart.
    pub(super) fn breaks(&self) -> impl Iterator<Item = f64> {
        let middle = (PLACE_APART + FROM_END) / 2.0;
        self.places_apart()
            .map(move |place| if place == 0.0 { middle } else { 1.0 - middle })
    }

    fn places_apart(&self) -> impl Iterator<Item = f64> + use<> {
        let zero = self.has_zero.then_some(0.0);
        zero.into_iter()
            .chain(self.has_infinity.then_some(f64::INFINITY))
    }

    fn all_ticks(&self) -> impl Iterator<Item = f64> {
        self.ticks.iter().copied().chain(self.places_apart())
    }

    fn between(&self, low: f64, high: f64) -> Self {
        let [low, high] = [low, high].map(|end| end.clamp(-MAX_VALUE, MAX_VALUE));
        let ticks = match self.scale {
            // plotters would search for round values without end.
            Scale::Linear if !SPANS_WITH_ROUND_TICKS.contains(&(high - low)) => vec![low, high],
            Scale::Linear => RangedCoordf64::from(low..high).key_points(7usize),
            Scale::Log => log_ticks(low, high),
        };
        Self {
            low,
            high,
            ticks,
            names: Vec::new(),
            ..*self
        }
    }

    fn value_at_share(&self, share: f64) -> f64 {
        let low = self.scale.coordinate(self.low);
        let high = self.scale.coordinate(self.high);
        self.scale.value_at(low + share * (high - low))
    }

    /// How far along the axis a value is, from 0 to 1. One that cannot be shown is at the start.
    fn share(&self, value: f64) -> f64 {
        if !self.shows(value) {
            return 0.0;
        }
        if !self.scale.shows(value) {
            return if value == 0.0 {
                FROM_END
            } else {
                1.0 - FROM_END
            };
        }
        let low = self.scale.coordinate(self.low);
        let high = self.scale.coordinate(self.high);
        let [before, after] =
            [self.has_zero, self.has_infinity].map(|it| f64::from(u8::from(it)) * PLACE_APART);
        let on_scale = ((self.scale.coordinate(value) - low) / (high - low)).clamp(0.0, 1.0);
        before + on_scale * (1.0 - before - after)
    }
}

fn log_ticks(low: f64, high: f64) -> Vec<f64> {
    let decades = high.log10() - low.log10();
    let multiples: &[f64] = if decades < MAX_DECADES_WITH_MINOR_TICKS {
        &[1.0, 2.0, 5.0]
    } else {
        &[1.0]
    };
    let exponents = low.log10().floor() as i32..=high.log10() as i32;
    exponents
        .step_by(decades as usize / 9 + 1)
        .flat_map(|exponent| {
            multiples
                .iter()
                .map(move |multiple| multiple * 10f64.powi(exponent))
        })
        .filter(|tick| (low..=high).contains(tick))
        .collect()
}

/// `0.001`, `250`, `20K`, `1.5M`.
fn label(value: f64) -> String {
    for (size, suffix) in [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "K")] {
        let short = rounded(value / size, 3);
        if (size..size * 1e3).contains(&value.abs()) && short == rounded(value / size, 12) {
            return short + suffix;
        }
    }
    rounded(value, 12)
}

/// `10⁻³`.
fn power_of_ten(exponent: i32) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raised = |sign: char| {
        sign.to_digit(10)
            .map_or('⁻', |digit| DIGITS[digit as usize])
    };
    let superscript: String = exponent.to_string().chars().map(raised).collect();
    format!("10{superscript}")
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (self.share(*value) * f64::from(to - from)).round() as i32
    }

    fn key_points<H: KeyPointHint>(&self, hint: H) -> Vec<f64> {
        if hint.weight().allow_light_points() {
            Vec::new()
        } else {
            self.all_ticks().collect()
        }
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        let mut named = self.ticks.iter().zip(&self.names);
        if let Some((_, name)) = named.find(|(tick, _)| *tick == value) {
            return name.clone();
        }
        if !self.scale.shows(*value) {
            return if *value == 0.0 { "0" } else { "∞" }.to_owned();
        }
        let is_power = |tick: &f64| (tick.log10() - tick.log10().round()).abs() < 1e-9;
        if self.scale == Scale::Log && self.low < 1e-3 && self.ticks.iter().all(is_power) {
            return power_of_ten(value.log10().round() as i32);
        }
        // Stepping through the ticks can leave a speck where 0 is meant.
        let is_zero = self.scale == Scale::Linear && value.abs() < 1e-9 * (self.high - self.low);
        label(if is_zero { 0.0 } else { *value })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(values: &[f64], scale: Scale) -> Vec<String> {
        Axis::covering(values.iter().copied(), scale)
            .labels()
            .collect()
    }

    #[test]
    fn ticks_are_round_and_short() {
        assert_eq!(
            labels(&[100.0, 0.0, 5000.0], Scale::Log),
            ["100", "200", "500", "1K", "2K", "5K", "0"]
        );
        assert_eq!(
            labels(&[1e-4, 1.0], Scale::Log),
            ["10⁻⁴", "10⁻³", "10⁻²", "10⁻¹", "10⁰"]
        );
        assert_eq!(
            labels(&[0.0, 1.0], Scale::Linear),
            ["0", "0.2", "0.4", "0.6", "0.8", "1"]
        );
    }

    #[test]
    fn chosen_ticks_stand_unless_they_crowd_or_the_data_is_elsewhere() {
        let labels = |high: f64| -> Vec<String> {
            let axis = Axis::covering([0.0, high], Scale::Linear);
            axis.with_ticks(&[0.0, 15.0, 30.0], 0.07).labels().collect()
        };
        assert_eq!(labels(30.0), ["0", "15", "30"]);
        assert_eq!(
            labels(300.0),
            ["0", "30", "100", "150", "200", "250", "300"]
        );
    }

    #[test]
    fn no_value_and_one_value_still_give_an_axis() {
        for (values, scale) in itertools::iproduct!(
            [&[][..], &[0.0], &[7.0], &[f64::NAN]],
            [Scale::Linear, Scale::Log]
        ) {
            assert!(labels(values, scale).len() >= 2, "{values:?} {scale:?}");
        }
    }

    #[test]
    fn the_largest_and_the_smallest_values_still_give_an_axis() {
        for values in [
            [f64::MIN, f64::MAX],
            [f64::MAX; 2],
            [0.0, 5e-324],
            [1e279, 2e279],
        ] {
            assert!(labels(&values, Scale::Linear).len() >= 2, "{values:?}");
        }
    }
}
