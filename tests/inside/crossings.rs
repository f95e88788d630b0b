//! Lines cross no more often than they do today. Lower a number here when the layout improves.

use super::birdtracks::{INDICES, random_colour};
use super::{random_formula, sheet};
use crate::export::{Figure, Options, Rows};
use crate::figure::{Form, Ink, Show};
use crate::files::EXAMPLES;
use crate::sheet::Sheet;
use egui::{Pos2, Rect};
use susygraph_engine::Budget;

/// The places, some way apart, where two lines cross or run into each other. Lines may meet at their ends.
fn crossings(sheet: &Sheet, show: Show) -> usize {
    const TOUCHING: f32 = 1.0;
    const ONE_PLACE: f32 = 14.0;
    const AT_AN_END: f32 = 10.0;
    let figure = Figure::new(sheet, Rows::All, Options { show, ..Options::default() }, &Budget::default()).unwrap();

    let mut lines: Vec<(Rect, Vec<Pos2>)> = Vec::new();
    for mark in figure.scene.marks.iter().filter(|mark| matches!(mark.ink, Ink::Index(_))) {
        let (Form::Stroke { path, .. } | Form::Dotted { path, .. }) = &mark.form else { continue };
        let mut points = path.spaced(1.0);
        let &[first, .., last] = &points[..] else { continue };
        points.retain(|point| point.distance(first).min(point.distance(last)) > AT_AN_END);
        lines.push((mark.bounds, points));
    }

    let mut places: Vec<Pos2> = Vec::new();
    for (number, (bounds, points)) in lines.iter().enumerate() {
        for (_, others) in lines[..number].iter().filter(|(other, _)| other.intersects(*bounds)) {
            for &point in points.iter().filter(|point| others.iter().any(|other| other.distance(**point) < TOUCHING)) {
                if places.iter().all(|place| place.distance(point) > ONE_PLACE) {
                    places.push(point);
                }
            }
        }
    }
    places.len()
}

#[test]
fn only_what_must_cross_does_so_in_a_colour_factor() {
    for (text, wanted) in [
        ("f^{ade}f^{beh}f^{chd}", 0),
        ("f^{abe}f^{cde}", 0),
        ("f^{acd}f^{bdc}", 0),
        (r"\mathrm{tr}(T^aT^bT^cT^d)", 0),
        (r"\mathrm{tr}(T^aT^bT^aT^b)", 1),
        ("T^a_{ij}T^b_{jk}T^a_{kl}", 0),
        ("f^{bac}T^a_{ij}T^c_{jl}", 0),
        ("T^a_{ip}T^b_{pj}T^a_{kq}T^b_{ql}", 0),
        (r"T^a_{ij}T^a_{kl} = \frac12\delta_{il}\delta_{kj} - \frac{1}{2N}\delta_{ij}\delta_{kl}", 1),
        ("f^{abe}f^{cde} - f^{bce}f^{dae} + f^{cae}f^{bde} = 0", 1),
        ("T^a_{ik}T^b_{kj} - T^b_{ik}T^a_{kj} = i f^{abc}T^c_{ij}", 1),
        ("f^{abc}A^aF^bD^c", 0),
        ("f^{acb}A^aF^bD^c", 1),
        ("f^{abe}f^{cde}A^aF^bD^cA^{*d}", 0),
        (r"\mathrm{tr}(T^aT^bT^cT^d)A^aF^bD^cA^{*d}", 0),
        (r"\bar\psi_i\bar\sigma^m T^a_{ij}\partial_m\psi_j D^a", 0),
        (r"\Phi^\dagger_i (e^{2gV^aT^a})_{ij}\Phi_j", 0),
    ] {
        assert_eq!(crossings(&sheet(&format!("{INDICES}; {text}")), Show::Input), wanted, "{text}");
    }
}

#[test]
fn crossings_do_not_grow() {
    // The colour identities are about their crossings, and are counted above.
    let examples = EXAMPLES
        .iter()
        .filter(|example| example.title != "Colour identities")
        .map(|example| crossings(&example.sheet().unwrap(), Show::Equation));
    let formulas = (0..100).map(|seed| crossings(&sheet(&random_formula(seed)), Show::Input));
    let colour = (0..100).map(|seed| crossings(&sheet(&format!("{INDICES}; {}", random_colour(seed))), Show::Input));

    let found: [usize; 3] = [examples.sum(), formulas.sum(), colour.sum()];
    // Two more than are counted, as processors may round a near miss differently.
    let allowed = [127, 98, 48];
    assert!(found.iter().zip(allowed).all(|(found, allowed)| *found <= allowed), "{found:?}");
}
