//! Other conventions, the way between them, and what is said of a false relation.

use crate::oracle::{Dialect, table_in};
use crate::properties::cases;
use crate::random::{Content, superspace};
use crate::read;
use crate::theory::Theory;
use fastrand::Rng;
use susygraph_engine::{Budget, Calculator, Choice, Conventions, Expr, Modulo, Printer, Reduced, Relation};

fn random_conventions(rng: &mut Rng) -> Conventions {
    let named = rng.choice(Conventions::named()).unwrap().1;
    if rng.bool() { named } else { with_random_choices(named, rng) }
}

fn with_random_choices(start: Conventions, rng: &mut Rng) -> Conventions {
    Choice::ALL.iter().fold(start, |set, &choice| set.with(choice, rng.usize(..choice.options())))
}

fn calculator(conventions: &Conventions) -> Calculator {
    let text = conventions.text();
    read(&text).unwrap_or_else(|error| panic!("{text}: {error}")).0
}

fn are_equal(calculator: &Calculator, left: &Expr, right: &Expr) -> bool {
    calculator.check(left, Relation::Equal, right, &Budget::default()).unwrap().holds
}

#[test]
fn the_text_of_a_set_fixes_that_set() {
    cases(12, |rng| {
        let conventions = random_conventions(rng);
        for text in [conventions.text(), conventions.shortest_text()] {
            let found = *read(&text).unwrap_or_else(|error| panic!("{text}: {error}")).0.scope().conventions();
            assert_eq!(found, conventions, "{text}");
        }
        conventions.name().is_none()
    });
}

#[test]
fn translating_there_and_back_keeps_the_value_and_a_true_relation_stays_true() {
    let budget = Budget::default();
    let targets: Vec<Calculator> =
        (0..8).map(|seed| calculator(&random_conventions(&mut Rng::with_seed(seed)))).collect();
    cases(200, |rng| {
        let (home, abroad) = (Calculator::default(), rng.choice(&targets).unwrap());
        let content = Content::random(rng, 1..=4, true);
        let [first, second] = [(); 2].map(|()| content.sum(rng, 2, 2));
        let reduce = |text: &str| home.reduce(&crate::expr(text), Modulo::Nothing, &budget).unwrap();
        let there = |result: &Reduced| result.translated(abroad.scope(), &budget).unwrap();

        let whole = reduce(&format!("{first} + {second}"));
        let back = there(&whole).translated(home.scope(), &budget).unwrap();
        assert!(crate::oracle::table(&back.expr()) == crate::oracle::table(&whole.expr()), "{first} + {second}");

        // The parts are reduced apart, so that identities of the other conventions are needed to add them up.
        let parts = Expr { terms: [first, second].iter().flat_map(|text| there(&reduce(text)).expr().terms).collect() };
        assert!(are_equal(abroad, &parts, &there(&whole).expr()));
        !whole.is_empty()
    });
}

#[test]
fn every_move_and_every_step_holds_in_other_conventions() {
    let budget = Budget::default();
    let sets = (0..8).map(|seed| with_random_choices(Conventions::default(), &mut Rng::with_seed(seed)));
    let calculators: Vec<Calculator> = sets.map(|conventions| calculator(&conventions)).collect();
    let chains = [r"\psi\chi\,\lambda\xi", r"\bar\psi\bar\chi\,\bar\lambda\bar\xi", r"\psi\chi\,\bar\lambda\bar\xi"];
    cases(240, |rng| {
        let calculator = rng.choice(&calculators).unwrap();
        let before = crate::expr(&match rng.u8(..10) {
            0 => superspace(rng),
            1 => rng.choice(chains).unwrap().into(),
            _ => Content::random(rng, 2..=4, true).sum(rng, 1, 2),
        });
        let shown = |expr: &Expr| Printer::new(calculator.scope()).expr(expr);

        for selection in crate::moves::selections(&before) {
            for step in calculator.moves(&before, &selection, &[], &budget).unwrap() {
                let holds = calculator.check(&before, step.relation, &step.after, &budget).unwrap().holds;
                assert!(holds, "{:?}: {} → {}", step.identity, shown(&before), shown(&step.after));
            }
        }

        let (derivation, result) = calculator.derive(&before, Modulo::Nothing, &budget).unwrap();
        for step in derivation.groups.iter().flat_map(|group| &group.steps) {
            assert!(are_equal(calculator, &step.before, &step.after), "{:?}: {}", step.identity, shown(&step.before));
        }
        assert!(are_equal(calculator, &before, &result.expr()), "{}", shown(&before));
        !result.is_empty()
    });
}

