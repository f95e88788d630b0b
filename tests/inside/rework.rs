//! Changes that go through a whole sheet.

use super::sheet;
use crate::claims::{Verdict, check_rows};
use crate::files::EXAMPLES;
use crate::sheet::{Sheet, from_ron, to_ron};
use std::sync::Arc;
use susygraph_engine::{Budget, Calculator, Choice, Conventions, Followed, Limits, Printer, Statement, parse};

/// As a reader of its file would find them.
fn verdicts(sheet: &Sheet) -> Vec<Verdict> {
    let sheet = from_ron(&to_ron(sheet).unwrap(), &Limits::default()).unwrap();
    for (number, row) in sheet.rows.iter().enumerate() {
        assert!(row.draft().is_none(), "{:?}", row.draft());
        if let Some(Statement::Formula(formula)) = row.statement() {
            assert_eq!(sheet.scope_at(number).faults(&formula), [], "{}", latex(&sheet, number));
        }
    }
    let (all, mut verdicts) = (Vec::from_iter(0..sheet.rows.len()), Vec::new());
    check_rows(&sheet, &all, &mut Calculator::default(), &Budget::default(), |_, verdict| verdicts.push(verdict));
    verdicts
}

fn latex(sheet: &Sheet, row: usize) -> String {
    Printer::new(&sheet.scope_at(row)).statement(&sheet.rows[row].statement().unwrap())
}

fn translated(sheet: &Sheet, from: Conventions, to: Conventions, keeps_values: bool) -> Sheet {
    let mut new = sheet
        .translated(from, to, keeps_values)
        .unwrap_or_else(|(row, error)| panic!("{}: {error}", latex(sheet, row)));
    new.prepend(&parse(&to.shortest_text(), &Default::default(), &Limits::default()).unwrap());
    new
}

#[test]
fn every_tick_of_every_example_stays_in_martins_conventions_and_on_the_way_back() {
    let [home, plus, minus] =
        ["Wess-Bagger", "Martin", "Martin, mostly minus"].map(|name| Conventions::called(name).unwrap());
    for example in EXAMPLES {
        let mut sheet = example.sheet().unwrap();
        let ticks = verdicts(&sheet);
        for (from, to) in [(home, plus), (plus, minus), (minus, home)] {
            sheet = translated(&sheet, from, to, true);
            assert_eq!(verdicts(&sheet), ticks, "{} in {:?}", example.title, to.name());
        }
    }
}

#[test]
fn every_tick_stays_under_any_one_choice() {
    let original = sheet(
        r"i, j : fundamental index of SU(2); a, b, c : adjoint index of SU(2); V^a : gauge superfield, coupling g
\Phi_i : chiral superfield; J^m := \psi_i\sigma^m\bar\psi_i
\partial_m J^m \simeq 0; J^m v^a_m = \psi_i\sigma^m\bar\psi_i v^a_m
[W^a W^a]_F + \mathrm{h.c.} \simeq 2 D^a D^a - v^a_{mn} v^{amn} - 4i\lambda^a\sigma^m\nabla_m\bar\lambda^a
\delta_\xi\psi_{i\alpha} = i\sqrt2(\sigma^m\bar\xi)_\alpha\nabla_m A_i + \sqrt2\xi_\alpha F_i
\frac{\partial}{\partial\lambda^{a\alpha}}(\lambda^b\lambda^b) = 2\lambda^a_\alpha
(F^*_i F_i + D^a D^a)|_{F_i \to m A_i, D^a \to g A^\dagger T^a A} = m^2 A^\dagger A + g^2 (A^\dagger T^a A)^2
\bar{\mathcal{D}}^2\mathcal{D}^2\Phi_i = 16\Box\Phi_i",
    );
    assert_eq!(verdicts(&original), vec![Verdict::True; 7]);
    for &choice in Choice::ALL {
        let other = Conventions::default().with(choice, 1);
        let new = translated(&original, Conventions::default(), other, true);
        assert_eq!(verdicts(&new), verdicts(&original), "{}", choice.name());
    }
}

#[test]
fn a_translation_reads_as_martin_writes_and_letters_alone_keep_the_coefficients() {
    let (original, martin) =
        (sheet(r"\delta_\xi A = \sqrt2\xi\psi; \phi\,v_{mn} v^{mn}"), Conventions::called("Martin").unwrap());
    let whole = translated(&original, Conventions::default(), martin, true);
    assert_eq!(
        [latex(&whole, 1), latex(&whole, 2)],
        [r"\delta_\epsilon\phi = \epsilon\psi", r"\varphi F_{\mu\nu} F^{\mu\nu}"]
    );
    let letters = translated(&original, Conventions::default(), martin, false);
    assert_eq!(latex(&letters, 1), r"\delta_\epsilon\phi = \sqrt{2} \epsilon\psi");

    let clash = sheet(r"A : real scalar; A v_m v^m").translated(Conventions::default(), martin, true);
    assert!(clash.unwrap_err().1.cause.contains("would both be written A"));
}

