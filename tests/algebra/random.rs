//! Seeded random formulas, with every index written.

use fastrand::Rng;

/// `s` is an undotted index, `d` a dotted one and `v` a vector index.
#[rustfmt::skip]
const FIELDS: &[(&str, &str)] = &[
    (r"\theta", "s"), (r"\theta", "s"), (r"\bar\theta", "d"), (r"\bar\theta", "d"), (r"\psi", "s"), (r"\psi", "s"),
    (r"\bar\psi", "d"), (r"\chi", "s"), (r"\bar\chi", "d"), (r"\lambda", "s"), (r"\bar\lambda", "d"), (r"\xi", "s"),
    (r"\partial @\psi", "vs"), (r"\partial @\bar\psi", "vd"), (r"\partial @A", "v"), (r"\partial @\partial @A", "vv"),
    ("v", "v"), ("v", "vv"), (r"\partial @v", "vv"), (r"\partial @v", "vvv"), ("A", ""), ("F^*", ""), ("m", ""),
];

#[rustfmt::skip]
const INVARIANTS: &[(&str, &str)] = &[
    (r"\sigma", "vsd"), (r"\sigma", "vsd"), (r"\sigma", "vsd"), (r"\sigma", "vsd"), (r"\bar\sigma", "vds"), (r"\sigma", "vvss"),
    (r"\bar\sigma", "vvdd"), (r"\epsilon", "vvvv"), (r"\epsilon", "ss"), (r"\epsilon", "dd"), (r"\eta", "vv"),
];

/// Those of [`theory`]. `<c>` stands for the index of a column, `<r>` of a row, `<a>` for an adjoint and `<f>` for a flavour.
#[rustfmt::skip]
const CHARGED_FIELDS: &[(&str, &str)] = &[
    ("A<c>", ""), ("A<c>", ""), ("A^*<r>", ""), ("A^*<r>", ""), (r"\psi<c>", "s"), (r"\bar\psi<r>", "d"),
    (r"\lambda<a>", "s"), (r"\lambda<a>", "s"), (r"\bar\lambda<a>", "d"), ("D<a>", ""), ("v<a>", "v"), ("v<a>", "vv"),
    (r"\partial @A<c>", "v"), (r"\nabla @A^*<r>", "v"), (r"\nabla @\lambda<a>", "vs"), (r"\nabla @\nabla @A<c>", "vv"),
    (r"\chi<f>", "s"), (r"\chi<f>", "s"), (r"\phi<f>", ""), (r"\partial @\phi<f>", "v"),
];

/// A gauge theory with matter and a flavour index.
pub fn theory(group: &str) -> String {
    format!(
        r"i : fundamental index of {group}; a : adjoint index of {group}; p : flavour index, 2 values
V^a : gauge superfield, coupling g; \Phi_i : chiral superfield; y_{{p_1 p_2 p_3}} : real constant, symmetric"
    )
}

/// Contracts the flavour and colour marks of a diagram at random, with T, f, d, y and diagonal sums to help.
fn with_internal_indices(rng: &mut Rng, mut text: String) -> String {
    let count = |text: &str, mark: &str| text.matches(mark).count();
    let tensors = [" T<a><c><r>", " T<a><c><r>", " f<a><a><a>", " d<a><a><a>"];
    if count(&text, "<a>") + count(&text, "<c>") > 1 {
        for _ in 0..rng.usize(0..3) {
            text += rng.choice(tensors).unwrap();
        }
    }
    if count(&text, "<a>") % 2 == 1 {
        text += tensors[0];
    }
    if count(&text, "<f>") % 2 == 1 {
        text += rng.choice([" y<f><f><f>", r" \delta<f><f><f>", r" \delta<f>"]).unwrap();
    }
    if count(&text, "<f>") > 2 && rng.bool() {
        text += r" \delta<f><f><f><f>";
    }

    for (mark, letter, copies) in [("<c>", 'i', 1), ("<r>", 'i', 1), ("<a>", 'a', 2), ("<f>", 'p', 2)] {
        let mut names: Vec<usize> = (0..count(&text, mark)).map(|slot| slot / copies).collect();
        rng.shuffle(&mut names);
        for name in names {
            text = text.replacen(mark, &format!("{{}}_{{{letter}_{{{name}}}}}"), 1);
        }
    }
    text
}

/// Fields and free indices, which many different diagrams share.
pub struct Content {
    fields: Vec<(&'static str, &'static str)>,
    /// The kind of each free index, and how it is written.
    free: Vec<(char, String)>,
}

fn index(kind: char, name: usize, upper: bool) -> String {
    let letter = [r"\alpha", r"\dot\alpha", "m"]["sdv".find(kind).unwrap()];
    format!("{{}}{}{{{letter}_{{{name}}}}}", if upper { '^' } else { '_' })
}

impl Content {
    /// Without `with_theta`, no θ is among the fields.
    pub fn random(rng: &mut Rng, fields: std::ops::RangeInclusive<usize>, with_theta: bool) -> Content {
        let pool = &FIELDS[if with_theta { 0 } else { 4 }..];
        let fields: Vec<_> = (0..rng.usize(fields)).map(|_| *rng.choice(pool).unwrap()).collect();
        Content::of(rng, fields)
    }

