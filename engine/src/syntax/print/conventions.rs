//! A set of conventions as the equations that define it.

use super::number::write_coefficient;
use crate::formula::{Choice, Component, Conventions, Letters};
use crate::term::Coefficient;

impl Conventions {
    /// The equation that shows this choice, in LaTeX. It is true in these conventions, and false with another option.
    pub fn formula(&self, choice: Choice) -> String {
        let signed = |number: Coefficient, first: bool| {
            let mut text = String::new();
            write_coefficient(&mut text, &number, first, false);
            text
        };
        let first = |choice| signed(self.value(choice), true);
        let next = |choice| signed(self.value(choice), false);
        let [scalar, potential, parameter] = match self.letters {
            Letters::WessBagger => ["A", "v", r"\xi"],
            Letters::Martin => [r"\phi", "A", r"\epsilon"],
        };

        // Where a square is normalised otherwise, it is written out.
        let [theta, theta_bar] = match self.option(Choice::SpinorSquare) {
            0 => [r"\theta^2", r"\bar\theta^2"],
            _ => [r"\theta\theta", r"\bar\theta\bar\theta"],
        };
        let derivatives = match self.option(Choice::DerivativeSquare) {
            0 => r"\bar{\mathcal{D}}^2",
            _ => r"\bar{\mathcal{D}}\bar{\mathcal{D}}",
        };

        match choice {
            Choice::SpinorSquare => format!(r"\theta^2 = {}\theta\theta", first(choice)),
            Choice::DerivativeSquare => {
                format!(r"\mathcal{{D}}^2 = {}\mathcal{{D}}^\alpha\mathcal{{D}}_\alpha", first(choice))
            }
            Choice::Trace => format!(r"\mathrm{{tr}}(T^a T^b) = {}\delta^{{ab}}", first(choice)),
            Choice::Metric
            | Choice::LeviCivita
            | Choice::Generator
            | Choice::LowerEpsilon
            | Choice::UpperEpsilon
            | Choice::LowerDottedEpsilon
            | Choice::UpperDottedEpsilon => Self::lorentz_formula(choice, first, next),
            Choice::Derivative => {
                format!(r"\mathcal{{D}}_\alpha = \partial_\alpha {}(\sigma^m\bar\theta)_\alpha\partial_m", next(choice))
            }
            Choice::BarredDerivative => format!(
                r"\bar{{\mathcal{{D}}}}_{{\dot\alpha}}\bar\theta^{{\dot\beta}} = {}\delta^{{\dot\beta}}_{{\dot\alpha}}",
                first(choice)
            ),
            Choice::Supercharge => format!(r"Q_\alpha\theta^\beta = {}\delta^\beta_\alpha", first(choice)),
            Choice::BarredSupercharge => {
                format!(
                    r"\bar Q_{{\dot\alpha}}\bar\theta^{{\dot\beta}} = {}\delta^{{\dot\beta}}_{{\dot\alpha}}",
                    first(choice)
                )
            }

            Choice::ChiralSpinor => format!(r"[\mathcal{{D}}_\alpha\Phi]_0 = {}\psi_\alpha", first(choice)),
            Choice::ChiralAuxiliary => {
                format!(r"[\Phi]_F = {}F", signed(&self.value(choice) * &self.component_weight(Component::F, 1), true))
            }
            Choice::Potential | Choice::Gaugino | Choice::VectorAuxiliary => format!(
                r"V = {}\theta\sigma^m\bar\theta\,{potential}_m {}{theta_bar}\,\theta\lambda {}{theta}\,\bar\theta\bar\lambda {}{theta}{theta_bar} D",
                first(Choice::Potential),
                next(Choice::Gaugino),
                signed(self.value(Choice::Gaugino).conjugate(), false),
                next(Choice::VectorAuxiliary),
            ),
            Choice::GeneralVector => format!(
                r"[\theta\sigma^n\bar\theta\,\mathcal{{U}}]_D = {}[\theta\sigma^n\bar\theta\,\theta\sigma^m\bar\theta]_D\,w_{{\mathrm{{U}}m}}",
                first(choice)
            ),
            Choice::Nabla => format!(r"\nabla_m = \partial_m {}g {potential}_m", next(choice)),
            Choice::Variation => format!(r"\delta_{parameter} {scalar} = {}{parameter}\psi", first(choice)),
            Choice::Strength => {
                format!(r"\mathcal{{W}}_\alpha = {}{derivatives}\mathcal{{D}}_\alpha V", first(choice))
            }
        }
    }

