//! A program written against the engine of commit b2b695b, with the answers that it got there. Never edit this file.

use susygraph_engine::{
    Accent, Atom, Budget, Calculator, Classified, Coefficient, Component, Declaration, Defined, Derivation, Divergence,
    Error, ErrorKind, Expr, Fate, Formula, GraphIndices, Group, Height, Identity, Index, IndexKind, Item, Letter,
    Limits, Modulo, Name, Node, Origins, Place, Printer, Product, Reduced, Relation, Result, Scope, Series,
    SigmaIndices, Signature, Statement, Step, Superfield, System, Verdict, Wrap, parse, parse_dat, plain_text,
};

fn formula(text: &str) -> Formula {
    match parse(text, &Scope::default(), &Limits::default()).unwrap().remove(0) {
        Statement::Formula(formula) => formula,
        Statement::Declaration(_) => panic!("{text} is a declaration"),
    }
}

fn printed(result: &Reduced) -> String {
    Printer::new(result.scope()).expr(&result.expr())
}

fn name(letter: char) -> Name {
    Name::new(Letter::new(letter).unwrap(), Accent::None, None)
}

#[test]
fn a_formula_is_built_and_taken_apart() {
    let alpha = Index::new(IndexKind::Chiral, Letter::spelled("alpha").unwrap(), None, Height::Upper);
    let spinor = |letter, index| Item::atom(Atom::Symbol { name: name(letter), barred: false }, vec![index]);
    let product = Product::new(Coefficient::ROOT_TWO, vec![spinor('χ', alpha.opposite()), spinor('ψ', alpha)]);
    let expr = Expr { terms: vec![product] }.wrapped(Wrap::Component(Component::Lowest));
    let result = Calculator::default().reduce(&expr, Modulo::Nothing, &Budget::default()).unwrap();
    assert_eq!((printed(&result).as_str(), result.len(), result.is_minimal()), (r"-\sqrt{2} \psi\chi", 1, true));
    assert_eq!(plain_text(&printed(&result)), "-√2 ψχ");

    let order = match &expr.terms[0].items[0].node {
        Node::Bracket(Wrap::Component(component), _) => match component {
            Component::Lowest => 0,
            Component::F | Component::FBar => 2,
            Component::D => 4,
        },
        Node::Bracket(..) | Node::Atom(_) => -1,
    };
    let values = |index: Index| match index.kind() {
        IndexKind::Chiral | IndexKind::AntiChiral => 2,
        IndexKind::Vector => 4,
    };
    let vector = Index::unused(IndexKind::Vector, Height::Lower, &[alpha]);
    let heights = [alpha, vector].map(|index| match index.height() {
        Height::Upper => '^',
        Height::Lower => '_',
    });
    assert_eq!((order, values(alpha), values(vector), heights), (0, 2, 4, ['^', '_']));
    assert_eq!((vector.letter().character(), vector.number()), ('m', None));
    assert_eq!(IndexKind::Chiral.conjugate().leading_height(), Height::Lower);
    assert_eq!((Series::Exp.spelling(), Relation::Equivalent.latex()), ("exp", r"\simeq"));
}

#[test]
fn declarations_and_definitions_are_taken_in() -> Result<()> {
    let (mut calculator, budget) = (Calculator::default(), Budget::new(Limits::scaled(2)));
    let mut declarations: Vec<Declaration> = Vec::new();
    for statement in parse(r"w : vector; K := w_m w^m + \Phi", calculator.scope(), budget.limits())? {
        calculator.admit(&statement, &budget)?;
        if let Statement::Declaration(declaration) = statement {
            declarations.push(declaration);
        }
    }
    let Signature { indices, composite, anticommutes, .. } = calculator.scope().signature(name('w')).unwrap();
    assert_eq!((indices, composite, anticommutes, declarations.len()), (vec![IndexKind::Vector], false, false, 1));

    let highest = Defined::new(name('K'), Vec::new()).expr().wrapped(Wrap::Component(Component::F));
    assert_eq!(printed(&calculator.reduce(&highest, Modulo::Nothing, &budget)?), "F");
    calculator.restart();
    assert_eq!(calculator.scope().own_names().count(), 0);
    Ok(())
}

#[test]
fn every_question_gets_its_answer() -> Result<()> {
    let (calculator, budget) = (Calculator::default(), Budget::default());
    let lagrangian = formula(r"[\Phi^\dagger\Phi]_D").first;
    let result = calculator.reduce(&lagrangian, Modulo::TotalDerivatives, &budget)?;
    assert_eq!(printed(&result), r"F^* F - \partial_m A^*\,\partial^m A - i \psi\sigma^m\partial_m\bar\psi");
    let GraphIndices { derivatives, sigma: SigmaIndices { nsi, .. }, .. } = result.graph_indices(2);
    assert_eq!((derivatives, nsi, result.class(2).0), (1, 1, 0));
    assert!(Reduced::write_for(System::Form, &[&result]).contains("result1"));

    let origins: Origins = calculator.origins(&lagrangian, &budget)?;
    assert_eq!(origins.of(&result, 0), [0]);
    let (parameter, Divergence { remainder, current, .. }) = calculator.invariance(&lagrangian, &budget)?;
    assert_eq!((parameter, remainder.is_empty(), current.is_empty()), (name('ξ'), true, false));
    let Superfield { chiral, real, .. } = calculator.components(&formula(r"\Phi^2").first, &budget)?;
    assert_eq!((chiral, real), (true, false));

    let claim = formula(r"\psi\chi = -\chi\psi");
    let (left, relation, right) = claim.comparisons().next().unwrap();
    let Verdict { holds, difference, .. } = calculator.check(left, relation, right, &budget)?;
    assert_eq!((holds, printed(&difference).as_str()), (false, r"2 \psi\chi"));

    let pair = formula(r"\theta\psi\,\theta\chi").first;
    let (Derivation { groups, .. }, _) = calculator.derive(&pair, Modulo::Nothing, &budget)?;
    let Group { steps, fate, .. } = &groups[0];
    let Step { identity, .. } = &steps[0];
    assert_eq!((*identity, *fate), (Identity::ThetaPair, Fate::Kept));
    let Classified { written, .. } = &calculator.classify(&pair, &budget)?[0];
    assert_eq!((written.theta, written.left_wedges), (2, 2));
    Ok(())
}

#[test]
fn errors_say_what_and_where() {
    let Error { kind, place, .. } = parse(r"A + \thta", &Scope::default(), &Limits::default()).unwrap_err();
    assert_eq!((kind, place), (ErrorKind::Input, Some(Place { start: 4, end: 9 })));
    assert!(parse_dat("1 1 1").is_err());

    let budget = Budget::default();
    budget.cancel();
    let cancelled = Calculator::default().reduce(&formula(r"(\Phi^\dagger\Phi)^9").first, Modulo::Nothing, &budget);
    assert_eq!(cancelled.unwrap_err().kind, ErrorKind::Cancelled);
}
