//! The Latin and Greek letters that name symbols and indices.

/// One Latin or Greek letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letter(pub(super) u8);

const LATIN: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/// In the order that results are written in: ξψ, ψχ.
#[rustfmt::skip]
const GREEK: [(char, &str); 35] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('θ', "theta"), ('ξ', "xi"), ('ζ', "zeta"),
    ('ψ', "psi"), ('χ', "chi"), ('ε', "epsilon"), ('η', "eta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"),
    ('μ', "mu"), ('ν', "nu"), ('π', "pi"), ('ρ', "rho"), ('σ', "sigma"), ('τ', "tau"), ('υ', "upsilon"),
    ('ϕ', "phi"), ('φ', "varphi"), ('ω', "omega"), ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"),
    ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"), ('Σ', "Sigma"), ('Υ', "Upsilon"), ('Φ', "Phi"), ('Ψ', "Psi"),
    ('Ω', "Omega"),
];

impl Letter {
    /// The letter that this character is. `ϕ` is `\phi` and `φ` is `\varphi`.
    pub const fn new(character: char) -> Option<Self> {
        if character.is_ascii_uppercase() {
            return Some(Self(character as u8 - b'A'));
        }
        if character.is_ascii_lowercase() {
            return Some(Self(character as u8 - b'a' + 26));
        }
        let mut position = 0;
        while position < GREEK.len() {
            if GREEK[position].0 == character {
                return Some(Self((LATIN.len() + position) as u8));
            }
            position += 1;
        }
        None
    }

    /// For letters written in the engine's own source. Anything else stops the build or the tests.
    pub(crate) const fn of(character: char) -> Self {
        match Self::new(character) {
            Some(letter) => letter,
            None => unreachable!(),
        }
    }

    /// The letter spelled `A` or `psi`.
    pub fn spelled(spelling: &str) -> Option<Self> {
        // Only a Greek letter has a spelling of several characters.
        let skipped = if spelling.len() > 1 { LATIN.len() } else { 0 };
        Self::all().skip(skipped).find(|letter| letter.spelling() == spelling)
    }

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..(LATIN.len() + GREEK.len()) as u8).map(Self)
    }

    /// Whether it is Greek rather than Latin.
    pub fn is_greek(self) -> bool {
        usize::from(self.0) >= LATIN.len()
    }

    /// In Unicode.
    pub fn character(self) -> char {
        let position = usize::from(self.0);
        if self.is_greek() { GREEK[position - LATIN.len()].0 } else { LATIN.as_bytes()[position].into() }
    }

    /// Its name in ASCII: `A`, `psi`.
    pub fn spelling(self) -> &'static str {
        let position = usize::from(self.0);
        if self.is_greek() { GREEK[position - LATIN.len()].1 } else { &LATIN[position..=position] }
    }

    /// As LaTeX.
    pub(crate) fn write(self, out: &mut String) {
        if self.is_greek() {
            out.push('\\');
            out.push_str(self.spelling());
        } else {
            out.push(self.character());
        }
    }
}

/// As LaTeX.
impl std::fmt::Display for Letter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut text = String::new();
        self.write(&mut text);
        f.write_str(&text)
    }
}

/// `_1` or `_{12}`. Written by hand: `write!` would take most of the time that a long result takes to print.
pub(crate) fn write_subscript(out: &mut String, number: Option<u16>) {
    fn digits(out: &mut String, number: u16) {
        if number > 9 {
            digits(out, number / 10);
        }
        out.push(char::from(b'0' + (number % 10) as u8));
    }
    let Some(number) = number else { return };
    out.push('_');
    if number > 9 {
        out.push('{');
    }
    digits(out, number);
    if number > 9 {
        out.push('}');
    }
}
