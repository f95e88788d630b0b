//! The declarations under which a formula may be meant, the likeliest first.
//!
//! Each index family, each letter and each earlier definition is one *question* with a few answers. A guess is one
//! answer to each, and costs the sum of their ranks.

use super::evidence::{Evidence, FAMILIES, Role};
use super::reading::{Guess, Lore, Step};
use super::rewrite::{COORDINATE, GRASSMANN, Rewriter};
use super::uses::{Head, Mark, Use, uses};
use crate::formula::Scope;
use crate::syntax::{Bracket, Passage, Token};
use crate::term::{Accent, Letter, Name};

const MOST_GUESSES: usize = 60;
/// Only so many of the latest superfields are tried for their components.
const MOST_SUPERFIELDS: usize = 3;

type Question = Vec<Vec<Step>>;

/// One answer to each question, the cheapest first.
fn answers(sizes: &[usize], most: usize) -> Vec<Vec<usize>> {
    let (mut all, mut latest) = (Vec::new(), vec![(0, vec![0; sizes.len()])]);
    while !latest.is_empty() && all.len() < most {
        all.extend(latest.iter().map(|(_, ranks)| ranks.clone()));
        // Each set of ranks is reached once, by raising them from left to right.
        let raised = |(from, ranks): &(usize, Vec<usize>)| -> Vec<(usize, Vec<usize>)> {
            let one_more = |at: usize| (at, [&ranks[..at], &[ranks[at] + 1], &ranks[at + 1..]].concat());
            (*from..sizes.len()).filter(|&at| ranks[at] + 1 < sizes[at]).map(one_more).collect()
        };
        latest = latest.iter().flat_map(raised).take(most).collect();
    }
    all.truncate(most);
    all
}

pub(super) fn guesses(passage: &Passage, rewriter: &Rewriter, lore: &[Lore]) -> Vec<Guess> {
    let (rewritten, _) = rewriter.rewritten(passage);
    let (all, scope) = (uses(&rewritten.tokens), rewriter.scope);
    let has_nabla = rewritten.tokens.iter().any(|&(token, _)| token == Token::Nabla)
        || all.iter().any(|own| own.is("D") && matches!(own.marks[..], [mark] if rewriter.evidence.is_vector(&mark)));

    let is_open = |family: &&str| {
        !all.iter()
            .flat_map(|own| &own.marks)
            .any(|mark| family.contains(mark.letter) && scope.alphabet().declares(Letter::of(mark.letter)))
    };
    let families: Vec<(&str, Vec<Role>)> = FAMILIES
        .into_iter()
        .filter(is_open)
        .map(|family| (family, rewriter.evidence.roles(family, &all, has_nabla)))
        .filter(|(_, roles)| !roles.is_empty())
        .collect();

    let mut guesses: Vec<(usize, Guess)> = Vec::new();
    for ranks in answers(&families.iter().map(|(_, roles)| roles.len()).collect::<Vec<_>>(), 4) {
        let roles: Vec<(&str, Role)> =
            families.iter().zip(&ranks).map(|((family, roles), &rank)| (*family, roles[rank])).collect();
        let labelling: Vec<&'static str> =
            FAMILIES.into_iter().filter(|family| roles.contains(&(family, Role::Label))).collect();
        let labelled = rewriter.with_labels(&rewritten, &labelling);
        let formula = Letters {
            passage: &labelled,
            uses: uses(&labelled.tokens),
            roles,
            evidence: rewriter.evidence,
            scope,
            has_nabla,
        };

        let questions = formula.questions(lore);
        for own in answers(&questions.iter().map(Vec::len).collect::<Vec<_>>(), MOST_GUESSES) {
            let steps =
                questions.iter().zip(&own).flat_map(|(question, &rank)| question[rank].iter().cloned()).collect();
            guesses.push((ranks.iter().chain(&own).sum(), Guess { steps, labelling: labelling.clone() }));
        }
    }
    guesses.sort_by_key(|(cost, _)| *cost);
    guesses.into_iter().take(MOST_GUESSES).map(|(_, guess)| guess).collect()
}

