//! One group's skyline, narrowed down step by step.

use itertools::Itertools;
use skywander_core::skyline::{
    Leeway, Rows, Takeover, Weighting, dominating_scores, first_layers, representatives, shortlist,
};

use super::{Steps, Study};

pub struct Front {
    pub study: Study,
    /// The rows of the layers that were asked for, in the table's order.
    pub placings: Vec<Placing>,
    /// The rows that are left after all steps, as places in `placings`. They go by score, or else
    /// by pick, or else by layer.
    pub chosen: Vec<usize>,
    /// By goal: how far its weight may move before the first chosen row has to yield to another.
    /// Its takeovers name rows of the table.
    pub leeway: Option<Vec<Leeway>>,
}

/// What the steps say of one row.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Placing {
    pub row: usize,
    /// From 1.
    pub layer: u32,
    /// Whether it meets the question's `show`.
    pub is_shown: bool,
    /// Whether it is shown, and tolerances leave it.
    pub is_kept: bool,
    pub pick: Option<Picked>,
    /// By the weights.
    pub score: Option<f64>,
    /// How many rows it dominates, if that was asked for and it is listed.
    pub dominated: Option<usize>,
    /// In the study's rows.
    pub(super) index: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Picked {
    /// From 1.
    pub number: usize,
    /// How many rows it dominates that no earlier pick does.
    pub gain: usize,
}

/// What a shortlist dominates.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Cover {
    pub covered_rows: usize,
    /// The rows outside the skyline, which are all that could be covered.
    pub dominated_rows: usize,
}

impl Cover {
    /// 1 if there is nothing to cover.
    pub fn share(self) -> f64 {
        match self.dominated_rows {
            0 => 1.0,
            all => self.covered_rows as f64 / all as f64,
        }
    }
}

impl Front {
    pub(super) fn of(study: Study, steps: &Steps) -> Self {
        let mut front = Self {
            placings: placings(&study, steps.layers),
            study,
            chosen: Vec::new(),
            leeway: None,
        };
        let shown = front.placings.iter().positions(|it| it.is_shown);
        let by_layer = shown.sorted_by_key(|&place| front.placings[place].layer);
        front.chosen = by_layer.collect();
        if let Some(tolerances) = &steps.tolerances {
            front.thin_out(tolerances);
        }
        for &place in &front.chosen {
            front.placings[place].is_kept = true;
        }
        if let Some(count) = steps.pick {
            front.pick(count);
        }
        if let Some(weights) = &steps.weights {
            front.weigh(weights);
        }
        if steps.counts_dominated {
            front.count_dominated(steps.all_rows);
        }
        front
    }

    /// `None` if the row lies in a deeper layer than was asked for, or is not of this group.
    pub fn placing(&self, row: usize) -> Option<&Placing> {
        let place = self.placings.binary_search_by_key(&row, |it| it.row).ok()?;
        Some(&self.placings[place])
    }

    pub fn chosen(&self) -> impl ExactSizeIterator<Item = &Placing> {
        self.chosen.iter().map(|&place| &self.placings[place])
    }

    /// How many other chosen rows have the score of the first.
    pub fn level_with_winner(&self) -> usize {
        let scores = self.chosen().filter_map(|it| it.score);
        let mut runs = scores.dedup_with_count();
        runs.next().map_or(0, |(count, _)| count - 1)
    }

    /// Of the picks, if there are any.
    pub fn cover(&self) -> Cover {
        Cover {
            covered_rows: self
                .chosen()
                .filter_map(|it| it.pick)
                .map(|it| it.gain)
                .sum(),
            dominated_rows: self.study.rows.len() - self.study.skyline.len(),
        }
    }

    /// The chosen rows of each layer, as indices of the study's rows. They must be in layer order.
    fn chosen_by_layer(&self) -> Vec<Vec<usize>> {
        let layers = self.chosen().chunk_by(|it| it.layer);
        let indices = |(_, layer)| Iterator::map(layer, |it: &Placing| it.index).collect();
        layers.into_iter().map(indices).collect()
    }

    fn place_of(&self, index: usize) -> usize {
        self.placings.partition_point(|it| it.index < index)
    }

    /// Each layer is thinned on its own, so that the runners-up are not all lost to the skyline.
    fn thin_out(&mut self, tolerances: &[f64]) {
        let mut kept = Vec::new();
        for layer in self.chosen_by_layer() {
            let values = self.study.with_true_infinities(&layer);
            let left = representatives(Rows::trusted(&values, tolerances.len()), tolerances);
            kept.extend(left.into_iter().map(|it| self.place_of(layer[it])));
        }
        self.chosen = kept;
    }

    /// Picks from the skyline, and from each further layer only if the list is still short.
    fn pick(&mut self, count: usize) {
        let points = self.study.points();
        let mut picks: Vec<usize> = Vec::new();
        for layer in self.chosen_by_layer() {
            if picks.len() == count {
                break;
            }
            let earlier = picks
                .iter()
                .map(|&it| self.placings[it].index)
                .collect_vec();
            for pick in shortlist(points, &earlier, &layer, count - picks.len()) {
                let place = self.place_of(pick.index);
                picks.push(place);
                self.placings[place].pick = Some(Picked {
                    number: picks.len(),
                    gain: pick.gain,
                });
            }
        }
        self.chosen = picks;
    }

    fn weigh(&mut self, weights: &[f64]) {
        let weighting = Weighting::new(self.study.points(), &self.study.members, weights);
        for placing in &mut self.placings {
            placing.score = Some(weighting.score(placing.index));
        }
        self.chosen.sort_by(|&a, &b| {
            let [a, b] = [a, b].map(|place| &self.placings[place]);
            let by_score = b.score.unwrap_or(0.0).total_cmp(&a.score.unwrap_or(0.0));
            by_score.then((a.layer, a.row).cmp(&(b.layer, b.row)))
        });
        let contenders = self.chosen().map(|it| it.index).collect_vec();
        let by_row = |takeover: Takeover| Takeover {
            index: self.study.rows[takeover.index],
            ..takeover
        };
        let of_rows = |leeway: Leeway| Leeway {
            below: leeway.below.map(by_row),
            above: leeway.above.map(by_row),
        };
        let leeway = contenders
            .first()
            .map(|&it| weighting.leeway(it, &contenders));
        self.leeway = leeway.map(|all| all.into_iter().map(of_rows).collect());
    }

    fn count_dominated(&mut self, for_all: bool) {
        let places = match for_all {
            true => (0..self.placings.len()).collect(),
            false => self.chosen.clone(),
        };
        let indices = places.iter().map(|&it| self.placings[it].index);
        let counts = dominating_scores(self.study.points(), &indices.collect_vec());
        for (place, count) in places.into_iter().zip(counts) {
            self.placings[place].dominated = Some(count);
        }
    }
}

fn placings(study: &Study, layers: u32) -> Vec<Placing> {
    let placing = |(index, layer): (usize, u32)| Placing {
        row: study.rows[index],
        layer,
        is_shown: study.entrants.is_shown(study.rows[index]),
        is_kept: false,
        pick: None,
        score: None,
        dominated: None,
        index,
    };
    if layers == 1 {
        return study.members.iter().map(|&it| placing((it, 1))).collect();
    }
    let all = first_layers(study.points(), layers).into_iter().enumerate();
    let asked_for = all.filter(|&(_, layer)| layer <= layers);
    asked_for.map(placing).collect()
}
