//! Lemmas, the ranking of moves, moves in several places, and suggestions.

use crate::oracle::{is_small, table, table_by_parts};
use crate::properties::cases;
use crate::random::Content;
use crate::{assert_true, expr, latex, read};
use susygraph_engine::{Budget, Calculator, Expr, Formula, Gain, Identity, Offer, Place, Reach, Relation};

fn all_of(expr: &Expr) -> Vec<Place> {
    expr.terms.iter().flat_map(|term| &term.items).map(|item| item.place).collect()
}

fn lemmas(texts: &[&str]) -> Vec<Formula> {
    texts.iter().map(|text| read(text).unwrap().1).collect()
}

/// For these items of the first term; with none, for all of the line.
fn offers(line: &str, items: &[usize], equations: &[&str]) -> Vec<Offer> {
    let (calculator, formula) = read(line).unwrap();
    let chosen: Vec<Place> = items.iter().map(|&at| formula.first.terms[0].items[at].place).collect();
    let selection = if items.is_empty() { all_of(&formula.first) } else { chosen };
    calculator.offers(&formula.first, &selection, &lemmas(equations), &Budget::default()).unwrap().list
}

fn assert_keeps_value(before: &Expr, offer: &Offer) {
    let measure = if offer.step.relation == Relation::Equal { table } else { table_by_parts };
    let (identity, after) = (offer.step.identity, latex(&offer.step.after));
    assert!(
        measure(before) == measure(&offer.step.after),
        "{identity:?}, {:?}: {} → {after}",
        offer.reach,
        latex(before)
    );
    if let Some((left, right)) = offer.step.instance.as_ref().filter(|(left, _)| is_small(left)) {
        assert!(measure(left) == measure(right), "{identity:?}: {} = {}", latex(left), latex(right));
    }
}

const FLIP: &str = r"\psi\sigma^m\bar\chi = -\bar\chi\bar\sigma^m\psi";
const THETAS: &str = r"\theta\psi\,\theta\chi = -\frac12\theta\theta\,\psi\chi";
const SQUARE: &str = r"[\Phi^2]_F = 2AF - \psi\psi";
const BOX: &str = r"A^*\Box A \simeq -\partial_m A^*\partial^m A";

#[test]
fn a_lemma_is_used_inside_a_term_in_either_direction_and_for_other_fields() {
    for (lemma, line, wanted) in [
        (FLIP, r"3 A\,\lambda\sigma^n\bar\xi\,v_n", r"-3 A\,\bar\xi\bar\sigma^n\lambda\,v_n"),
        (FLIP, r"\bar\lambda\bar\sigma^n\xi\,v_n", r"-\xi\sigma^n\bar\lambda\,v_n"),
        (FLIP, r"i\psi\sigma^m\partial_m\bar\psi", r"-i\partial_m\bar\psi\bar\sigma^m\psi"),
        (FLIP, r"F (D + \lambda\sigma^n\bar\xi\,v_n)", r"F (D - \bar\xi\bar\sigma^n\lambda\,v_n)"),
        (THETAS, r"\xi\lambda\,F\,\xi\psi", r"-\frac12\xi\xi\,\lambda\psi\,F"),
        (THETAS, r"\theta\lambda\,\theta\partial_m\chi", r"-\frac12\theta\theta\,\lambda\partial_m\chi"),
        (THETAS, r"\theta\theta\,\lambda\xi", r"-2\theta\lambda\,\theta\xi"),
        (SQUARE, r"m[\Phi_1^2]_F", r"2 m A_1 F_1 - m\psi_1\psi_1"),
        (SQUARE, r"2 g D A F + m - g D\psi\psi", r"g [\Phi^2]_F D + m"),
        (BOX, r"m F^*\Box F", r"-m\partial_m F^*\partial^m F"),
        (r"\delta_\xi A = \sqrt2\xi\psi", r"F\,\delta_\zeta A_2", r"\sqrt2 F\,\zeta\psi_2"),
        (
            r"\sigma^m\bar\sigma^n = 2\sigma^{mn} - \eta^{mn}",
            r"\psi\sigma^k\bar\sigma^l\chi\,v_{kl}",
            r"2\psi\sigma^{kl}\chi\,v_{kl} - \psi\chi\,v^k{}_k",
        ),
    ] {
        let mut found = offers(line, &[], &[lemma]);
        found.retain(|offer| offer.step.equation == Some(0));
        let has_same_terms = |offer: &Offer| {
            let (got, wanted) = (&offer.step.after.terms, expr(wanted).terms);
            got.len() == wanted.len()
                && got
                    .iter()
                    .zip(wanted)
                    .all(|(a, b)| a.items.len() == b.items.len() && table(&a.clone().into()) == table(&b.into()))
        };
        let got: Vec<String> = found.iter().map(|offer| latex(&offer.step.after)).collect();
        assert!(found.iter().any(has_same_terms), "{lemma} in {line}: {got:?}");
        found.iter().for_each(|offer| assert_keeps_value(&expr(line), offer));
    }
}

