//! Writes a bracket, with what it does to its sum.

use super::latex::Printer;
use super::spelling::{separate, write_superscript};
use crate::formula::{Component, Expr, Item, Node, Series, Wrap};
use crate::term::{Coefficient, Name};

impl Printer<'_> {
    /// `is_whole_term` says that nothing stands beside it.
    pub(super) fn write_bracket(&self, out: &mut String, item: &Item, is_whole_term: bool) {
        let Node::Bracket(wrap, body) = &item.node else { unreachable!("this item is a bracket") };
        let has_power = item.power != 1;
        if let Some(degree) = wrap.root_degree().filter(|_| self.fractions && has_power) {
            let start = out.len();
            self.write_fractional_power(out, body, item.power, degree);
            return separate(out, start);
        }
        let [open, close] = &self.ends(*wrap, body, has_power);

        // A bar reaches to the start of its term, and an integral to the end.
        let reaches_out = matches!(wrap, Wrap::Substitute | Wrap::Spacetime) && (!is_whole_term || has_power);
        let is_enclosed = reaches_out || matches!(wrap, Wrap::Conjugate | Wrap::Inverse) && has_power;
        let start = out.len();
        if is_enclosed {
            out.push('(');
        }
        out.push_str(open);
        if *wrap == Wrap::Substitute {
            self.write_substitution(out, body);
        } else if *wrap == Wrap::Trace {
            // |X|² of a matrix could be X†X or its trace.
            Printer { moduli: false, ..*self }.write_sum(out, body);
        } else if *wrap == Wrap::Commutator {
            out.push_str(&body.terms.iter().map(|term| self.term(term, true)).collect::<Vec<_>>().join(", "));
        } else {
            self.write_sum(out, body);
        }
        out.push_str(close);
        if is_enclosed {
            out.push(')');
        }
        separate(out, start);
        write_superscript(out, "", item.power);
    }

    /// What stands before the sum, and what after it.
    fn ends(&self, wrap: Wrap, body: &Expr, has_power: bool) -> [String; 2] {
        let is_e_free = self.scope.meaning(Name::of('e')).is_none();

        let (open, close): (&str, &str) = match wrap {
            Wrap::Plain if self.looks_like_arguments(body) => ("[", "]"),
            Wrap::Plain => ("(", ")"),
            Wrap::Conjugate => ("(", r")^\dagger"),
            Wrap::WithConjugate => ("(", r" + \mathrm{h.c.})"),
            Wrap::Component(Component::D) => ("[", "]_D"),
            Wrap::Component(Component::F) => ("[", "]_F"),
            Wrap::Component(Component::FBar) => ("[", r"]_{\bar F}"),
            Wrap::Component(Component::Lowest) => ("[", "]_0"),
            Wrap::ThetaZero => ("[", r"]_{\theta=0}"),
            Wrap::ThetaBarZero => ("[", r"]_{\bar\theta=0}"),
            Wrap::Series(Series::Exp) if !has_power && is_e_free => ("e^{", "}"),
            Wrap::Series(Series::Sqrt) => (r"\sqrt{", "}"),
            Wrap::Series(series) => (&format!(r"\{}(", series.spelling()), ")"),
            Wrap::Root(degree) => (&format!(r"\sqrt[{degree}]{{"), "}"),
            Wrap::Inverse => ("(", ")^{-1}"),
            Wrap::Determinant => (r"\det(", ")"),
            Wrap::Remainder if self.scope.meaning(Name::of('O')).is_none() => ("O(", ")"),
            Wrap::Remainder => (r"\mathcal{O}(", ")"),
            Wrap::OnShell => (r"\mathrm{onshell}(", ")"),
            Wrap::AtY => ("[", "](y)"),
            Wrap::AtYBar => ("[", "](y^*)"),
            Wrap::Spacetime => (r"\int d^4x\,(", ")"),
            Wrap::Substitute => ("", ""),
            Wrap::Trace => (r"\mathrm{tr}(", ")"),
            Wrap::Commutator => ("[", "]"),
        };

        [open.into(), close.into()]
    }

    /// `(y)` after a field is its point, and `(\Phi)` after a function its argument.
    fn looks_like_arguments(&self, body: &Expr) -> bool {
        let [term] = &body.terms[..] else { return false };
        let [item] = &term.items[..] else { return false };
        let Some((name, _)) = item.as_symbol().filter(|_| term.coefficient == Coefficient::ONE) else { return false };

        let is_function = |name| self.scope.signature(name).is_some_and(|signature| signature.function);
        name == Name::of('y') || self.scope.own_names().any(is_function)
    }

    fn write_substitution(&self, out: &mut String, body: &Expr) {
        for (position, term) in body.terms.iter().enumerate() {
            out.push_str(match position {
                0 => "",
                1 => "|_{",
                _ if position % 2 == 0 => r" \to ",
                _ => ", ",
            });
            self.write_product(out, term, true);
        }
        if body.terms.len() > 1 {
            out.push('}');
        }
    }
}
