//! Which letters name the indices of which space.

use super::{Height, Index, Letter, Space};
use smallvec::SmallVec;
use std::sync::LazyLock;

const SPINOR_LETTERS: &str = "αβγδ";
const VECTOR_LETTERS: &str = "mnklpqrs";
const GREEK_VECTOR_LETTERS: &str = "μνρκλτ";
/// For the fundamental or adjoint indices of a group of which only the others are declared.
const SPARE_LETTERS: &str = "ZYXUSRPLKJI";

/// Undeclared, α to δ are spinor indices and every other letter is a vector index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Alphabet {
    /// In the order of their declaration. A spinor letter stands here as undotted.
    declared: Vec<(Letter, Space)>,
    /// The letters that new indices of each space take, in order.
    pools: Vec<(Space, Vec<Letter>)>,
}

impl Default for Alphabet {
    fn default() -> Self {
        Self::declaring(Vec::new())
    }
}

impl Alphabet {
    pub fn standard() -> &'static Alphabet {
        static STANDARD: LazyLock<Alphabet> = LazyLock::new(Alphabet::default);
        &STANDARD
    }

    fn declaring(declared: Vec<(Letter, Space)>) -> Self {
        let mut pools: Vec<(Space, Vec<Letter>)> = Vec::new();
        for &(letter, space) in &declared {
            match pools.iter_mut().find(|(known, _)| *known == space) {
                Some((_, pool)) => pool.push(letter),
                None => pools.push((space, vec![letter])),
            }
        }

        let undeclared = |letters: &str| -> Vec<Letter> {
            letters.chars().map(Letter::of).filter(|letter| declared.iter().all(|(own, _)| own != letter)).collect()
        };
        let has_pool = |pools: &[(Space, _)], space| pools.iter().any(|(known, _)| *known == space);
        if !has_pool(&pools, Space::Chiral) {
            pools.insert(0, (Space::Chiral, undeclared(SPINOR_LETTERS)));
        }
        if !has_pool(&pools, Space::Vector) {
            let latin = undeclared(VECTOR_LETTERS);
            pools.insert(0, (Space::Vector, if latin.is_empty() { undeclared(GREEK_VECTOR_LETTERS) } else { latin }));
        }

        let mut spare = undeclared(SPARE_LETTERS).into_iter();
        for group in declared.iter().filter_map(|(_, space)| space.group()) {
            for space in [Space::Fundamental(group), Space::Adjoint(group)] {
                if !has_pool(&pools, space) {
                    pools.push((space, spare.by_ref().take(1).collect()));
                }
            }
        }
        Alphabet { declared, pools }
    }

    /// With these letters added. Fails with a space that would be left without any.
    pub fn with(&self, letters: &[Letter], space: Space) -> Result<Self, Space> {
        let mut declared = self.declared.clone();
        declared.retain(|(letter, _)| !letters.contains(letter));
        declared.extend(letters.iter().map(|&letter| (letter, space)));

        let alphabet = Self::declaring(declared);
        match alphabet.pools.iter().find(|(_, pool)| pool.is_empty()) {
            Some(&(emptied, _)) => Err(emptied),
            None => Ok(alphabet),
        }
    }

    /// With μ, ν, … for new vector indices, unless their letters are declared.
    pub fn in_greek(&self) -> Self {
        let is_declared = self.declared.iter().any(|(_, space)| *space == Space::Vector);
        let greek: Vec<Letter> = GREEK_VECTOR_LETTERS.chars().map(Letter::of).filter(|&l| !self.declares(l)).collect();
        if is_declared || greek.is_empty() {
            return self.clone();
        }
        self.with(&greek, Space::Vector).unwrap_or_else(|_| self.clone())
    }

    pub fn is_standard(&self) -> bool {
        self.declared.is_empty()
    }

    pub fn declares(&self, letter: Letter) -> bool {
        self.declared.iter().any(|(own, _)| *own == letter)
    }

    /// The space of this letter without a dot.
    pub fn space_of(&self, letter: Letter) -> Space {
        match self.pools.iter().find(|(_, pool)| pool.contains(&letter)) {
            Some(&(space, _)) => space,
            None if SPINOR_LETTERS.contains(letter.character()) => Space::Chiral,
            None => Space::Vector,
        }
    }

    /// Whether the index's letter is one of its space.
    pub fn spells(&self, index: Index) -> bool {
        let own = self.space_of(index.letter());
        own == index.space() || own.conjugate() == index.space()
    }

    pub fn knows(&self, space: Space) -> bool {
        !space.is_internal() || self.internal_spaces().any(|known| known == space)
    }

    /// Sorts indices of one space in the order in which new ones are named.
    pub fn rank(&self, index: Index) -> impl Ord + use<> {
        (index.number(), self.pool(index.space()).iter().position(|&letter| letter == index.letter()))
    }

    pub fn internal_spaces(&self) -> impl Iterator<Item = Space> + '_ {
        self.pools.iter().map(|&(space, _)| space).filter(|space| space.is_internal())
    }

    fn pool(&self, space: Space) -> &[Letter] {
        /// A drawing can outlive the declaration of its indices. It is marked as wrong, but still has to be shown.
        const OF_LOST_SPACE: &[Letter] = &[Letter::of('i'), Letter::of('j')];
        let undotted = if space.is_spinor() { Space::Chiral } else { space };
        self.pools.iter().find(|(known, _)| *known == undotted).map_or(OF_LOST_SPACE, |(_, pool)| pool)
    }
}

/// Hands out index names in the customary order: m, n, k, …, then m_1, n_1, ….
pub(crate) struct IndexNames<'a> {
    alphabet: &'a Alphabet,
    taken: &'a [Index],
    issued: SmallVec<[(Space, usize); 4]>,
}

impl<'a> IndexNames<'a> {
    pub fn avoiding(taken: &'a [Index], alphabet: &'a Alphabet) -> Self {
        IndexNames { alphabet, taken, issued: SmallVec::new() }
    }

    pub fn next(&mut self, space: Space) -> Index {
        let position = self.issued.iter().position(|(known, _)| *known == space).unwrap_or_else(|| {
            self.issued.push((space, 0));
            self.issued.len() - 1
        });
        let (pool, issued) = (self.alphabet.pool(space), &mut self.issued[position].1);

        loop {
            let Ok(round) = u16::try_from(*issued / pool.len()) else {
                unreachable!("the limit on factors keeps a term below 65,536 rounds of index names")
            };
            let number = if round == 0 { None } else { Some(round) };
            let index = Index::named(space, pool[*issued % pool.len()], number, Height::Upper);
            *issued += 1;
            if !self.taken.iter().any(|taken| taken.meets(index)) {
                return index;
            }
        }
    }
}
