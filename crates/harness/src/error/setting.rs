//! The settings of a run that advice may name.

use skywander_query::wording::Setting;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RunSetting {
    Out,
    Replace,
    Definitions,
    /// The variants to run, out of all.
    OnlyVariant,
    /// A file of outside variants.
    Variants,
    Slurm,
    Sbatch,
    Renew,
}

impl Setting for RunSetting {
    fn key(self) -> &'static str {
        match self {
            Self::Out => "out",
            Self::Replace => "replace",
            Self::Definitions => "definitions",
            Self::OnlyVariant => "variant",
            Self::Variants => "variants",
            Self::Slurm => "slurm",
            Self::Sbatch => "sbatch",
            Self::Renew => "renew",
        }
    }
}
