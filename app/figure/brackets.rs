//! The two ends of a bracket, with all that is written on them.

use super::path::{Path, Segment};
use super::scene::{Form, Ink, Mark, Scene};
use super::typeset::typeset;
use egui::{Rangef, Rect, pos2, vec2};
use susygraph_engine::{Component, Series, Wrap};

/// What is written around a bracket, in LaTeX.
#[derive(Default)]
struct Lettering {
    before: String,
    /// Inside, after the last term.
    last: &'static str,
    above: String,
    below: &'static str,
    after: &'static str,
    is_square: bool,
}

fn lettering(wrap: Wrap, power: i32) -> Lettering {
    let plain = Lettering { above: if power == 1 { String::new() } else { power.to_string() }, ..Lettering::default() };
    let square = |below| Lettering { below, is_square: true, above: plain.above.clone(), ..Lettering::default() };
    match wrap {
        Wrap::Plain | Wrap::Substitute => plain,
        Wrap::Conjugate => Lettering { above: format!(r"\dagger {}", plain.above), ..plain },
        Wrap::WithConjugate => Lettering { last: r"{}+\mathrm{h.c.}", ..plain },
        Wrap::Component(Component::D) => square("D"),
        Wrap::Component(Component::F) => square("F"),
        Wrap::Component(Component::FBar) => square(r"\bar F"),
        Wrap::Component(Component::Lowest) => square("0"),
        Wrap::ThetaZero => square(r"\theta=0"),
        Wrap::ThetaBarZero => square(r"\bar\theta=0"),
        Wrap::AtY => Lettering { after: "(y)", ..square("") },
        Wrap::AtYBar => Lettering { after: "(y^*)", ..square("") },
        Wrap::Series(Series::Sqrt) => Lettering { above: format!("{power}/2"), ..plain },
        Wrap::Root(degree) => Lettering { above: format!("{power}/{degree}"), ..plain },
        Wrap::Series(series) => Lettering { before: format!(r"\{}", series.spelling()), ..plain },
        Wrap::Inverse => Lettering { above: (-power).to_string(), ..plain },
        Wrap::Determinant => Lettering { before: r"\mathrm{det}".into(), ..plain },
        Wrap::Trace => Lettering { before: r"\mathrm{tr}".into(), ..plain },
        Wrap::Commutator => square(""),
        Wrap::Remainder => Lettering { before: "O".into(), ..plain },
        Wrap::OnShell => Lettering { before: r"\mathrm{onshell}".into(), ..plain },
        Wrap::Spacetime => Lettering { before: r"\int d^4x".into(), ..plain },
        other => unreachable!("no bracket is designed for {other:?}"),
    }
}

/// The height of a bracket around this content.
pub fn bracket_span(content: Rect) -> Rangef {
    Rangef::new((content.top() - 1.0).min(-15.5), (content.bottom() + 1.0).max(5.5))
}

/// The left end of a bracket, with the function's name before it.
pub fn opening(wrap: Wrap, span: Rangef) -> Scene {
    let lettering = lettering(wrap, 1);
    let mut scene = Scene::of(typeset(&lettering.before));
    scene.append(delimiter(lettering.is_square, span, -1.0), 2.5);
    scene
}

/// The right end of a bracket, with its dagger, component and power.
pub fn closing(wrap: Wrap, power: i32, span: Rangef) -> Scene {
    let lettering = lettering(wrap, power);
    let mut scene = Scene::of(typeset(lettering.last));
    scene.append(delimiter(lettering.is_square, span, 1.0), 2.5);
    scene.append(Scene::of(typeset(lettering.after)), 2.0);

    let x = scene.bounds.right() + 1.5;
    for (script, y) in [(lettering.above.as_str(), span.min + 6.0), (lettering.below, span.max + 1.5)] {
        scene.add(Form::Label(pos2(x, y), typeset(&format!(r"\scriptstyle {script}"))), Ink::Plain, 0);
    }
    scene
}

/// The space before [`closing`].
pub fn closing_gap(wrap: Wrap) -> f32 {
    if wrap == Wrap::WithConjugate { super::SIGN_GAP } else { 2.5 }
}

/// `side` is −1 on the left and 1 on the right.
fn delimiter(is_square: bool, span: Rangef, side: f32) -> Scene {
    let mut scene = Scene::default();
    let depth = (2.5 + span.span() * 0.07).min(8.0);
    let (top, bottom) = (pos2(0.0, span.min), pos2(0.0, span.max));
    if is_square {
        let out = vec2(side * depth.min(4.5), 0.0);
        let path = Path::through([top, top + out, bottom + out, bottom]);
        scene.add(Form::Stroke { path, width: 0.9 }, Ink::Plain, 0);
        return scene;
    }

    // Two curves that meet at the ends swell in the middle, as TeX's do.
    for bulge in [depth * 4.0 / 3.0, depth * 4.0 / 3.0 - 0.8] {
        let pull = vec2(side * bulge, span.span() * 0.24);
        let curve = Segment::Curve([top + pull, bottom + vec2(pull.x, -pull.y), bottom]);
        scene.add(Form::Stroke { path: Path(vec![Segment::Move(top), curve]), width: 0.7 }, Ink::Plain, 0);
    }
    scene
}

pub fn bracket_body(wrap: Wrap, power: i32, inner: Scene) -> Scene {
    if wrap == Wrap::Commutator {
        return around_letters(wrap, power, inner);
    }

    // A level line crosses the bracket well below its top.
    let crossed = inner
        .exits
        .iter()
        .filter(|exit| exit.direction.is_some())
        .map(|exit| Rect::from_pos(exit.root - vec2(0.0, 7.0)));
    let span = bracket_span(crossed.fold(inner.bounds, Rect::union));
    let mut scene = opening(wrap, span);
    scene.append(inner, 2.5);
    scene.append(closing(wrap, power, span), closing_gap(wrap));
    scene
}

/// A bracket that is only as large as the letters in it. Lines and legs pass above and below.
fn around_letters(wrap: Wrap, power: i32, mut inner: Scene) -> Scene {
    let is_lettering = |mark: &&Mark| mark.ink == Ink::Plain && mark.bounds.y_range().contains(-4.0);
    let letters = inner.marks.iter().filter(is_lettering).fold(Rect::NOTHING, |all, mark| all | mark.bounds);
    let span = bracket_span(letters);

    let [left, right] = [opening(wrap, span), closing(wrap, power, span)];
    let starts = [letters.left() - 1.0 - left.bounds.right(), letters.right() + 1.0 - right.bounds.left()];
    inner.place(left, vec2(starts[0], 0.0));
    inner.place(right, vec2(starts[1], 0.0));
    inner
}
