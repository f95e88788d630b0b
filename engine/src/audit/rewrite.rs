//! Spells what papers write in the words of the language: P_μ, x^μ and y^μ, V_μ, a single Berezin integral.

use super::evidence::{Evidence, FAMILIES};
use super::uses::{Head, Use, end_of_group, end_of_term, is_greek, uses};
use crate::error::{Misfit, Place};
use crate::formula::{Relation, Scope};
use crate::reduce::Limits;
use crate::syntax::{Bracket, Document, Passage, Token, Tokens};
use crate::term::{Accent, Letter, Name, Word};
use std::ops::Range;

/// The signs in which authors differ, and for which the language has no spelling of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sign {
    /// ∂̄_α̇ = ± ∂/∂θ̄^α̇
    Barred,
    /// ∂^α = ± ∂/∂θ_α
    Raised,
    /// ∂̄^α̇ = ± ∂/∂θ̄_α̇
    RaisedBarred,
    /// P_m = ∓ i ∂_m
    Momentum,
}

/// Whether each is the lower one.
pub(super) type Signs = [bool; 4];

/// The vector field that stands for x^m. Its derivative is put equal to η afterwards.
pub(super) const COORDINATE: &str = r"x_{\mathrm{coordinate}}";
/// The letter of the variables of single Berezin integrals.
pub(super) const GRASSMANN: &str = r"\Theta";

/// Tokens that all stand at one place.
pub(super) fn tokens_of(latex: &str, place: Place) -> Tokens {
    let Ok(document) = Document::new(&format!("({latex})"), &Limits::default()) else {
        unreachable!("{latex} is short")
    };
    let tokens = &document.passages[0].tokens;
    tokens[1..tokens.len() - 1].iter().map(|&(token, _)| (token, place)).collect()
}

pub(super) struct Rewriter<'a> {
    pub evidence: &'a Evidence,
    /// With the user's own declarations, which stay.
    pub scope: &'a Scope,
    pub signs: Signs,
}

type Edit = (Range<usize>, Tokens);

