//! Directed graphs whose degrees follow a power law.

use std::collections::HashSet;

use rand::RngExt;
use rand::seq::SliceRandom;

use crate::Error;
use crate::rounding::rounded;
use crate::stream::{Purpose, stream};

/// A directed graph without loops or double edges, after Chung and Lu, "Connected Components in
/// Random Graphs with Given Expected Degree Sequences".
///
/// Both ends of each edge are drawn on their own. The node of rank r is drawn in proportion to
/// r^(−1 / (exponent − 1)), so the share of nodes with the degree d falls as d^(−exponent).
#[derive(Debug, Clone)]
pub struct Graph {
    nodes: u32,
    edges: usize,
    exponent: f64,
    seed: u64,
}

/// One edge of a [`Graph`]. Nodes count from 1, in an order that says nothing of their degrees.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Edge {
    /// The node that it leaves.
    pub src: u32,
    /// The node that it enters.
    pub dst: u32,
    /// From 1 to 10, each as likely.
    pub weight: u32,
}

impl Graph {
    /// The lower the `exponent`, the larger the hubs. Those of real networks are mostly from 2 to 3.
    pub fn new(nodes: usize, edges: usize, exponent: f64, seed: u64) -> Result<Self, Error> {
        if !(2.0..=10.0).contains(&exponent) {
            return Err(Error(format!(
                "the exponent must be from 2 to 10, not {exponent}"
            )));
        }
        let Ok(nodes @ 2..) = u32::try_from(nodes) else {
            return Err(Error(format!(
                "a graph has from 2 to {} nodes, not {nodes}",
                u32::MAX
            )));
        };
        // In a fuller graph, nearly every draw would be an edge that is there already.
        let most_edges = u64::from(nodes) * u64::from(nodes - 1) / 2;
        if edges as u64 > most_edges {
            return Err(Error(format!(
                "{nodes} nodes take at most {most_edges} edges, not {edges}. Ask for more nodes"
            )));
        }
        Ok(Self {
            nodes,
            edges,
            exponent,
            seed,
        })
    }

    /// Sorted by `src` and then by `dst`, as published edge lists are.
    pub fn generate(&self) -> Vec<Edge> {
        let mut rng = stream(self.seed, Purpose::Graph, 0);
        let mut names: Vec<u32> = (1..=self.nodes).collect();
        names.shuffle(&mut rng);
        let reached = self.cumulative_weights();
        let total = reached[reached.len() - 1];

        let mut seen = HashSet::with_capacity(self.edges);
        let mut edges = Vec::with_capacity(self.edges);
        while edges.len() < self.edges {
            let [src, dst] = [(); 2].map(|()| {
                let drawn = rng.random::<f64>() * total;
                names[reached.partition_point(|&it| it < drawn)]
            });
            if src != dst && seen.insert((src, dst)) {
                let weight = rng.random_range(1..=10);
                edges.push(Edge { src, dst, weight });
            }
        }
        edges.sort_unstable();
        edges
    }

    /// The last node has the weight 1.
    fn cumulative_weights(&self) -> Vec<f64> {
        let mut total = 0.0;
        let reach = |rank: u32| {
            let times_last = f64::from(self.nodes) / f64::from(rank);
            total += rounded(times_last.powf(1.0 / (self.exponent - 1.0)));
            total
        };
        (1..=self.nodes).map(reach).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_graph_is_simple_and_follows_its_seed() {
        for (nodes, count) in [(2, 1), (5, 10), (1000, 20_000)] {
            let edges = Graph::new(nodes, count, 2.0, 1).unwrap().generate();
            assert_eq!(edges.len(), count);
            assert!(edges.is_sorted_by(|a, b| (a.src, a.dst) < (b.src, b.dst)));
            let is_node = |it: u32| (1..=nodes as u32).contains(&it);
            assert!(
                edges
                    .iter()
                    .all(|it| it.src != it.dst && is_node(it.src) && is_node(it.dst))
            );
        }
        let of_seed = |seed| Graph::new(100, 300, 2.5, seed).unwrap().generate();
        assert!(of_seed(1) == of_seed(1) && of_seed(1) != of_seed(2));
        for (nodes, edges, exponent) in [(1, 0, 2.5), (5, 11, 2.5), (9, 9, 1.0), (9, 9, f64::NAN)] {
            assert!(Graph::new(nodes, edges, exponent, 1).is_err());
        }
    }

    #[test]
    fn the_tail_of_the_degrees_has_the_exponent() {
        for exponent in [2.5, 3.0] {
            let mut degrees = vec![0.0f64; 30_001];
            for edge in Graph::new(30_000, 300_000, exponent, 1).unwrap().generate() {
                degrees[edge.dst as usize] += 1.0;
            }
            // Hill's estimator.
            let tail = degrees.iter().filter(|&&degree| degree >= 40.0);
            let logs: Vec<f64> = tail.map(|degree| (degree / 39.5).ln()).collect();
            let estimate = 1.0 + logs.len() as f64 / logs.iter().sum::<f64>();
            assert!(
                (estimate - exponent).abs() < 0.2,
                "{estimate} for {exponent}"
            );
        }
    }
}