    /// `first` and `next` write the value of a choice at the start of a sum, and within one.
    fn lorentz_formula(choice: Choice, first: impl Fn(Choice) -> String, next: impl Fn(Choice) -> String) -> String {
        match choice {
            Choice::Metric => format!(r"\mathrm{{tr}}(\sigma^m\bar\sigma^n) = {}\eta^{{mn}}", first(choice)),
            Choice::LeviCivita => format!(
                r"\frac{{1}}{{2}}\mathrm{{tr}}(\sigma^m\bar\sigma^n\sigma^k\bar\sigma^l) = \eta^{{mn}}\eta^{{kl}} - \eta^{{mk}}\eta^{{nl}} + \eta^{{ml}}\eta^{{nk}} {}\epsilon^{{mnkl}}",
                next(choice)
            ),
            Choice::Generator => {
                format!(r"\sigma^{{mn}} = {}(\sigma^m\bar\sigma^n - \sigma^n\bar\sigma^m)", first(choice))
            }

            Choice::LowerEpsilon => format!(r"\psi_\alpha = {}\epsilon_{{\alpha\beta}}\psi^\beta", first(choice)),
            Choice::UpperEpsilon => format!(r"\psi^\alpha = {}\epsilon^{{\alpha\beta}}\psi_\beta", first(choice)),
            Choice::LowerDottedEpsilon => {
                format!(
                    r"\bar\psi_{{\dot\alpha}} = {}\epsilon_{{\dot\alpha\dot\beta}}\bar\psi^{{\dot\beta}}",
                    first(choice)
                )
            }
            Choice::UpperDottedEpsilon => {
                format!(
                    r"\bar\psi^{{\dot\alpha}} = {}\epsilon^{{\dot\alpha\dot\beta}}\bar\psi_{{\dot\beta}}",
                    first(choice)
                )
            }

            other => unreachable!("{other:?} is about superspace"),
        }
    }

    /// The name of the nearest named set with these letters, and an equation for each choice that differs from it.
    /// Empty for Wess and Bagger's.
    pub fn shortest_text(&self) -> String {
        let differing = |named: &Conventions| -> Vec<Choice> {
            in_reading_order().filter(|&choice| named.option(choice) != self.option(choice)).collect()
        };
        let alike = Conventions::named().into_iter().filter(|(_, named)| named.letters == self.letters);
        let Some((name, nearest)) = alike.min_by_key(|(_, named)| differing(named).len()) else {
            unreachable!("each set of letters comes from a named set")
        };

        let mut lines =
            if nearest == Conventions::default() { Vec::new() } else { vec![format!("conventions : {name}")] };
        lines.extend(differing(&nearest).into_iter().map(|choice| format!("convention : {}", self.formula(choice))));
        lines.dedup();
        lines.join("\n")
    }

    /// The lines that make this set from Wess and Bagger's, for a user to copy and change.
    pub fn text(&self) -> String {
        let mut lines = vec![format!("letters : {}", self.letters.spelling())];
        lines.extend(in_reading_order().map(|choice| format!("convention : {}", self.formula(choice))));
        lines.dedup();
        lines.join("\n")
    }
}

/// The normalisations come first, since the other equations are read with them.
fn in_reading_order() -> impl Iterator<Item = Choice> {
    let others = Choice::ALL.iter().copied().filter(|choice| !Choice::NORMALISATIONS.contains(choice));
    Choice::NORMALISATIONS.into_iter().chain(others)
}
