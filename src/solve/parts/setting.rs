//! A setting whose default is all zero bytes.

/// An `Option` whose empty case is sure to be zero bytes, whatever the default that it stands for. One other byte would
/// move a solver in a `static`, arrays and all, from zeroed memory into flash.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub(crate) enum Setting<X> {
    Default,
    Given(X),
}

impl<X> Setting<X> {
    pub(crate) fn or(self, default: X) -> X {
        match self {
            Self::Default => default,
            Self::Given(value) => value,
        }
    }
}

impl<X: Copy + PartialEq> Setting<X> {
    /// Sets the `value`, and tells whether that is a change.
    pub(crate) fn change_to(&mut self, value: X) -> bool {
        core::mem::replace(self, Self::Given(value)) != Self::Given(value)
    }
}

impl<X: Default> Setting<X> {
    pub(crate) fn get(self) -> X {
        self.or(X::default())
    }
}