impl Rewriter<'_> {
    /// Also the signs that it needed.
    pub fn rewritten(&self, passage: &Passage) -> (Passage, Vec<Sign>) {
        let mut passage = passage.clone();
        drop_remarks(&mut passage);
        single_integrals(&mut passage.tokens);

        let (all, mut signs) = (uses(&passage.tokens), Vec::new());
        let edits: Vec<Edit> = all.iter().filter_map(|own| self.edit(own, &all, &passage.tokens, &mut signs)).collect();
        apply(&mut passage.tokens, edits);
        (passage, signs)
    }

    fn edit(&self, own: &Use, all: &[Use], tokens: &Tokens, signs: &mut Vec<Sign>) -> Option<Edit> {
        let place = tokens[own.at].1;
        let spelled = |before: &str, kept, after: &str| around(own, tokens, [before, after], kept);
        let mut sign = |sign: Sign| {
            signs.push(sign);
            if self.signs[sign as usize] { "-" } else { "+" }
        };

        let scripts = own.at + 1..own.range.end;
        let ports = own.marks.iter().filter(|mark| self.evidence.is_vector(mark)).count();
        let is_variable = own.range.start > 0 && tokens[own.range.start - 1].0 == Token::Partial;
        let name = match (own.head, &own.marks[..]) {
            (Head::Derivative, [mark]) if self.evidence.is_spinor(mark) && tokens[own.at].0 == Token::Partial => {
                let index = mark.at - usize::from(mark.is_dotted)..mark.at + 1;
                return match (mark.is_upper, mark.is_dotted) {
                    (false, false) => None,
                    (false, true) => spelled(&format!(r"({}\partial_{{", sign(Sign::Barred)), index, "})"),
                    (true, false) => {
                        spelled(&format!(r"({}\frac{{\partial}}{{\partial\theta_{{", sign(Sign::Raised)), index, "}})")
                    }
                    (true, true) => spelled(
                        &format!(r"({}\frac{{\partial}}{{\partial\bar\theta_{{", sign(Sign::RaisedBarred)),
                        index,
                        "}})",
                    ),
                };
            }
            (Head::Symbol(name), _) if !self.scope.declares(name.bare()) => name,
            _ => return None,
        };

        let is_one_port = ports == 1 && own.marks.len() == 1 && !name.has_subscript() && name.primes == 0;
        let is_in_point = own.is_in_point(all, tokens);
        let index = || own.marks[0].at..own.marks[0].at + 1;
        let height = || if own.marks[0].is_upper { '^' } else { '_' };
        match name.letter.character() {
            'P' if is_one_port && !own.is_conjugate => {
                spelled(&format!(r"(-({}i)\partial{}{{", sign(Sign::Momentum), height()), index(), "})")
            }
            'x' | 'y' if is_one_port && is_variable => spelled(&format!("x{}{{", height()), index(), "}"),
            'x' if is_one_port && !is_in_point => spelled(&format!("{COORDINATE}{{}}{}{{", height()), index(), "}"),
            'y' if is_one_port && !is_in_point => {
                let point = if own.is_conjugate { "y^*" } else { "y" };
                spelled(&format!("[{COORDINATE}{{}}{}{{", height()), index(), &format!("}}]({point})"))
            }
            'F' | 'v' | 'V' if ports == 2 && name.accent == Accent::Tilde => {
                spelled(r"\mathrm{dual}({v", scripts, "})")
            }
            'V' if ports > 0 => Some((own.at..own.at + 1, tokens_of("v", place))),
            'V' => self.without_gauge_label(own, tokens),
            'W' if own.marks.iter().any(|mark| self.evidence.is_spinor(mark)) && name.accent == Accent::None => {
                Some((own.at..own.at + 1, tokens_of(r"\mathcal{W}", place)))
            }
            'δ' => self.variation(own, name, tokens),
            'D' if own.power == Some(2) && own.marks.is_empty() && !own.is_conjugate && name.accent == Accent::None => {
                self.squared_d(own, all, tokens)
            }
            _ => shifted_point(own, tokens),
        }
    }

    /// V_{WZ} is V, which is in that gauge anyway.
    fn without_gauge_label(&self, own: &Use, tokens: &Tokens) -> Option<Edit> {
        let start = (own.at + 1..own.range.end).find(|&at| tokens[at].0 == Token::Down)?;
        let end = end_of_group(tokens, start + 1);
        let letters: String = tokens[start..end].iter().filter_map(|(token, _)| token.latex()).collect();
        if letters.contains("WZ") { Some((start..end, Vec::new())) } else { None }
    }

    /// δ_S and δ_{SUSY} are the δ whose parameter is in the formula.
    fn variation(&self, own: &Use, name: Name, tokens: &Tokens) -> Option<Edit> {
        let is_named = matches!(own.marks[..], [mark] if "SsQ".contains(mark.letter))
            || own.marks.len() == 4
            || name.word.is_some() && own.marks.is_empty();
        let spelled: String = tokens[own.at + 1..own.range.end].iter().filter_map(|(token, _)| token.latex()).collect();
        let says_supersymmetry =
            ["susy", "_s", "_q", "{s}", "{q}"].iter().any(|word| spelled.to_lowercase().contains(word));
        if is_named && says_supersymmetry { Some((own.at + 1..own.range.end, Vec::new())) } else { None }
    }

    /// D² as the auxiliary field or as the operator.
    fn squared_d(&self, own: &Use, all: &[Use], tokens: &Tokens) -> Option<Edit> {
        let place = tokens[own.at].1;

        // The auxiliary field has no spinor derivative beside it, and no superfield after it.
        let is_operator = |other: &Use| {
            other.is("D") && (other.is_conjugate || other.marks.iter().any(|mark| self.evidence.is_spinor(mark)))
        };
        let next = all.iter().find(|other| other.range.start == own.range.end);
        if own.has_point(tokens) {
            Some((own.range.start..own.arguments.as_ref()?.end + 1, tokens_of("(D)^2", place)))
        } else if all.iter().any(is_operator) || next.is_some_and(|next| next.is("ΦVWSΛΩ")) {
            Some((own.at..own.at + 1, tokens_of(r"\mathcal{D}", place)))
        } else {
            None
        }
    }

    /// The lower letters of a symbol as its label, if they are of these families or of none.
    pub fn with_labels(&self, passage: &Passage, labelling: &[&str]) -> Passage {
        let is_label = |letter: char| {
            let is_declared = self.scope.alphabet().declares(Letter::of(letter));
            match FAMILIES.iter().find(|family| family.contains(letter)) {
                _ if is_declared || is_greek(letter) => false,
                Some(family) => labelling.contains(family),
                None => self.evidence.has_greek_vectors || letter.is_ascii_uppercase(),
            }
        };

        let mut passage = passage.clone();
        for own in uses(&passage.tokens).iter().filter(|own| own.name().is_some() && !own.is("δσεηQ")) {
            let lower = own.marks.iter().filter(|mark| !mark.is_upper);
            let has_label = lower.clone().next().is_some_and(|first| is_label(first.letter) && !first.is_dotted);
            // In L_{kin}, the letters after the first belong to the word too.
            let is_word = lower.clone().count() > 2
                && lower.clone().all(|mark| !is_greek(mark.letter) && !mark.is_dotted)
                && lower.clone().any(|mark| is_label(mark.letter));
            for mark in lower.take_while(|mark| is_word || has_label && is_label(mark.letter) && !mark.is_dotted) {
                if let Some(word) = Word::new(&mark.letter.to_string()) {
                    passage.tokens[mark.at].0 = Token::Word(word);
                }
            }
        }
        join_words(&mut passage.tokens);
        passage
    }
}

