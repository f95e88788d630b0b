//! Colour factors that are laid out in the plane keep their sign, their places and their lines apart.

use super::figures::assert_clean;
use super::sheet;
use crate::export::{Figure, Options, Rows};
use crate::figure::{Form, Handle, Ink, Mark, Pen, Show, pin_as_drawn};
use crate::sheet::{Drawing, Part, Slot, Summand};
use egui::{Pos2, Vec2};
use fastrand::Rng;
use susygraph_engine::{Atom, Budget, Limits, Scope, Statement, parse};

pub(super) const INDICES: &str =
    "i, j, k, l, p, q : fundamental index of SU(N); a, b, c, d, e, h, x, y, z : adjoint index of SU(N)";

fn read(text: &str) -> (Scope, Summand) {
    let (mut scope, limits) = (Scope::default(), Limits::default());
    let statements = parse(&format!("{INDICES}; {text}"), &scope, &limits).unwrap();
    statements.iter().for_each(|statement| scope.admit(statement).unwrap());
    let Some(Statement::Formula(formula)) = statements.last() else { panic!("{text} is no formula") };
    (scope, Summand::of(&formula.first.terms[0]))
}

/// The centre of each vertex, and the directions of its legs, as they are drawn.
fn stars(term: &Summand, scope: &Scope) -> Vec<(Pos2, [Vec2; 3])> {
    let handles = Pen::editing(scope).term(term, true).handles;
    let star = |part: &Part| {
        let centre = handles.iter().find_map(|handle| match *handle {
            Handle::Part { id, body, .. } if id == part.id => Some(body.center()),
            _ => None,
        });
        let leg = |number| {
            let grip = handles.iter().find_map(|handle| match *handle {
                Handle::Slot { slot, at, .. } if slot == (Slot { part: part.id, number }) => Some(at),
                _ => None,
            });
            (grip.unwrap() - centre.unwrap()).normalized()
        };
        (centre.unwrap(), [0, 1, 2].map(leg))
    };
    // Parts that are put by hand change their order, and keep their ids.
    let mut parts: Vec<&Part> = term.parts.iter().collect();
    parts.sort_by_key(|part| part.id);
    parts.into_iter().map(star).collect()
}

/// As seen, with y downwards.
fn is_anticlockwise([a, b, c]: [Vec2; 3]) -> bool {
    (b - a).x * (c - a).y - (b - a).y * (c - a).x < 0.0
}

/// A chain or a trace of T's, and some f's and d's, with their adjoint legs paired at random.
pub(super) fn random_colour(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let (generators, others) = (rng.usize(0..4), rng.usize(1..4));
    let legs = generators + 3 * others;
    let pairs = rng.usize(legs.saturating_sub(5).div_ceil(2)..=legs / 2);
    let mut letters: Vec<char> = "abcdehxyz".chars().take(legs - pairs).collect();
    letters.extend_from_within(..pairs);
    rng.shuffle(&mut letters);

    let line: Vec<char> = "ijkl".chars().collect();
    let period = if generators > 1 && rng.bool() { generators } else { line.len() };
    let mut text = String::new();
    for at in 0..generators {
        text += &format!("T^{}_{{{}{}}} ", letters[at], line[at], line[(at + 1) % period]);
    }
    for three in letters[generators..].chunks(3) {
        text += &format!("{}^{{{}}} ", rng.choice(['f', 'f', 'd']).unwrap(), String::from_iter(three));
    }
    text
}

#[test]
fn read_anticlockwise_a_drawing_has_the_sign_of_its_formula() {
    let mut with_mirrored_pair = 0;
    for text in (0..300).map(random_colour) {
        let (scope, term) = read(&text);
        let stars = term.parts.iter().zip(stars(&term, &scope));
        let mirrored =
            stars.filter(|(part, (_, legs))| part.atom() == Some(Atom::Structure) && !is_anticlockwise(*legs)).count();
        assert!(mirrored.is_multiple_of(2), "{text}");
        with_mirrored_pair += usize::from(mirrored > 0);
    }
    assert!(with_mirrored_pair > 5, "{with_mirrored_pair}");
}

#[test]
fn no_line_touches_a_name() {
    for text in (0..100).map(random_colour) {
        assert_clean(&text, &sheet(&format!("{INDICES}; {text}")), Options { show: Show::Input, ..Options::default() });
    }
}

