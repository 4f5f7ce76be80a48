//! Enumerations whose variants have names on the command line.

/// Declares one, with `ALL`, `name`, `from_name` and `Display`.
#[macro_export]
macro_rules! choice {
    ($(#[$about:meta])* $choice:ident { $($(#[$each:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $choice {
            $($(#[$each])* $variant,)*
        }

        impl $choice {
            /// Every choice.
            pub const ALL: &[$choice] = &[$($choice::$variant),*];

            /// The name on the command line.
            pub fn name(self) -> &'static str {
                match self {
                    $($choice::$variant => $name,)*
                }
            }

            /// The choice with this name, in any letter case.
            pub fn from_name(name: &str) -> Option<$choice> {
                Self::ALL.iter().copied().find(|choice| choice.name().eq_ignore_ascii_case(name))
            }
        }

        impl std::fmt::Display for $choice {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(self.name())
            }
        }
    };
}
