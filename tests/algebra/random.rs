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
        written.collect::<Vec<_>>().join(" ")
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
