//! The names by which options' values are written.

/// Gives a field-less enum the names that flags, files and JSON use.
macro_rules! named_variants {
    ($type:ty, $what:literal, $($variant:ident = $name:literal),+) => {
        impl std::fmt::Display for $type {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(match self { $(Self::$variant => $name),+ })
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::base::error::Error;

            fn from_str(name: &str) -> $crate::base::error::Result<Self> {
                match name {
                    $($name => Ok(Self::$variant),)+
                    _ => Err($crate::base::error::Error::parameter(
                        $what,
                        format!("must be one of {}, not {name:?}", [$($name),+].join(", ")),
                    )),
                }
            }
        }
    };
}
pub(crate) use named_variants;
