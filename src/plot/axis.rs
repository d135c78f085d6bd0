//! An axis of numbers, linear or logarithmic, or of categories, with ticks at round values.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;

use crate::harness::definition::Scale;
use skywander_query::text::rounded;

#[derive(Debug, Clone)]
pub struct Axis {
    scale: Scale,
    pub low: f64,
    pub high: f64,
    ticks: Vec<f64>,
}

impl Axis {
    /// Covers the `values` that the scale can show, with a margin.
    pub fn covering(values: impl IntoIterator<Item = f64>, scale: Scale) -> Self {
        let mut axis = Self {
            scale,
            low: 0.0,
            high: 1.0,
            ticks: Vec::new(),
        };
        let places = values
            .into_iter()
            .filter(|value| axis.shows(*value))
            .map(|value| axis.stretched(value));
        let (low, high) = places
            .fold(None, |span, place| {
                span.map(|(low, high)| (place.min(low), place.max(high)))
                    .or(Some((place, place)))
            })
            .unwrap_or((0.0, 1.0));
        let margin = match scale {
            Scale::Linear if high - low <= 1e-9 * high.abs() => {
                if high == 0.0 {
                    1.0
                } else {
                    0.1 * high.abs()
                }
            }
            Scale::Linear => 0.05 * (high - low),
            // Any 0.75 of a decade holds two ticks.
            Scale::Log => (0.05 * (high - low)).max((0.75 - (high - low)) / 2.0),
        };
        (axis.low, axis.high) = (
            axis.unstretched(low - margin),
            axis.unstretched(high + margin),
        );
        axis.with_ticks()
    }

    /// Places 0, 1, 2 and so on. Their labels are drawn apart, because they wrap.
    pub fn categories(count: usize) -> Self {
        Self {
            scale: Scale::Linear,
            low: -0.5,
            high: count.max(1) as f64 - 0.5,
            ticks: Vec::new(),
        }
    }

    /// Makes room above, as a share of the axis's length.
    pub fn with_headroom(self, share: f64) -> Self {
        Self {
            high: self.at(1.0 + share),
            ..self
        }
        .with_ticks()
    }

    /// Makes room under the least value for a bar to stand on.
    pub fn grounded(self) -> Self {
        let low = match self.scale {
            Scale::Linear => self.low.min(0.0),
            Scale::Log => self.at(-0.1),
        };
        Self { low, ..self }.with_ticks()
    }

    /// Puts the ticks at `values` if they are few and far enough apart to be read.
    pub fn ticked_at(self, values: &[f64]) -> Self {
        let apart = values
            .windows(2)
            .all(|pair| self.share(pair[1]) - self.share(pair[0]) > 0.11);
        let round = values.iter().all(|value| {
            self.shows(*value)
                && rounded(*value, 3) == rounded(*value, 9)
                && label(*value).chars().count() <= 5
        });
        if apart && round && !values.is_empty() {
            Self {
                ticks: values.to_vec(),
                ..self
            }
        } else {
            self
        }
    }

    pub fn shows(&self, value: f64) -> bool {
        value.is_finite() && (self.scale == Scale::Linear || value > 0.0)
    }

    /// The value at a share of the axis's length.
    pub fn at(&self, share: f64) -> f64 {
        let (low, high) = (self.stretched(self.low), self.stretched(self.high));
        self.unstretched(low + share * (high - low))
    }

    pub fn labels(&self) -> impl Iterator<Item = String> {
        self.ticks.iter().map(|tick| self.format_ext(tick))
    }

    fn share(&self, value: f64) -> f64 {
        let low = self.stretched(self.low);
        if self.shows(value) {
            ((self.stretched(value) - low) / (self.stretched(self.high) - low)).clamp(0.0, 1.0)
        } else {
            0.0
        }
    }

    fn stretched(&self, value: f64) -> f64 {
        if self.scale == Scale::Log {
            value.log10()
        } else {
            value
        }
    }

    fn unstretched(&self, place: f64) -> f64 {
        if self.scale == Scale::Log {
            10f64.powf(place)
        } else {
            place
        }
    }

    fn with_ticks(self) -> Self {
        let ticks = match self.scale {
            Scale::Linear => RangedCoordf64::from(self.low..self.high).key_points(7usize),
            Scale::Log => {
                let (low, high) = (self.low.log10(), self.high.log10());
                let steps: &[f64] = if high - low < 2.2 {
                    &[1.0, 2.0, 5.0]
                } else {
                    &[1.0]
                };
                let decades =
                    (low.floor() as i32..=high as i32).step_by((high - low) as usize / 9 + 1);
                let ticks = decades
                    .flat_map(|decade| steps.iter().map(move |step| step * 10f64.powi(decade)));
                ticks
                    .filter(|tick| (self.low..=self.high).contains(tick))
                    .collect()
            }
        };
        Self { ticks, ..self }
    }
}

/// `0.001`, `250`, `20K`, `1.5M`.
fn label(value: f64) -> String {
    let units = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "K")];
    let short = |&(size, _): &(f64, &str)| {
        (size..size * 1e3).contains(&value.abs())
            && rounded(value / size, 3) == rounded(value / size, 12)
    };
    units.into_iter().find(short).map_or_else(
        || rounded(value, 12),
        |(size, unit)| rounded(value / size, 3) + unit,
    )
}

/// `10⁻³`.
fn power_of_ten(exponent: i32) -> String {
    let raised = |c: char| {
        c.to_digit(10)
            .and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize))
            .unwrap_or('⁻')
    };
    format!(
        "10{}",
        exponent.to_string().chars().map(raised).collect::<String>()
    )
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
            self.ticks.clone()
        }
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        let is_power = |tick: &f64| (tick.log10() - tick.log10().round()).abs() < 1e-9;
        if self.scale == Scale::Log && self.low < 1e-3 && self.ticks.iter().all(is_power) {
            return power_of_ten(value.log10().round() as i32);
        }
        // Stepping through the ticks can leave a speck where 0 is meant.
        label(
            if self.scale == Scale::Linear && value.abs() < 1e-9 * (self.high - self.low) {
                0.0
            } else {
                *value
            },
        )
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
            ["100", "200", "500", "1K", "2K", "5K"]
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
    fn no_value_and_one_value_still_give_an_axis() {
        for (values, scale) in itertools::iproduct!(
            [&[][..], &[0.0], &[7.0], &[f64::NAN]],
            [Scale::Linear, Scale::Log]
        ) {
            assert!(labels(values, scale).len() >= 2, "{values:?} {scale:?}");
        }
    }
}
