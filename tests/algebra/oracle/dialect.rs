//! The explicit matrices of three sets of conventions.

use super::{Number, integer};
use std::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    WessBagger,
    MartinMostlyPlus,
    MartinMostlyMinus,
}

thread_local!(static CURRENT: Cell<Dialect> = const { Cell::new(Dialect::WessBagger) });

pub fn current() -> Dialect {
    CURRENT.get()
}

impl Dialect {
    pub(super) fn apply<T>(self, calculate: impl FnOnce() -> T) -> T {
        let before = CURRENT.replace(self);
        let result = calculate();
        CURRENT.set(before);
        result
    }

    /// η_mm
    pub(super) fn eta(self, m: usize) -> i128 {
        let mostly_plus = if m == 0 { -1 } else { 1 };
        if self == Dialect::MartinMostlyMinus { -mostly_plus } else { mostly_plus }
    }

    /// σ⁰ is this times the unit matrix.
    pub(super) fn sigma_zero(self) -> i128 {
        if self == Dialect::WessBagger { -1 } else { 1 }
    }

    /// σ^{mn} is this times σᵐσ̄ⁿ − σⁿσ̄ᵐ.
    pub(super) fn generator(self) -> Number {
        Number::HALF * Number::HALF * if self == Dialect::WessBagger { Number::ONE } else { Number::I }
    }

    /// Martin keeps A^μ when he changes the metric, so A_μ changes its sign.
    pub(super) fn potential(self) -> Number {
        integer(if self == Dialect::MartinMostlyMinus { -1 } else { 1 })
    }
}
