//! An identity as a step quotes it: for dotted spinors if those are what it acts on, since the signs differ.

use super::Step;
use crate::formula::{Atom, Item, Product};
use crate::rules::Identity;
use crate::term::{Coefficient, Height, Space};

/// The words and the formula, which is in Wess and Bagger's conventions and may be empty.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cited {
    pub name: &'static str,
    pub formula: &'static str,
}

/// Each is the conjugate of [`Identity::formula`].
#[rustfmt::skip]
const CONJUGATES: &[(Identity, &str, &str)] = &[
    (Identity::ThetaCubed, "three θ-bars vanish", r"\bar\theta_{\dot\alpha}\bar\theta_{\dot\beta}\bar\theta_{\dot\gamma} = 0"),
    (Identity::ThetaPair, "θ-bar rule", r"\bar\theta_{\dot\alpha}\bar\theta_{\dot\beta} = -\frac{1}{2}\epsilon_{\dot\alpha\dot\beta}\,\bar\theta\bar\theta"),
    (Identity::SpinorCubed, "three equal spinors vanish", r"\bar\psi_{\dot\alpha}\bar\psi_{\dot\beta}\bar\psi_{\dot\gamma} = 0"),
    (Identity::SpinorPair, "two equal spinors", r"\bar\psi_{\dot\alpha}\bar\psi_{\dot\beta} = -\frac{1}{2}\epsilon_{\dot\alpha\dot\beta}\,\bar\psi\bar\psi"),
    (Identity::ThreeSigmas, "three σ's reduce to one", r"\bar\sigma^l\sigma^m\bar\sigma^n = \bar\sigma^m\eta^{ln} - \bar\sigma^l\eta^{mn} - \bar\sigma^n\eta^{lm} - i\epsilon^{lmns}\bar\sigma_s"),
    (Identity::TwoSigmas, "two σ's split into η and a generator", r"\bar\sigma^m\sigma^n = 2\bar\sigma^{mn} - \eta^{mn}"),
    (Identity::GeneratorExpanded, "write out a generator", r"2\bar\sigma^{mn} = \bar\sigma^m\sigma^n + \eta^{mn}"),
    (Identity::SelfDuality, "self-duality", r"2\bar\sigma^{mn} = -i\epsilon^{mnpq}\bar\sigma_{pq}"),
    (Identity::CovariantDerivative, "covariant derivative", r"\bar{\mathcal{D}}_{\dot\alpha} = -\bar\partial_{\dot\alpha} - i(\theta\sigma^m)_{\dot\alpha}\partial_m"),
    (Identity::Supercharge, "supercharge", r"\bar Q_{\dot\alpha} = -\bar\partial_{\dot\alpha} + i(\theta\sigma^m)_{\dot\alpha}\partial_m"),
    (Identity::Chirality, "chirality", r"\mathcal{D}_\alpha\Phi^\dagger = 0"),
    (Identity::DerivativeCubed, "three 𝒟-bars vanish", r"\bar{\mathcal{D}}_{\dot\alpha}\bar{\mathcal{D}}_{\dot\beta}\bar{\mathcal{D}}_{\dot\gamma}\Phi^\dagger = 0"),
];

impl Identity {
    /// As it reads for these items, which are those that it acts on.
    pub(crate) fn cited(self, items: &[Item]) -> Cited {
        match CONJUGATES.iter().find(|(own, ..)| *own == self) {
            Some(&(_, name, formula)) if self.is_conjugated_in(items) => Cited { name, formula },
            Some(_) | None => Cited { name: self.name(), formula: self.formula() },
        }
    }

    fn is_conjugated_in(self, items: &[Item]) -> bool {
        let is_dotted = |item: &Item| item.indices.iter().any(|index| index.space() == Space::AntiChiral);
        let is_derivative = |item: &&Item| item.as_atom().is_some_and(Atom::is_spinor_derivative);
        let mut derivatives = items.iter().filter(is_derivative);

        if self == Identity::Chirality {
            // Its usual formula has 𝒟̄, and the innermost derivative is the one that kills.
            derivatives.next_back().is_some_and(|innermost| !is_dotted(innermost))
        } else if self == Identity::DerivativeCubed {
            derivatives.filter(|own| is_dotted(own)).count() > 2
        } else if matches!(self, Identity::CovariantDerivative | Identity::Supercharge) {
            derivatives.next().is_some_and(is_dotted)
        } else if self == Identity::ThreeSigmas {
            // σ̄ has its undotted index up.
            let first = items.iter().flat_map(|item| &item.indices).find(|index| index.space() == Space::Chiral);
            first.is_some_and(|leg| leg.height() == Height::Upper)
        } else if self == Identity::TwoSigmas {
            let ends = Product::new(Coefficient::ONE, items.to_vec()).free_indices();
            ends.iter().any(|index| index.space() == Space::AntiChiral)
        } else {
            items.iter().find(|item| item.indices.iter().any(|index| index.is_spinor())).is_some_and(is_dotted)
        }
    }
}

impl Step {
    #[doc(hidden)]
    pub fn cited(&self) -> Cited {
        let items = self.before.terms.first().map_or(&[][..], |term| &term.items);
        let is_acted_on = |at: &usize| self.marked.is_empty() || self.marked.contains(at);
        let acted_on: Vec<Item> = (0..items.len()).filter(is_acted_on).map(|at| items[at].clone()).collect();
        self.identity.cited(&acted_on)
    }
}
