//! The characters that TLatex has names for.

/// Each word is a character followed by its name.
const SYMBOLS: &str = "αalpha βbeta γgamma δdelta ϵepsilon εvarepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa \
    λlambda μmu νnu ξxi οomicron πpi ρrho σsigma ςvarsigma τtau υupsilon ϕphi φvarphi χchi ψpsi ωomega ϖvaromega \
    ΑAlpha ΒBeta ΓGamma ΔDelta ΕEpsilon ΖZeta ΗEta ΘTheta ΙIota ΚKappa ΛLambda ΜMu ΝNu ΞXi ΟOmicron ΠPi ΡRho ΣSigma \
    ΤTau ΥUpsilon ΦPhi ΧChi ΨPsi ΩOmega ±pm ∓mp ×times ÷divide −minus +plus ·cdot ·upoint •bullet °circ ≤leq ≥geq \
    ≠neq ≈approx ≡equiv ~sim ∝propto ∞infty ∂partial ∇nabla ∫int ∑sum ∏prod ∩cap ∪cup ⊕oplus ⊗otimes ⊥perp \
    ∥parallel ←leftarrow ↑uparrow →rightarrow ↓downarrow ↔leftrightarrow ⇒Rightarrow ħhbar ℓell †dagger …3dots \
    ⟨LT ⟩GT ÅAA åaa";

/// The symbol with the longest name that `text` starts with, and the length of that name.
pub(super) fn at_start_of(text: &str) -> Option<(char, usize)> {
    let named = SYMBOLS.split(' ').filter_map(|word| {
        let mut characters = word.chars();
        let (symbol, name) = (characters.next()?, characters.as_str());
        text.starts_with(name).then_some((symbol, name.len()))
    });
    named.max_by_key(|&(_, len)| len)
}