#[test]
fn a_lemma_is_not_used_where_it_would_be_false() {
    for (lemma, line) in [
        (r"\psi\chi = -\chi\psi", r"\lambda\xi"),
        (THETAS, r"\xi\lambda\,\zeta\psi"),
        (r"\partial_m m = 0", r"v^m\partial_m A"),
        (r"\mathcal{D}_\alpha\Phi^\dagger = 0", r"\xi\mathcal{D}V"),
        (BOX, r"D\,F^*\Box F"),
        (SQUARE, r"2 A F + \psi\psi"),
        (r"\psi\chi \neq \psi\lambda", r"\psi\chi"),
    ] {
        assert!(offers(line, &[], &[lemma]).iter().all(|offer| offer.step.equation.is_none()), "{lemma} in {line}");
    }
}

#[test]
fn the_best_move_comes_first_and_fierz_is_one_entry() {
    let pair = offers(r"\theta\psi\,\theta\chi", &[0, 2], &[]);
    let fierz: Vec<&Offer> = pair.iter().filter(|offer| !offer.step.wedges.is_empty()).collect();
    assert_eq!(latex(&fierz[0].step.after), r"-\frac{1}{2} \theta\theta\,\psi\chi");
    assert_eq!(fierz.iter().filter(|offer| !offer.is_variant).count(), 1);

    let zero = &offers(r"\psi\sigma^{mn}\chi\,\partial_m\partial_n A", &[1], &[])[0];
    assert!(zero.gain == Gain::Zero && zero.step.after.terms.is_empty());

    let cancelling = &offers(r"A\,\partial_m v^m + \partial_m A\,v^m", &[1], &[])[0];
    assert_eq!((cancelling.step.identity, cancelling.gain), (Identity::ByParts, Gain::Cancellation));
}

#[test]
fn a_move_is_offered_for_all_matches_and_with_the_conjugate() {
    let line =
        r"i\psi\sigma^m\partial_m\bar\psi\,A - i\partial_m\psi\sigma^m\bar\psi\,A^* + \xi\sigma^m\partial_m\bar\psi\,F";
    let found = offers(line, &[2], &[]);
    for (reach, length) in [(Reach::WithConjugate, 5), (Reach::Everywhere(2), 4)] {
        let offer = found.iter().find(|own| own.step.identity == Identity::ByParts && own.reach == reach).unwrap();
        assert_keeps_value(&expr(line), offer);
        assert_eq!(offer.step.after.terms.len(), length, "{}", latex(&offer.step.after));
    }
}

#[test]
fn every_offer_and_its_identity_keep_the_value() {
    let (calculator, equations) = (Calculator::default(), lemmas(&[FLIP, THETAS, r"\psi\chi = \chi\psi", BOX]));
    cases(60, |rng| {
        let text = Content::random(rng, 2..=4, true).sum(rng, 2, 1);
        let before = expr(&text);
        if !is_small(&before) {
            return false;
        }
        let selection = if rng.bool() { all_of(&before) } else { vec![rng.choice(all_of(&before)).unwrap()] };
        let found = calculator.offers(&before, &selection, &equations, &Budget::default()).unwrap().list;
        found.iter().for_each(|offer| assert_keeps_value(&before, offer));
        found.iter().any(|offer| offer.reach != Reach::Selection || offer.step.equation.is_some())
    });
}

#[test]
fn suggestions_alone_prove_the_interacting_wess_zumino_model_invariant() {
    let start = r"\delta_\xi(F^* F - \partial_m A^*\partial^m A - i\psi\sigma^m\partial_m\bar\psi
        + m A F - \frac12 m\psi\psi + g A^2 F - g A\psi\psi + m A^* F^* - \frac12 m\bar\psi\bar\psi + g A^{*2} F^* - g A^*\bar\psi\bar\psi)";
    let mut lines = vec![start.to_string()];
    while let Some(line) = lines.last().filter(|line| *line != "0") {
        let offers = Calculator::default().suggestion(&expr(line), &[], &Budget::default()).unwrap();
        let next = latex(&offers.list.first().unwrap_or_else(|| panic!("{lines:#?}")).step.after);
        assert_true(&format!(r"{line} \simeq {next}"));
        lines.push(next);
        assert!(lines.len() <= 12, "{lines:#?}");
    }
}
