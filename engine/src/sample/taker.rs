//! What takes a wave, and the choices that it has.

use std::ops::Range;

/// A field, which takes a wave, or an internal ε, which has none and takes the basis vectors in some order.
pub(super) struct Taker {
    pub waves: Range<usize>,
    pub is_fermion: bool,
    /// Whether no other taker can have its wave.
    pub is_exclusive: bool,
    pub is_curl: bool,
    pub arrangements: Vec<Arrangement>,
}

/// Which of a wave's internal vectors each slot gets, and whether that counts negatively.
#[derive(Clone)]
pub(super) struct Arrangement {
    pub vectors: Vec<usize>,
    pub odd: bool,
}

impl Arrangement {
    pub fn of(slots: usize) -> Self {
        Arrangement { vectors: (0..slots).collect(), odd: false }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Choice {
    /// Its number among the taker's choices.
    pub number: usize,
    pub wave: usize,
    /// For a curl: whether this is the second term of p_m e_n − p_n e_m.
    pub crossed: bool,
    pub arrangement: usize,
}

impl Taker {
    fn counts(&self) -> [usize; 3] {
        [self.waves.len().max(1), if self.is_curl { 2 } else { 1 }, self.arrangements.len().max(1)]
    }

    pub fn choices(&self) -> usize {
        self.counts().into_iter().product()
    }

    pub fn choice(&self, number: usize) -> Choice {
        let [waves, crossings, _] = self.counts();
        // Most takers choose only a wave, and dividing is slow.
        if number < waves {
            return Choice { number, wave: self.waves.start + number, crossed: false, arrangement: 0 };
        }
        let (wave, rest) = (self.waves.start + number % waves, number / waves);
        Choice { number, wave, crossed: rest % crossings == 1, arrangement: rest / crossings }
    }
}
