//! The names of the steps in a derivation.

/// Each identity once: its name in words, and its formula. The two are its documentation too.
macro_rules! identities {
    ($($identity:ident: $name:literal, $formula:literal;)*) => {
        /// What justifies a step.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Identity {
            $(#[doc = $name] $identity,)*
        }

        impl Identity {
            /// A few words of plain text.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$identity => $name,)*
                }
            }

            /// A typical case in LaTeX, in Wess-Bagger conventions. Empty if the name says all.
            pub fn formula(self) -> &'static str {
                match self {
                    $(Self::$identity => $formula,)*
                }
            }
        }
    };
}

identities! {
    ThetaCubed: "three θ's vanish", r"\theta_\alpha\theta_\beta\theta_\gamma = 0";
    ThetaPair: "θ rule", r"\theta_\alpha\theta_\beta = \frac{1}{2}\epsilon_{\alpha\beta}\,\theta\theta";
    SpinorCubed: "three equal spinors vanish", r"\psi_\alpha\psi_\beta\psi_\gamma = 0";
    SpinorPair: "two equal spinors", r"\psi_\alpha\psi_\beta = \frac{1}{2}\epsilon_{\alpha\beta}\,\psi\psi";
    Metric: "contract a metric", r"\epsilon_{\alpha\beta}\psi^\beta = \psi_\alpha";
    Completeness: "completeness of the σ's",
        r"\sigma^m_{\alpha\dot\alpha}\sigma_{m\beta\dot\beta} = -2\epsilon_{\alpha\beta}\epsilon_{\dot\alpha\dot\beta}";
    TraceOfTwo: "trace of two σ's", r"\mathrm{tr}(\sigma^m\bar\sigma^n) = -2\eta^{mn}";
    ThreeSigmas: "three σ's reduce to one",
        r"\sigma^l\bar\sigma^m\sigma^n = \sigma^m\eta^{ln} - \sigma^l\eta^{mn} - \sigma^n\eta^{lm} + i\epsilon^{lmns}\sigma_s";
    TwoSigmas: "two σ's split into η and a generator", r"\sigma^m\bar\sigma^n = 2\sigma^{mn} - \eta^{mn}";
    GeneratorExpanded: "write out a generator", r"2\sigma^{mn} = \sigma^m\bar\sigma^n + \eta^{mn}";
    SelfDuality: "self-duality", r"2\sigma^{mn} = i\epsilon^{mnpq}\sigma_{pq}";
    LeviCivitaProduct: "product of two Levi-Civita tensors", r"\epsilon^{klpm}\epsilon_{klpn} = -6\delta^m_n";
    Symmetry: "equal to its own negative", r"\psi\sigma^{mn}\psi = 0";
    Leibniz: "Leibniz rule", r"\partial_m(A F) = \partial_m A\,F + A\,\partial_m F";
    CovariantDerivative: "covariant derivative",
        r"\mathcal{D}_\alpha = \partial_\alpha + i(\sigma^m\bar\theta)_\alpha\partial_m";
    Supercharge: "supercharge", r"Q_\alpha = \partial_\alpha - i(\sigma^m\bar\theta)_\alpha\partial_m";
    Variation: "SUSY variation", r"\delta_\xi A = \sqrt{2}\,\xi\psi";
    Conjugation: "Hermitian conjugation", r"(\psi\chi)^\dagger = \bar\chi\bar\psi";
    Component: "take the component", r"[\theta\theta\,F]_F = F";
    Series: "a series that ends", r"e^{V} = 1 + V + \frac{1}{2}V^2";
    Power: "multiply out a power", "";
    Collect: "collect equal diagrams", "";
    LinearRelation: "Fierz, Schouten or Bianchi identity",
        r"\psi_\alpha\,\chi\lambda + \chi_\alpha\,\lambda\psi + \lambda_\alpha\,\psi\chi = 0";
    FieldStrength: "field strength", r"v_{mn} = \partial_m v_n - \partial_n v_m";
    ByParts: "drop a total derivative", r"\partial_m A\,v^m \simeq -A\,\partial_m v^m";
    EpsilonProduct: "product of two ε tensors", r"\epsilon_{rs}\epsilon_{rt} = \delta_{st}";
    Dimension: "count the values of an index", r"\delta_{ii} = N";
    Traceless: "a generator is traceless", r"\mathrm{tr}(T^a) = 0";
    ColourTrace: "trace of two generators", r"\mathrm{tr}(T^a T^b) = \frac{1}{2}\delta^{ab}";
    ColourCompleteness: "completeness of the generators",
        r"T^a_{ij}T^a_{kl} = \frac{1}{2}\delta_{il}\delta_{kj} - \frac{1}{2N}\delta_{ij}\delta_{kl}";
    StructureConstant: "write f or d as traces", r"f^{abc} = -2i\,\mathrm{tr}(T^a T^b T^c - T^b T^a T^c)";
    ColourProduct: "product of two generators",
        r"T^a T^b = \frac{1}{2N}\delta^{ab} + \frac{1}{2}(d^{abc} + i f^{abc})T^c";
    Colour: "colour algebra", "";
    InverseMetric: "inverse Kähler metric", "";
    Cancel: "cancel denominators", "";
    GaugeDerivative: "gauge-covariant derivative", "";
    FieldDerivative: "differentiate by a field", "";
    Substitution: "substitute", "";
    OnShell: "integrate out the auxiliary fields", "";
    Shift: "expand about x", r"A(y) = A + i\theta\sigma^m\bar\theta\,\partial_m A + \frac{1}{4}\theta\theta\,\bar\theta\bar\theta\,\Box A";
    Flip: "flip a bilinear", r"\psi\sigma^m\bar\chi = -\bar\chi\bar\sigma^m\psi";
    FierzGenerator: "Fierz into generators",
        r"\psi\chi\,\lambda\xi = -\frac{1}{2}\psi\xi\,\lambda\chi + \frac{1}{2}\psi\sigma^{mn}\xi\,\lambda\sigma_{mn}\chi";
    Schouten: "Fierz into the other two pairings", r"\psi\chi\,\lambda\xi = -\psi\lambda\,\chi\xi - \psi\xi\,\chi\lambda";
    Fierz: "Fierz into σ's", r"\psi\chi\,\bar\lambda\bar\xi = -\frac{1}{2}\psi\sigma^m\bar\lambda\,\chi\sigma_m\bar\xi";
    Reorder: "reorder the factors", r"\psi_\alpha\chi_\beta = -\chi_\beta\psi_\alpha";
    Distribute: "multiply out", r"A\,(F + D) = A F + A D";
    Expand: "write out", "";
    Equation: "use an earlier equation", "";
    Reduce: "reduce the selection", "";
    Conservation: "the vector of a linear superfield is conserved", r"\partial^m v_m = 0";
    Chirality: "chirality", r"\bar{\mathcal{D}}_{\dot\alpha}\Phi = 0";
    DerivativeCubed: "three 𝒟's vanish", r"\mathcal{D}_\alpha\mathcal{D}_\beta\mathcal{D}_\gamma\Phi = 0";
    Anticommutation: "pass 𝒟 through 𝒟-bar",
        r"\bar{\mathcal{D}}_{\dot\alpha}\mathcal{D}_\alpha V = -\mathcal{D}_\alpha\bar{\mathcal{D}}_{\dot\alpha}V - 2i\sigma^m_{\alpha\dot\alpha}\partial_m V";
    HalfSuperspace: "between D-term and F-term", r"[\Phi^\dagger\Phi]_D \simeq -\frac{1}{4}[\Phi\,\bar{\mathcal{D}}^2\Phi^\dagger]_F";
    Superfields: "write in independent superfield terms", "";
    Determinant: "expand a determinant", "";
    Diagonal: "join diagonal sums", r"\delta_{rsu}\delta_{ut} = \delta_{rst}";
    Functions: "identities of roots, logarithms and inverses", "";
    Truncation: "expand, and leave out the higher orders", "";
}
