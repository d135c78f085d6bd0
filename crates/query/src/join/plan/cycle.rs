//! Chooses the two steps at which a cycle of the join is closed.
//!
//! A walk that picks a third edge at random seldom finds one that closes its triangle. So the two
//! last steps of a cycle are taken together. Each has a parent among the earlier steps, and an
//! equality joins the two. Their buckets are [sorted](super::neighbours) by its columns, and paths
//! go on only where both have the same value.
//!
//! ```text
//! a.dst = b.src AND b.dst = c.src AND c.dst = a.src
//!
//!        a             b's bucket: the edges that leave a.dst, sorted by b.dst
//!       / \            c's bucket: the edges that enter a.src, sorted by c.src
//!      b = c
//! ```
//!
//! Any further cycles are left to residuals.

use itertools::Itertools;

use super::order::{Equality, Link, link, walk_order};
use crate::join::Method;
use crate::sql::{Condition, Query};

/// With fewer matches than this, a step finds the one that fits about as quickly by trying.
const MIN_FAN_OUT: f64 = 2.0;

pub struct Closing {
    /// That of the first of the two steps. The other is next.
    pub position: usize,
    /// Its `parent` column is the first one's.
    pub equality: Equality,
}

impl Closing {
    pub fn positions(&self) -> [usize; 2] {
        [self.position, self.position + 1]
    }
}

/// The steps of a walk from `root`, and the two that close a cycle if the method intersects.
pub fn walk_steps(query: &Query, root: usize, method: Method) -> (Vec<Link>, Option<Closing>) {
    let mut links = walk_order(query, root, method.chooses_order);
    let closing = method.intersects.then(|| close_cycle(query, &mut links));
    (links, closing.flatten())
}

/// The numbers of the conditions that indexes answer, so that no step has to check them.
pub fn indexed_conditions(links: &[Link], closing: Option<&Closing>) -> Vec<usize> {
    let of_links = links.iter().flat_map(|link| &link.equalities);
    let all = of_links.chain(closing.map(|it| &it.equality));
    all.map(|equality| equality.condition).collect()
}

/// Rearranges the links for the cycle that chance would close least often, if any is worth it.
fn close_cycle(query: &Query, links: &mut Vec<Link>) -> Option<Closing> {
    let in_tree = indexed_conditions(links, None);
    let spare = (query.conditions.iter().enumerate()).filter(|(it, _)| !in_tree.contains(it));
    let candidates = spare.filter_map(|(_, it)| Candidate::of(query, links, it));
    let Candidate {
        tree,
        pair,
        equality,
        ..
    } = candidates.min_by(|a, b| a.chance.total_cmp(&b.chance))?;

    let before = pair.into_iter().flat_map(|it| ancestors(&tree, it));
    let before = before.sorted().dedup().collect_vec();
    let position = before.len();
    let order = before.into_iter().chain(pair).chain(0..tree.len());
    let order = order.unique().collect_vec();
    let moved = |&old: &usize| Link {
        parent: order
            .iter()
            .take_while(|&&it| it != tree[old].parent)
            .count(),
        ..tree[old].clone()
    };
    *links = order.iter().map(moved).collect();
    Some(Closing { position, equality })
}

/// A tree in which two steps are joined by an equality, and neither leads to the other.
struct Candidate {
    tree: Vec<Link>,
    pair: [usize; 2],
    equality: Equality,
    /// About how often a row at random meets the equality that the first tree left spare.
    chance: f64,
}

impl Candidate {
    fn of(query: &Query, links: &[Link], spare: &Condition) -> Option<Self> {
        let position = |table: usize| links.iter().position(|link| link.table == table);
        let [a, b] = spare.as_join()?.map(|side| position(side.table));
        let (mut first, second) = (a.min(b)?, a.max(b)?);
        let mut tree = links.to_vec();
        let mut across = link(query, links, first, links[second].table)?;
        let chance = across.fan_out(query) / query.tables[across.table].rows as f64;
        let forks = |link: &Link| link.fan_out(query) >= MIN_FAN_OUT;
        if ancestors(links, second).contains(&first) {
            // The cycle comes back to an earlier step. Its last step is hung from that one instead.
            std::mem::swap(&mut tree[second], &mut across);
            first = Some(across.parent).filter(|_| forks(&across))?;
        }
        let equality = across.equalities.into_iter().next()?;
        (forks(&tree[first]) && forks(&tree[second])).then_some(Self {
            tree,
            pair: [first, second],
            equality,
            chance,
        })
    }
}

/// From a step's parent up to the first step.
fn ancestors(links: &[Link], position: usize) -> impl Iterator<Item = usize> {
    let parent = |&child: &usize| (child > 0).then(|| links[child].parent);
    std::iter::successors(parent(&position), parent)
}
