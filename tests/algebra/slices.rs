//! A long result that is written slice by slice has the bytes of the one that is held whole.

use crate::properties::cases;
use crate::random::Content;
use crate::{latex, read};
use fastrand::Rng;
use susygraph_engine::{Budget, ErrorKind, Interruption, Limits, Modulo, Printer, Reduction};

fn product(pattern: &str, count: usize) -> String {
    (1..=count).map(|label| pattern.replace('#', &format!("{{{label}}}"))).collect()
}

fn sum(pattern: &str, count: usize) -> String {
    format!("({})", product(&format!("+{pattern}"), count))
}

fn kahler(count: usize) -> String {
    product(r"\Phi_#^\dagger", count) + &product(r"\Phi_#", count)
}

/// Returns whether it was sliced. The terms are also printed one by one, with nothing kept from one to the next.
fn assert_same_bytes(text: &str) -> bool {
    let (calculator, formula) = read(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    let budget = Budget::default();
    let whole = calculator.reduce(&formula.first, Modulo::Nothing, &budget).unwrap();
    let printer = Printer::new(whole.scope());
    let lines: Vec<String> = (0..whole.len()).map(|number| printer.term(&whole.term(number), number == 0)).collect();
    let expected = if lines.is_empty() { latex(&whole.expr()) } else { lines.join("\n  ") };

    let mut written = Vec::new();
    let reduction = calculator.reduce_for_writing(&formula.first, Modulo::Nothing, &budget).unwrap();
    let known = reduction.stream().write_formula(false, |_| {}, &mut written).unwrap();
    assert_eq!(known.is_minimal, whole.is_minimal(), "{text}");
    assert!(String::from_utf8(written).unwrap() == expected, "{text}");
    matches!(reduction, Reduction::Sliced(_))
}

#[test]
fn slices_are_the_whole_result() {
    let (scalars, spinors) = (sum("A_#", 70), sum(r"\psi_#^\alpha", 70));
    let gradients = sum(r"\partial_m v_{#n}", 70);
    for text in [
        format!("[{}]_D", kahler(10)),
        // Every order in θ, and then two components with a factor, beside terms that are built at once.
        kahler(10),
        format!(r"\frac{{i}}{{3}}[{0}]_D - 2([{0}]_F + A_1 F_2) + [\Phi^3]_F + m^2", kahler(10)),
        format!("conventions : Martin, mostly minus; [{}]_D", kahler(10)),
        // Terms of one content from different pairs: they add up, obey Schouten's identity, or make a field strength.
        format!("{scalars}{scalars}"),
        format!(r"{spinors}{}\chi^\beta", sum(r"\psi_{#\alpha}", 70)),
        format!(r"{}{}", sum(r"\chi^\alpha\psi_#\lambda", 70), sum(r"\psi_{#\alpha}", 70)),
        format!(r"{gradients}{}\epsilon^{{mnkl}}", sum(r"\partial_k v_{#l}", 70)),
        // The first slices cancel, and then all do.
        format!(r"[{0}]_D - [{0}]_D + \Box\Box A\,\psi\chi\,\bar\psi\bar\chi", kahler(10)),
        format!(r"[{0}]_D - [{0}]_D", kahler(10)),
    ] {
        assert!(assert_same_bytes(&text), "{text} is not sliced");
    }
}

#[test]
fn what_mixes_contents_is_held_whole() {
    let scalars = sum("A_#", 70);
    for text in [
        format!(r"\int d^4x\,{scalars}{}", sum(r"\Box A_#", 70)),
        format!(r"{scalars}{}", sum(r"\frac{A_#}{1 + A_1}", 70)),
        format!(r"V : gauge superfield, coupling g; {scalars}{scalars}"),
        format!(r"i : flavour index; {}{}", sum("A_{#i}", 70), sum("A_{#i}", 70)),
    ] {
        assert!(!assert_same_bytes(&text), "{text} is sliced");
    }
}

#[test]
fn random_sums_are_written_as_their_terms_are() {
    cases(40, |rng: &mut Rng| {
        let text = Content::random(rng, 0..=4, true).sum(rng, 6, 3);
        assert_same_bytes(&format!("({text}){}", sum(r"\psi_#\chi_#", 3)));
        !read(&text).unwrap().1.first.free_indices().is_empty()
    });
    let chain = product(r"\sigma^{m_#}\bar\sigma_{n_#}", 3);
    for text in [format!(r"\mathrm{{tr}}({chain})"), format!(r"\psi {chain}\chi\,\partial_k A_1\partial^l A_2")] {
        assert_same_bytes(&text);
        assert_same_bytes(&format!(
            "conventions : Martin, mostly minus; {}",
            text.replace(r"\partial_k A_1\partial^l A_2", "")
        ));
    }
}

#[test]
fn a_sum_that_is_cut_short_says_so() {
    let (calculator, formula) = read(&format!("[{}]_D", kahler(10))).unwrap();
    let mut limits = Limits::default();
    limits.work = 40_000;
    let budget = Budget::new(limits);
    let Reduction::Sliced(sliced) = calculator.reduce_for_writing(&formula.first, Modulo::Nothing, &budget).unwrap()
    else {
        panic!("it is not sliced")
    };

    let mut written = Vec::new();
    let stop = susygraph_engine::Stream::Sliced(&sliced).write_formula(false, |_| {}, &mut written).unwrap_err();
    assert!(matches!(stop, Interruption::Calculation(error) if error.kind == ErrorKind::Limit));
    let written = String::from_utf8(written).unwrap();
    assert!(written.ends_with("+ \\cdots") && read(&written).is_err());
}
