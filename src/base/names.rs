//! The names by which options' values are written.

/// Gives a field-less enum the names that flags, files and JSON use.
macro_rules! named_variants {
    ($type:ty, $what:literal, $($variant:ident = $name:literal),+) => {
        impl $type {
            /// Every variant: the `match` below does not compile if one is left out.
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name by which flags and files give it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),+
                }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::base::error::Error;

            fn from_str(name: &str) -> $crate::base::error::Result<Self> {
                Self::ALL.iter().copied().find(|variant| variant.name() == name).ok_or_else(|| {
                    let cause = format!("must be one of {}, not {name:?}", [$($name),+].join(", "));
                    $crate::base::error::Error::parameter($what, cause)
                })
            }
        }
    };
}
pub(crate) use named_variants;