/// A formula whose indices have been told.
struct Letters<'a> {
    passage: &'a Passage,
    uses: Vec<Use>,
    roles: Vec<(&'a str, Role)>,
    evidence: &'a Evidence,
    scope: &'a Scope,
    has_nabla: bool,
}

fn declared(name: Name, kind: &str) -> Vec<Step> {
    vec![Step::Declare(name, format!("{name} : {kind}"))]
}

impl Letters<'_> {
    fn role(&self, mark: &Mark) -> Role {
        if let Some(&(_, role)) = self.roles.iter().find(|(family, _)| family.contains(mark.letter)) {
            return role;
        }
        match self.scope.space_of(Letter::of(mark.letter)) {
            space if space.is_spinor() => Role::Spinor,
            space if space.is_internal() => Role::Flavour,
            _ => Role::Vector,
        }
    }

    fn count(&self, own: &Use, role: Role) -> usize {
        own.marks.iter().filter(|mark| self.role(mark) == role).count()
    }

    fn has_role(&self, role: Role) -> bool {
        self.roles.iter().any(|&(_, own)| own == role)
    }

    /// Whether one of these letters stands in it as a field: with no vector index, unless it is a vector's.
    fn has(&self, letters: &str) -> bool {
        self.uses.iter().any(|own| own.is(letters) && self.count(own, Role::Vector) == 0)
    }

    fn is_about_superspace(&self) -> bool {
        let is_operator = |own: &Use| {
            own.is("DQ")
                && (own.is_conjugate || own.has_accent(Accent::Calligraphic) || self.count(own, Role::Spinor) > 0)
        };
        let is_component =
            |own: &Use| own.head == Head::Bracket && own.marks.iter().any(|mark| "DFθ".contains(mark.letter));
        self.uses.iter().any(|own| is_operator(own) || is_component(own))
            || self.passage.tokens.iter().any(|&(token, _)| token == Token::Integral) && self.has("θ")
    }

    fn questions(&self, lore: &[Lore]) -> Vec<Question> {
        let mut questions = vec![vec![self.indices()]];
        questions.extend(self.recalled(lore));
        questions.extend([self.gauge_multiplet(), self.chiral_multiplet()]);

        let mut seen: Vec<Name> = Vec::new();
        for own in &self.uses {
            let Some(name) = own.name() else { continue };
            // Labels and accents are inherited, but for the calligraphic one.
            let name = if name.accent == Accent::Calligraphic { name } else { name.bare() };
            if !seen.contains(&name) && !self.is_built_in_word(own) {
                seen.push(name);
                questions.push(self.symbol(name));
            }
        }
        questions.retain(|question| !question.is_empty());
        questions
    }

    fn indices(&self) -> Vec<Step> {
        let declaration = |&(family, role): &(&str, Role)| {
            let kind = match role {
                Role::Spinor => "spinor index",
                Role::Vector => "vector index",
                Role::Flavour => "flavour index",
                Role::Fundamental => "fundamental index of SU(N)",
                Role::Adjoint => "adjoint index of SU(N)",
                Role::Label => return None,
            };
            // Of the Greek letters, those that are not dotted or on a θ here stay vector indices.
            let is_spinor_here = |letter: char| {
                self.uses
                    .iter()
                    .any(|own| own.marks.iter().any(|mark| mark.letter == letter && (mark.is_dotted || own.is("θ"))))
            };
            let is_wanted =
                |&letter: &char| letter.is_ascii() || is_spinor_here(letter) || !self.evidence.has_greek_vectors;
            let more = if (family, role) == ("ABC", Role::Spinor) { "DE" } else { "" };
            let letters: Vec<String> = family
                .chars()
                .filter(is_wanted)
                .chain(more.chars())
                .map(|letter| Letter::of(letter).to_string())
                .collect();
            Some(Step::Indices(format!("{} : {kind}", letters.join(", "))))
        };

        // The language's own letters for vectors may be taken, so others come first.
        let greek = r"\mu, \nu, \rho, \sigma, \kappa, \tau : vector index";
        let takes_latin = self.roles.iter().any(|&(family, role)| family == "mnrs" && role != Role::Label);
        let mut steps: Vec<Step> = takes_latin
            .then(|| Step::Indices(greek.into()))
            .into_iter()
            .chain(self.roles.iter().filter_map(declaration))
            .collect();
        if self.has_role(Role::Adjoint) && !self.has_role(Role::Fundamental) {
            steps.push(Step::Indices("w, z : fundamental index of SU(N)".into()));
        }
        steps
    }

    /// What earlier lines have said of the names that stand in this one.
    fn recalled(&self, lore: &[Lore]) -> Vec<Question> {
        let names: Vec<Name> = self.uses.iter().filter_map(Use::name).collect();
        let (mut questions, mut seen, mut superfields) = (Vec::new(), Vec::new(), 0);
        for entry in lore.iter().rev() {
            let is_named = names.contains(&entry.name);
            let components: Vec<&Name> = entry.components.iter().filter(|name| names.contains(name)).collect();
            if seen.contains(&entry.name) && entry.components.is_empty()
                || !is_named && (components.is_empty() || superfields == MOST_SUPERFIELDS)
            {
                continue;
            }

            let is_needed = is_named
                && !seen.contains(&entry.name)
                && (self.scope.meaning(entry.name).is_none() || entry.is_preferred)
                || self.has("δ") && components.iter().any(|&&name| self.scope.meaning(name).is_none());
            superfields += usize::from(!is_named);
            seen.push(entry.name);
            questions.push(if is_needed {
                vec![entry.steps.clone(), Vec::new()]
            } else {
                vec![Vec::new(), entry.steps.clone()]
            });
        }
        questions
    }

    fn gauge_multiplet(&self) -> Question {
        let has_colour =
            |own: &Use| self.count(own, Role::Adjoint) > 0 && (own.is("VλDW") || self.count(own, Role::Vector) > 0);
        let is_free = |letter: char| {
            self.uses.iter().any(|own| own.is(&letter.to_string()) && own.marks.is_empty() && own.range.len() == 1)
        };
        let coupling = ['g', 'q', 'e']
            .into_iter()
            .find(|&letter| is_free(letter) && (letter != 'e' || self.has_nabla))
            .unwrap_or('g');
        let vector = Name::of('V');

        if self.has_role(Role::Adjoint) && (self.has_nabla || self.uses.iter().any(has_colour)) {
            vec![vec![Step::Declare(vector, format!("V^a : gauge superfield, coupling {coupling}"))]]
        } else if self.has_nabla && !self.has_role(Role::Fundamental) {
            vec![declared(vector, &format!("gauge superfield, coupling {coupling}"))]
        } else {
            Vec::new()
        }
    }

    /// Φ has the scalar and the fermion that the formula has.
    fn chiral_multiplet(&self) -> Question {
        let scalar = ['A', 'ϕ', 'φ'].into_iter().find(|letter| self.has(&letter.to_string())).unwrap_or('A');
        let fermion = if !self.has("ψ") && self.has("χ") { 'χ' } else { 'ψ' };
        let index = if self.has_role(Role::Fundamental) { "_i" } else { "" };
        let charge =
            if self.has_nabla && !self.has_role(Role::Adjoint) && index.is_empty() { ", charge 1" } else { "" };

        let is_needed = self.has("ΦδWK") || self.has_nabla || !index.is_empty();
        if !is_needed || (scalar, fermion, index, charge) == ('A', 'ψ', "", "") {
            return Vec::new();
        }
        let text =
            format!(r"\Phi{index} : chiral superfield ({}, {}, F){charge}", Letter::of(scalar), Letter::of(fermion));
        vec![vec![Step::Declare(Name::of('Φ'), text)], Vec::new()]
    }

    /// An invariant, an operator, a measure or a point.
    fn is_built_in_word(&self, own: &Use) -> bool {
        let tokens = &self.passage.tokens;
        let is_point = own.is_in_point(&self.uses, tokens);
        let is_measure =
            own.is("d") && tokens[..own.at].iter().any(|&(token, _)| token == Token::Integral) && own.power.is_some();
        let is_of_measure = own.is("x") && own.name().is_some_and(|name| name.word.is_none());
        let is_exponential = own.is("e") && tokens.get(own.range.end).is_some_and(|&(token, _)| token == Token::Up);
        let is_invariant =
            own.is("σδ") || own.is("εηg") && own.marks.len() > 1 || own.is("Tfd") && self.count(own, Role::Adjoint) > 0;
        own.is("iθDQ") || is_point || is_measure || is_of_measure || is_exponential || is_invariant
    }

    fn symbol(&self, name: Name) -> Question {
        let letter = name.letter.character();
        let is_same =
            |own: &&Use| own.name().is_some_and(|own| own == name || own.bare() == name) && !self.is_built_in_word(own);
        let own: Vec<&Use> = self.uses.iter().filter(is_same).collect();
        let most = |role| own.iter().map(|one| self.count(one, role)).max().unwrap_or(0);
        let (as_it_is, spinor) = (Vec::new(), declared(name, "spinor"));

        match letter {
            'x' => return vec![vec![Step::Declare(name, format!("{COORDINATE} : real vector"))]],
            'Θ' => return vec![vec![Step::Declare(name, format!("{GRASSMANN} : anticommuting scalar"))]],
            'W' | 'K'
                if name.accent == Accent::None
                    && let Some(function) = self.function(name, &own) =>
            {
                return vec![function, as_it_is];
            }
            _ => {}
        }

        // Couplings with several flavour indices are taken as symmetric, as those of a superpotential are.
        let flavours = own
            .iter()
            .find(|one| self.count(one, Role::Flavour) > 1 && one.marks.len() == self.count(one, Role::Flavour));
        let is_conjugated = own.iter().any(|one| one.is_conjugate);
        let constant = match flavours {
            Some(one) => {
                let letters: Vec<String> = (1..=one.marks.len())
                    .map(|number| format!("{}_{number}", Letter::of(one.marks[0].letter)))
                    .collect();
                vec![Step::Declare(name, format!("{name}_{{{}}} : complex constant, symmetric", letters.join(" ")))]
            }
            None => declared(name, if is_conjugated { "complex constant" } else { "real constant" }),
        };
        let has_leg = most(Role::Spinor) > 0;

        if self.scope.meaning(name).is_some() {
            return match letter {
                'ϕ' | 'φ' if has_leg => vec![spinor],
                'ϕ' | 'φ' => vec![as_it_is, spinor],
                'λ' if flavours.is_some() => vec![constant],
                'λ' | 'v' if !has_leg && most(Role::Vector) == 0 => vec![as_it_is, constant],
                'ξ' | 'ζ' if has_leg || self.has("θ") => vec![as_it_is, spinor],
                'ξ' | 'ζ' => vec![as_it_is, spinor, constant],
                'm' | 'y' | 'g' if flavours.is_some() || is_conjugated => vec![constant],
                _ => Vec::new(),
            };
        }

        self.unknown_symbol(name, &own, constant, flavours.is_some())
    }

    /// For a letter that means nothing yet. `constant` is how it would be declared as one.
    fn unknown_symbol(&self, name: Name, own: &[&Use], constant: Vec<Step>, has_flavours: bool) -> Question {
        let (letter, tokens, spinor) = (name.letter.character(), &self.passage.tokens, declared(name, "spinor"));
        let most = |role| own.iter().map(|one| self.count(one, role)).max().unwrap_or(0);
        let (has_leg, is_left_side) =
            (most(Role::Spinor) > 0, own.len() == 1 && own[0].relation_after(tokens).is_some());

        // f(η) is no product.
        let has_argument = |one: &&Use| {
            !one.has_point(tokens)
                && one.arguments.as_ref().is_some_and(|inside| {
                    uses(&tokens[inside.clone()]).len() == 1
                        || tokens[inside.clone()].iter().any(|&(token, _)| token == Token::Comma)
                            && tokens[inside.start - 1].0 == Token::Open(Bracket::Round)
                })
        };
        if is_left_side
            || own.iter().any(has_argument)
            || most(Role::Vector) > 1
            || most(Role::Spinor) > 1
            || name.accent == Accent::Calligraphic
        {
            return Vec::new();
        }

        let has_spinors =
            self.has("θψχξλQ") || self.uses.iter().any(|other| other.is("σ") || other.is("δ") && other.marks.len() < 2);
        let may_be_spinor = has_leg
            || name.letter.is_greek()
                && letter.is_lowercase()
                && (self.evidence.spinors.contains(&letter) || has_spinors && "ηεαβρωκτ".contains(letter));
        let parameter = declared(name, "constant spinor");
        let mut question = Vec::new();
        if most(Role::Vector) == 1 {
            return if has_leg { Vec::new() } else { vec![declared(name, "real vector")] };
        } else if may_be_spinor && "εαβ".contains(letter) {
            question.push(parameter);
        } else if may_be_spinor {
            question.extend([spinor, parameter]);
        }
        if has_leg {
            return question;
        }

        question.append(&mut self.without_legs(name, own, constant, has_flavours));
        question
    }

    /// A superfield, a field or a constant, by what it stands among.
    fn without_legs(&self, name: Name, own: &[&Use], constant: Vec<Step>, has_flavours: bool) -> Question {
        let (letter, tokens, field) = (name.letter.character(), &self.passage.tokens, declared(name, "complex scalar"));
        let mut question = Vec::new();

        let is_at_theta = |one: &&Use| {
            one.has_point(tokens)
                && one
                    .arguments
                    .as_ref()
                    .is_some_and(|inside| tokens[inside.clone()].iter().any(|&(token, _)| token == Token::of('θ')))
        };
        let is_superfield = own.iter().any(is_at_theta);
        if is_superfield || letter.is_uppercase() && !has_flavours && self.is_about_superspace() {
            let components = ["f", r"\rho", r"\omega", "M", "N", "w", r"\kappa", r"\tau", "d"]
                .map(|own| format!(r"{own}_{{\mathrm{{{}}}}}", name.letter.spelling()));
            question.extend([
                declared(name, &format!("general superfield ({})", components.join(", "))),
                declared(name, "chiral superfield"),
            ]);
        }
        let varies = |one: &&Use| {
            one.has_point(tokens)
                || self.uses.iter().any(|other| {
                    (other.head == Head::Derivative || other.is("δ")) && other.range.end == one.range.start
                })
        };
        if is_superfield {
            return question;
        }

        if own.iter().any(varies) {
            question.push(field);
        } else if self.has("θ") && !has_flavours && !self.is_about_superspace() {
            question.extend([field, constant]);
        } else {
            question.push(constant);
        }
        question
    }

    /// W is the superpotential unless it has a spinor index or is one of a pair, and K the Kähler potential.
    fn function(&self, name: Name, own: &[&Use]) -> Option<Vec<Step>> {
        let is_paired =
            own.array_windows().any(|[one, next]| one.range.end == next.range.start && one.marks.is_empty());
        let has_argument = own.iter().any(|one| one.arguments.is_some() && !one.has_point(&self.passage.tokens));
        let has_flavour = own.iter().any(|one| self.count(one, Role::Flavour) > 0);
        if is_paired
            || own.iter().any(|one| self.count(one, Role::Vector) > 0)
            || name == Name::of('K') && !has_argument && !has_flavour
        {
            return None;
        }

        let flavour =
            self.roles.iter().find(|&&(_, role)| role == Role::Flavour).and_then(|(family, _)| family.chars().next());
        let index = flavour.map_or(String::new(), |letter| format!("_{letter}"));
        let kind = if name == Name::of('K') {
            format!(r"real function of \Phi{index}, \bar\Phi{index}")
        } else {
            format!(r"function of \Phi{index}")
        };
        Some(declared(name, &kind))
    }
}
