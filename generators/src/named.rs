//! Enums that are spelt the same way in flags, definitions and results.

/// Declares a public enum from cases written as `Case = "name",`, with `NAMES` and `FromStr`.
macro_rules! named_enum {
    ($(#[$meta:meta])* $type:ident { $($(#[$doc:meta])* $case:ident = $name:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$doc])* $case,)+
        }

        impl $type {
            /// Every name that `parse` accepts.
            pub const NAMES: &'static [&'static str] = &[$($name),+];
        }

        impl std::str::FromStr for $type {
            type Err = crate::Error;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                match name {
                    $($name => Ok(Self::$case),)+
                    _ => {
                        let names = Self::NAMES.join(", ");
                        Err(crate::Error(format!("`{name}` is not one of: {names}")))
                    }
                }
            }
        }
    };
}

pub(crate) use named_enum;