#[test]
fn a_trace_and_a_triangle_are_rings_with_their_free_legs_outwards() {
    for text in [r"\mathrm{tr}(T^aT^bT^cT^d)", r"\mathrm{tr}(T^aT^bT^cT^dT^e)", "f^{ade}f^{beh}f^{chd}"] {
        let (scope, term) = read(text);
        let stars = stars(&term, &scope);
        let middle = stars.iter().fold(Vec2::ZERO, |sum, (centre, _)| sum + centre.to_vec2()) / stars.len() as f32;
        let radius = (stars[0].0.to_vec2() - middle).length();
        for (centre, legs) in &stars {
            let outwards = centre.to_vec2() - middle;
            assert!((outwards.length() - radius).abs() < 2.0, "{text}: {stars:?}");
            assert!(legs[0].dot(outwards.normalized()) > 0.98, "{text}: {stars:?}");
        }
    }
}

#[test]
fn an_open_line_is_level_and_runs_straight_through_its_vertices() {
    for text in ["T^a_{ij}T^b_{jk}T^c_{kl}", "T^a_{ij}T^b_{jk}T^a_{kl}", "T^a_{ij}T^a_{kl}"] {
        let (scope, term) = read(text);
        for (_, [_, row, column]) in stars(&term, &scope) {
            assert!(row.x < -0.99 && column.x > 0.99, "{text}: {row:?}, {column:?}");
        }
    }
}

#[test]
fn a_vertex_stays_where_it_is_put() {
    let (scope, term) = read("f^{ade}f^{beh}f^{chd}");
    let offsets = |term: &Summand| {
        let stars = stars(term, &scope);
        stars.iter().map(|(centre, _)| (*centre - stars[0].0).round()).collect::<Vec<_>>()
    };
    let mut drawing = Drawing { name: None, terms: vec![term.clone()], typed: Default::default() };
    pin_as_drawn(&mut drawing, &scope, |_| true);
    let mut wanted = offsets(&term);
    assert_eq!(offsets(&drawing.terms[0]), wanted);

    let shift = Vec2::new(30.0, -4.0);
    drawing.pin(term.id, |part| part.at.filter(|_| part.id == term.parts[1].id).map(|at| at + shift));
    wanted[1] += shift;
    assert_eq!(offsets(&drawing.terms[0]), wanted);
}

#[test]
fn a_line_runs_through_a_bracket_of_one_term_and_can_be_left_out() {
    let names = |text: &str, omit_lines: bool| {
        let options = Options { show: Show::Input, omit_lines, ..Options::default() };
        let sheet = sheet(&format!("{INDICES}; {text}"));
        let scene = Figure::new(&sheet, Rows::One(sheet.rows.len() - 1), options, &Budget::default()).unwrap().scene;
        let is_name =
            |mark: &&Mark| matches!(&mark.form, Form::Label(_, label) if label.source.starts_with(r"\scriptstyle"));
        (scene.marks.iter().filter(is_name).count(), scene.marks.iter().any(|mark| matches!(mark.ink, Ink::Index(_))))
    };
    assert_eq!(names(r"\Phi^\dagger_i (e^{2gV^aT^a})_{ij}\Phi_j", false), (0, true));
    assert_eq!(names(r"A^*_i (A_i + F_i)", false), (3, true));
    assert_eq!(names(r"A^*_i A_i", true), (0, false));
    assert_eq!(names(r"A^*_i T^a_{ij} A_j D^a", true), (0, true));
}

/// For each term of a sum, where each free leg ends, from the middle of all its ends.
fn free_ends(text: &str) -> Vec<Vec<(String, Vec2)>> {
    let sheet = sheet(&format!("{INDICES}; {text}"));
    let options = Options { show: Show::Input, ..Options::default() };
    let handles =
        Figure::new(&sheet, Rows::One(sheet.rows.len() - 1), options, &Budget::default()).unwrap().scene.handles;
    let ends_of = |term: &Summand| {
        let place = |(wanted, index): (Slot, susygraph_engine::Index)| {
            handles.iter().find_map(|handle| match *handle {
                Handle::Slot { slot, at, name } if slot == wanted && name.is_finite() => Some((index.to_string(), at)),
                _ => None,
            })
        };
        let mut ends: Vec<(String, Pos2)> = term.parts.iter().flat_map(Part::slots).filter_map(place).collect();
        ends.sort_by(|a, b| a.0.cmp(&b.0));
        ends.iter().map(|(name, at)| (name.clone(), (*at - ends[0].1).round())).collect::<Vec<_>>()
    };
    sheet.rows.last().unwrap().drawing().unwrap().terms.iter().map(ends_of).filter(|ends| !ends.is_empty()).collect()
}