/// In place of this use, the tokens that are `kept` between two pieces of LaTeX.
fn around(own: &Use, tokens: &Tokens, [before, after]: [&str; 2], kept: Range<usize>) -> Option<Edit> {
    let mut whole = tokens_of(&format!(r"{before}\Omega{after}"), tokens[own.at].1);
    let hole = whole.iter().position(|&(token, _)| token == Token::of('Ω'))?;
    whole.splice(hole..=hole, tokens[kept].iter().copied());
    Some((own.range.clone(), whole))
}

fn join_words(tokens: &mut Tokens) {
    tokens.dedup_by(|(next, _), (kept, _)| {
        let (Token::Word(first), Token::Word(second)) = (*kept, *next) else { return false };
        Word::new(&format!("{first}{second}")).map(|word| *kept = Token::Word(word)).is_some()
    });
}

/// Edits inside an earlier one are dropped.
fn apply(tokens: &mut Tokens, mut edits: Vec<Edit>) {
    edits.dedup_by(|next, kept| next.0.start < kept.0.end);
    for (range, new) in edits.into_iter().rev() {
        tokens.splice(range, new);
    }
}

/// A(x + iθσθ̄) as A(y). Which sign that has is a convention, so this holds only in the one that has the plus.
fn shifted_point(own: &Use, tokens: &Tokens) -> Option<Edit> {
    let inside = own.arguments.clone()?;
    let is_plain = |token: &Token| {
        matches!(token, Token::Letter(letter) if "xiθσ".contains(letter.character()))
            || matches!(token, Token::Plus | Token::Minus)
    };
    let letters: String =
        tokens[inside.clone()].iter().map(|&(token, _)| token).filter(is_plain).filter_map(Token::latex).collect();
    let sign = match letters.as_str() {
        r"x+i\theta\sigma\theta" => "+",
        r"x-i\theta\sigma\theta" => "-",
        _ => return None,
    };

    // Taylor's series ends with the second order.
    let (place, field) = (tokens[own.at].1, &tokens[own.range.clone()]);
    let shift = r"(\theta\sigma^{\tau_8}\bar\theta)\partial_{\tau_8}";
    let twice = r"(\theta\sigma^{\tau_8}\bar\theta)(\theta\sigma^{\tau_9}\bar\theta)\partial_{\tau_8}\partial_{\tau_9}";
    let series = tokens_of(&format!(r"(\Omega {sign} i{shift}\Omega - \frac12{twice}\Omega)"), place);
    let filled =
        series.into_iter().flat_map(|token| if token.0 == Token::of('Ω') { field.to_vec() } else { vec![token] });
    Some((own.range.start..inside.end + 1, filled.collect()))
}

