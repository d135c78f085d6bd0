//! What two runs must share for their results to be compared.

use skywander_query::text::counted;

use super::comparison::Standard;
use crate::results::Provenance;

const OTHER_INPUTS: &str = "answers and counts are not compared";

/// Something in which the two runs were set up, and what follows if it differs.
pub(super) struct Setup {
    pub what: &'static str,
    pub old: String,
    pub new: String,
    pub consequence: &'static str,
}

pub(super) fn setups(old: &Provenance, new: &Provenance, standard: Standard) -> Vec<Setup> {
    let setup = |what, consequence, describe: &dyn Fn(&Provenance) -> String| Setup {
        what,
        old: describe(old),
        new: describe(new),
        consequence,
    };
    let mut setups = vec![
        setup(
            "profiles",
            "only the points that both have are compared",
            &|run| run.profile.to_string(),
        ),
        match has_lone_seeds(old, new) {
            true => setup("seeds", OTHER_INPUTS, &|run| run.seed.to_string()),
            false => setup(
                "seeds",
                "only those that both have are compared",
                &Provenance::seeds_in_words,
            ),
        },
    ];
    for file in old.data.keys() {
        if new.data.contains_key(file) {
            setups.push(setup("data files", OTHER_INPUTS, &|run| {
                format!("{file} {:.8}", run.data[file])
            }));
        }
    }
    if standard != Standard::Gate {
        let machine = |run: &Provenance| format!("{}, {}", run.cpu, counted(run.threads, "thread"));
        setups.push(setup(
            "machines",
            "times may differ for that reason",
            &machine,
        ));
    }
    setups
}

/// Whether each has one seed, and not the same.
pub(super) fn has_lone_seeds(old: &Provenance, new: &Provenance) -> bool {
    matches!((&old.seeds()[..], &new.seeds()[..]), ([a], [b]) if a != b)
}