#[test]
fn a_lagrangian_translates_to_the_one_that_martin_prints() {
    let text = r"[\Phi^\dagger\Phi]_D + \frac14([W W]_F + \mathrm{h.c.})";
    let own = Calculator::default().reduce(&crate::expr(text), Modulo::TotalDerivatives, &Budget::default()).unwrap();
    let (martin, printed) = read(
        r"conventions : Martin
-\partial^\mu\phi^*\partial_\mu\phi + i\psi^\dagger\bar\sigma^\mu\partial_\mu\psi + F^*F
  - \frac14 F_{\mu\nu}F^{\mu\nu} + i\lambda^\dagger\bar\sigma^\mu\partial_\mu\lambda + \frac12 D^2",
    )
    .unwrap();
    let translated = own.translated(martin.scope(), &Budget::default()).unwrap().expr();
    assert!(martin.check(&translated, Relation::Equivalent, &printed.first, &Budget::default()).unwrap().holds);
}

#[test]
fn a_convention_that_cannot_hold_or_contradicts_another_is_refused() {
    let trace = |factor| format!(r"convention : \mathrm{{tr}}(\sigma^m\bar\sigma^n) = {factor}\eta^{{mn}}");
    assert!(read(&trace(2)).is_ok() && read(&trace(3)).is_err());
    let error = read(&format!("{}; {}", trace(2), trace(-2))).unwrap_err();
    assert!(error.cause.contains("contradicts"), "{error}");
}

#[test]
fn a_false_relation_is_given_its_likely_slip() {
    for (text, hint) in [
        (r"A\Box F = F\Box A", "up to a total derivative"),
        (r"\mathrm{tr}(\sigma^m\bar\sigma^n) = 2\eta^{mn}", "mostly minus"),
        (r"[\Phi^2]_F = 2AF + \psi\psi", r"the sign of the term $\psi\psi$"),
        (r"[\Phi^2]_F = AF - \psi\psi", "multiplied by $2$"),
        (r"\Phi = A + \sqrt2\theta\psi + \theta\theta F", "taken at $y$"),
        (r"\Box A = m^2 A", "a field equation"),
        (r"[\Phi^3]_F = -3A\psi\psi + F^2", "the auxiliary fields are zero"),
        (r"[\Phi^2]_F = 2\phi F - \psi\psi", r"$\phi$ is no component of $\Phi$"),
        (r"V = \phi + \theta\chi", "Wess-Zumino gauge"),
    ] {
        let (calculator, formula) = read(text).unwrap();
        let (left, relation, right) = formula.comparisons().next().unwrap();
        let slips = calculator.slips(left, relation, right, &Budget::default()).unwrap();
        assert!(slips.iter().any(|slip| slip.words.contains(hint)), "{text}: {slips:?}");
    }
}

#[test]
fn between_martins_metrics_every_component_stays_at_the_height_of_its_indices() {
    // With Wess and Bagger's letters, in which the random formulas are written.
    let theories = ["Martin", "Martin, mostly minus"].map(|name| {
        let martin = Conventions::called(name).unwrap();
        let set =
            Choice::ALL.iter().fold(Conventions::default(), |set, &choice| set.with(choice, martin.option(choice)));
        Theory::new(&set.text())
    });
    let dialects = [Dialect::MartinMostlyPlus, Dialect::MartinMostlyMinus];

    cases(150, |rng| {
        let (from, to) = rng.choice([(0, 1), (1, 0)]).unwrap();
        let text = Content::random(rng, 1..=4, true).sum(rng, 2, 2);
        let result = theories[from].reduce(&text, Modulo::Nothing);
        let translated = result.translated(theories[to].calculator.scope(), &Budget::default()).unwrap();

        let value = table_in(dialects[from], &theories[from].expr(&text));
        assert!(table_in(dialects[to], &translated.expr()) == value, "{text}");
        !value.is_empty()
    });
}