/// The sheet after this row is typed anew.
fn retyped(text: &str, row: usize, new: &str) -> (Sheet, Followed) {
    let mut sheet = sheet(text);
    let old = sheet.rows[row].clone();
    let statements = parse(new, &sheet.scope_at(row), &Limits::default()).unwrap();
    Arc::make_mut(&mut sheet.rows[row]).content = (&statements[0]).into();
    let followed = sheet.follow(row, &old);
    (sheet, followed)
}

#[test]
fn a_new_name_index_or_group_is_carried_through_the_sheet() {
    const COLOUR: &str = "i, j : fundamental index of SU(N); a, b, c : adjoint index of SU(N)";
    let gauged = format!(r"{COLOUR}; V^a : gauge superfield, coupling g; \Phi_i : chiral superfield");
    let casimir = format!(r"{COLOUR}; T^a_{{ij}} T^a_{{j i_1}} = \frac{{N^2 - 1}}{{2N}}\delta_{{i i_1}}");
    let nabla = format!(r"{gauged}; \nabla_m A_i = \partial_m A_i + i g v^a_m T^a_{{ij}} A_j");

    for (text, row, new, last) in [
        (
            r"\Phi : chiral superfield; [\Phi\Phi_1]_0 = A A_1",
            0,
            r"S : chiral superfield (\phi, \chi, G)",
            r"[S S_1]_0 = \phi \phi_1",
        ),
        (r"\Phi : chiral superfield; [\Phi]_F = F", 0, r"\Phi : chiral superfield (F, \psi, A)", r"[\Phi]_F = A"),
        (
            r"\Phi : chiral superfield; F_{mn} F = v_{mn} F",
            0,
            r"\Phi : chiral superfield (A, \psi, G)",
            r"F_{mn} G = v_{mn} G",
        ),
        (r"L := A^2; L := 2L; L = 2 A^2", 0, "K := A^2", "L = 2 A^2"),
        (
            r"L := A^2; \partial_m L = 2 A\partial_m A",
            0,
            r"\mathcal{L} := A^2",
            r"\partial_m\mathcal{L} = 2 A\,\partial_m A",
        ),
        (r"B, C : real scalar; B C = C B", 0, "H, C : real scalar", "H C = C H"),
        (r"P : function of \Phi; [P(\Phi)]_0 = P", 0, r"U : function of \Phi", r"[U(\Phi)]_0 = U"),
        (
            r"\Phi : chiral superfield; P : function of \Phi; [P(\Phi)]_0 = P",
            0,
            "S : chiral superfield",
            "[P(S)]_0 = P",
        ),
        (
            r"V : gauge superfield, coupling g; \Phi : chiral superfield, charge 1; \nabla_m A = \partial_m A + i g v_m A",
            0,
            r"V_2 : gauge superfield, coupling e",
            r"\nabla_m A = \partial_m A + i e v_{2m} A",
        ),
        (&casimir, 0, "i, j : fundamental index of SU(3)", r"T^a_{ij} T^a_{ji_1} = \frac{4}{3} \delta_{ii_1}"),
        (&casimir, 1, "a, b, c : adjoint index of SU(2)_L", r"T^a_{ij} T^a_{ji_1} = \frac{3}{4} \delta_{ii_1}"),
        (&casimir, 0, "r, s : fundamental index of SU(2)", r"T^a_{rs} T^a_{sr_1} = \frac{3}{4} \delta_{rr_1}"),
        (&nabla, 0, "m, n : fundamental index of SU(N)", r"\nabla_k A_m = \partial_k A_m + i g v^a_k T^a_{mn} A_n"),
        (&nabla, 1, "I, J : adjoint index of SU(M)", r"\nabla_m A_i = \partial_m A_i + i g v^I_m T^I_{ij} A_j"),
    ] {
        let (sheet, followed) = retyped(text, row, new);
        let squeezed = |latex: &str| latex.replace(r"\,", "").replace(' ', "");
        assert_eq!(squeezed(&latex(&sheet, sheet.rows.len() - 1)), squeezed(last), "{new}");
        assert!(verdicts(&sheet) == [Verdict::True] && followed.users.is_empty(), "{new}: {followed:?}");
    }
}

#[test]
fn two_things_are_never_renamed_into_one_and_a_lost_name_has_its_users() {
    let (clashing, followed) = retyped("B : real scalar; B D", 0, "D : real scalar");
    assert_eq!((followed.clash.as_deref(), latex(&clashing, 1).as_str()), (Some("D"), "B D"));

    let theory = sheet(r"i : flavour index; \Phi_i : chiral superfield; D; F_i^* F_i; K := D; K");
    let users = |row| {
        let Followed { users, lost, .. } = theory.users_of(row);
        (users, lost.join(" "))
    };
    assert_eq!(
        [users(0), users(1), users(2), users(4)],
        [(vec![1, 3], "i".into()), (vec![3], "F".into()), (vec![], String::new()), (vec![5], "K".into())]
    );
}

#[test]
fn an_excerpt_has_only_what_its_rows_need() {
    let whole = sheet(r"B : real scalar; K := B^2; X := A; L := K + D; F F; L = B^2 + D");
    let excerpt = whole.excerpt(5..6);
    assert_eq!((excerpt.rows.len(), verdicts(&excerpt)), (4, vec![Verdict::True]));
}