    /// Of the fields of [`theory`], with as many rows as columns.
    pub fn charged(rng: &mut Rng, fields: std::ops::RangeInclusive<usize>) -> Content {
        let length = rng.usize(fields);
        loop {
            let fields: Vec<_> = (0..length).map(|_| *rng.choice(CHARGED_FIELDS).unwrap()).collect();
            let count = |mark| fields.iter().filter(|field| field.0.contains(mark)).count();
            if count("<c>") == count("<r>") {
                return Content::of(rng, fields);
            }
        }
    }

    fn of(rng: &mut Rng, fields: Vec<(&'static str, &'static str)>) -> Content {
        let mut kinds: Vec<char> =
            (0..rng.usize(0..3)).map(|_| rng.choice("sdvv".chars().collect::<Vec<_>>()).unwrap()).collect();
        // A σ has one index of each kind, so the three counts must be all even or all odd.
        let parity = |kinds: &[char], kind| {
            fields
                .iter()
                .flat_map(|field| field.1.chars())
                .chain(kinds.iter().copied())
                .filter(|&held| held == kind)
                .count()
                % 2
        };
        for kind in ['s', 'd'] {
            if parity(&kinds, kind) != parity(&kinds, 'v') {
                kinds.push(kind);
            }
        }
        Content {
            fields,
            free: kinds
                .into_iter()
                .enumerate()
                .map(|(name, kind)| (kind, index(kind, 100 + name, rng.bool())))
                .collect(),
        }
    }

    /// A random way of contracting this content, with about this many σ's, η's and ε's.
    pub fn diagram(&self, rng: &mut Rng, invariants: usize) -> String {
        let mut factors = self.fields.clone();
        factors.extend((0..rng.usize(0..=invariants)).map(|_| *rng.choice(INVARIANTS).unwrap()));
        let count = |factors: &[(&str, &str)], kind| {
            factors.iter().flat_map(|factor| factor.1.chars()).filter(|&held| held == kind).count()
        };
        let free = |kind| self.free.iter().filter(move |free| free.0 == kind).map(|free| free.1.clone());
        if (count(&factors, 'v') + free('v').count()) % 2 == 1 {
            factors.push(INVARIANTS[0]);
        }
        for (kind, metric) in ['s', 'd', 'v'].into_iter().zip(&INVARIANTS[8..]) {
            while count(&factors, kind) < free(kind).count() {
                factors.push(*metric);
            }
        }
        rng.shuffle(&mut factors);
        let mut pools = ['s', 'd', 'v'].map(|kind| {
            let pairs = (count(&factors, kind) - free(kind).count()) / 2;
            let mut pool: Vec<String> = (0..pairs)
                .flat_map(|name| [true, false].map(|upper| index(kind, name, upper)))
                .chain(free(kind))
                .collect();
            rng.shuffle(&mut pool);
            pool
        });
        let written = factors.iter().map(|(pattern, kinds)| {
            let take = |text: String, kind| {
                let index = pools["sdv".find(kind).unwrap()].pop().unwrap();
                if text.contains('@') { text.replacen('@', &format!("{index} "), 1) } else { text + &index }
            };
            kinds.chars().fold(pattern.to_string(), take)
        });
        let text = written.collect::<Vec<_>>().join(" ");
        with_internal_indices(rng, text)
    }

    pub fn sum(&self, rng: &mut Rng, terms: usize, invariants: usize) -> String {
        let coefficients = ["1", "-1", "2", r"\frac{i}{3}", r"-\sqrt2", "(1 + i)", r"\frac{5}{\sqrt2}"];
        let term = |_| format!("{} {}", rng.choice(coefficients).unwrap(), self.diagram(rng, invariants));
        (0..terms).map(term).collect::<Vec<_>>().join(" + ")
    }
}

/// An expression in superfields, operators and components, with no free index.
pub fn superspace(rng: &mut Rng) -> String {
    let atom = |rng: &mut Rng| {
        rng.choice([r"\Phi", r"\Phi^\dagger", "V", r"\Phi_1", r"(\theta\chi + A^*)", r"(\theta\sigma^m\bar\theta v_m)"])
            .unwrap()
    };
    let forms = [
        r"X Y",
        r"(X + Y)^2",
        r"\mathcal{D}^\alpha(X)\mathcal{D}_\alpha(Y)",
        r"\bar{\mathcal{D}}^2(X Y)",
        r"\xi Q(X Y)",
        r"\bar\xi\bar Q(X) Y",
        r"\bar\xi_{\dot\alpha}\xi^\alpha\bar{\mathcal{D}}^{\dot\alpha}Q_\alpha(X)",
        r"\partial^n(X)\partial_n(Y)",
        r"X\Box(Y)",
        r"(i X Y)^\dagger",
    ];
    let inner = rng.choice(forms).unwrap().replace('X', atom(rng)).replace('Y', atom(rng));
    rng.choice(["X", "[X]_D", "[X]_F", r"[X]_{\bar F}", "[X]_0"]).unwrap().replace('X', &inner)
}