const RELATIONS: [&str; 10] = [
    r"T^a_{ij}T^a_{kl} = \frac12\delta_{il}\delta_{kj} - \frac{1}{2N}\delta_{ij}\delta_{kl}",
    r"\delta_{li}\delta_{jk} - N\delta_{kl}\delta_{ji} + T^a_{kj}T^a_{il}",
    "f^{abe}f^{cde} + f^{bce}f^{ade} + f^{cae}f^{bde} = 0",
    "f^{abe}d^{cde} + f^{ace}d^{bde} + f^{ade}d^{bce} = 0",
    r"f^{abe}f^{cde} = \frac2N\delta^{ac}\delta^{bd} - \frac2N\delta^{ad}\delta^{bc} + d^{ace}d^{bde} - d^{bce}d^{ade}",
    r"f^{ade}f^{beh}f^{chd} = \frac N2 f^{abc}",
    "f^{abc} = -f^{acb}",
    "T^a_{ik}T^b_{kj} - T^b_{ik}T^a_{kj} = i f^{abc}T^c_{ij}",
    r"\mathrm{tr}(T^aT^bT^c) = \frac14 d^{abc} + \frac i4 f^{abc}",
    r"T^a_{ip}T^b_{pj}T^b_{kq}T^a_{ql} - T^a_{ip}T^b_{pj}T^a_{kq}T^b_{ql} + \delta_{il}\delta_{kj}",
];

#[test]
fn a_free_leg_has_the_same_place_in_every_term() {
    for text in RELATIONS {
        let terms = free_ends(text);
        assert!(terms.len() > 1 && terms.iter().all(|ends| *ends == terms[0]), "{text}: {terms:?}");
        assert_clean(text, &sheet(&format!("{INDICES}; {text}")), Options { show: Show::Input, ..Options::default() });
    }
}

/// Each f is read anticlockwise from the lines as they leave its dot, twisted or not.
#[test]
fn within_a_rim_a_drawing_has_the_sign_of_its_formula() {
    let mut twisted = 0;
    for text in (0..600).map(random_colour) {
        let (scope, term) = read(&text);
        let rim = crate::figure::Rim::of([&term, &term], Pen::new(&scope));
        let Some(scene) = rim.and_then(|rim| rim.draw(&term.parts, Pen::new(&scope))) else { continue };

        let mut mirrored = 0;
        for part in term.parts.iter().filter(|part| part.atom() == Some(Atom::Structure)) {
            let (dot, legs, is_twisted) = legs_at_dot(part, &scene);
            assert!(legs.iter().all(|leg| leg.is_finite()), "{text}: {dot:?}");
            mirrored += usize::from(!is_anticlockwise(legs));
            twisted += usize::from(is_twisted);
        }
        assert!(mirrored.is_multiple_of(2), "{text}");
    }
    assert!(twisted > 10, "{twisted}");
}

/// The way that each leg of an f sets out: its curls, or the plain bend of a twist that leads to them.
fn legs_at_dot(part: &Part, scene: &crate::figure::Scene) -> (Pos2, [Vec2; 3], bool) {
    let (mut dot, mut centre, mut ends) = (Pos2::ZERO, Pos2::ZERO, [(Pos2::ZERO, false); 3]);
    for handle in &scene.handles {
        match *handle {
            Handle::Part { id, body, anchor, .. } if id == part.id => {
                (dot, centre) = (body.center(), anchor - 5.0 * Vec2::Y)
            }
            Handle::Slot { slot, at, name } if slot.part == part.id => ends[slot.number] = (at, name.is_finite()),
            _ => {}
        }
    }
    let paths: Vec<Vec<Pos2>> = (scene.marks.iter())
        .filter_map(|mark| if let Form::Stroke { path, .. } = &mark.form { Some(path.points()) } else { None })
        .collect();
    let ending_at = |place: Pos2| paths.iter().find(|points| points[points.len() - 1].distance(place) < 0.01);

    let leg = |(at, is_free): (Pos2, bool)| {
        // Where the line of this slot begins, just off the middle of the vertex.
        let from = if (at - dot).normalized().dot((dot - centre).normalized()) > 0.99 { dot } else { centre };
        let start = if is_free { ending_at(at).unwrap()[0] } else { from + 2.4 * (at - from).normalized() };
        ending_at(start).filter(|bend| bend[0].distance(dot) < 0.01).map_or(start, |bend| bend[1]) - dot
    };
    (dot, ends.map(|end| leg(end).normalized()), dot.distance(centre) > 1.0)
}