/// What stands before the arrow of `X → X′ = …`, the region of an integral, and "+ total derivatives".
fn drop_remarks(passage: &mut Passage) {
    let mut depth = 0;
    let is_arrow = |&(token, _): &(Token, Place)| {
        depth += token.nesting();
        depth == 0 && token == Token::Arrow
    };
    let first_relation = passage.tokens.iter().position(|(token, _)| token.relates()).unwrap_or(0);
    if let Some(arrow) = passage.tokens[..first_relation].iter().position(is_arrow) {
        passage.tokens.drain(..=arrow);
    }

    while let Some(at) =
        passage.tokens.array_windows().position(|[(one, _), (next, _)]| (*one, *next) == (Token::Integral, Token::Down))
    {
        let end = end_of_group(&passage.tokens, at + 2);
        passage.tokens.drain(at + 1..end);
    }

    let says_so = |token| passage.fault(token).is_some_and(|fault| fault.misfit == Some(Misfit::DroppedDerivatives));
    if let Some(words) = passage.tokens.iter().position(|&(token, _)| says_so(token))
        && let Some(plus) = passage.tokens[..words].iter().rposition(|(token, _)| token.nesting() <= 0)
        && passage.tokens[plus].0 == Token::Plus
        && passage.tokens[words + 1..].iter().all(|(token, _)| token.nesting() < 0 || *token == Token::Point)
    {
        passage.tokens.truncate(plus);
        for (token, _) in passage.tokens.iter_mut().filter(|(token, _)| *token == Token::Relation(Relation::Equal)) {
            *token = Token::Relation(Relation::Equivalent);
        }
    }
}

/// ∫dη X = ∂X/∂η for one anticommuting number η. That may be written as one component of θ.
fn single_integrals(tokens: &mut Tokens) {
    let spelling = |tokens: &Tokens, own: &Use| -> Vec<Token> {
        tokens[own.range.clone()].iter().map(|&(token, _)| token).collect()
    };
    let mut variables: Vec<Vec<Token>> = Vec::new();
    let measures = |tokens: &Tokens| -> Vec<(Use, Use)> {
        let all = uses(tokens);
        let mut found: Vec<(Use, Use)> = Vec::new();
        for [d, variable] in all.array_windows() {
            let follows = d.range.start > 0 && tokens[d.range.start - 1].0 == Token::Integral
                || found.last().is_some_and(|last| last.1.range.end == d.range.start);
            if follows
                && d.is("d")
                && d.range.len() == 1
                && variable.range.start == d.range.end
                && variable.is("θηξψχζ")
                && variable.power.is_none()
            {
                found.push((d.clone(), variable.clone()));
            }
        }
        found
    };

    // dθ^A dθ_A is a sum, and no pair of variables.
    if measures(tokens).iter().filter(|(_, variable)| !variable.marks.is_empty()).count() > 1 {
        return;
    }

    // The innermost first, since each reaches to the end of its term.
    while let Some((d, variable)) = measures(tokens).pop() {
        let (place, end) = (tokens[d.at].1, end_of_term(tokens, variable.range.end));
        let integrand =
            if end == variable.range.end { tokens_of("1", place) } else { tokens[variable.range.end..end].to_vec() };
        let bracket = |kind, inside: Tokens| {
            [vec![(Token::Open(kind), place)], inside, vec![(Token::Close(kind), place)]].concat()
        };
        let below = [vec![(Token::Partial, place)], tokens[variable.range.clone()].to_vec()].concat();
        let derivative =
            [tokens_of(r"\frac{\partial}", place), bracket(Bracket::Group, below), bracket(Bracket::Round, integrand)]
                .concat();

        variables.push(spelling(tokens, &variable));
        let start = d.range.start - usize::from(tokens[d.range.start - 1].0 == Token::Integral);
        tokens.splice(start..end, bracket(Bracket::Round, derivative));
    }

    let number = |own: &Use| variables.iter().position(|variable| *variable == spelling(tokens, own));
    let renamed = |own: &Use| {
        Some((own.range.clone(), tokens_of(&format!("{GRASSMANN}_{{{}}}", number(own)? + 1), tokens[own.at].1)))
    };
    let edits = uses(tokens).iter().filter_map(renamed).collect();
    apply(tokens, edits);
}
