//! The names of TLatex's letters and symbols.

use crate::text::entries;

const TABLE: &str = "
    alphaα betaβ gammaγ deltaδ epsilonϵ zetaζ etaη thetaθ iotaι kappaκ lambdaλ muμ nuν xiξ omicronο piπ rhoρ sigmaσ tauτ
    upsilonυ phiϕ chiχ psiψ omegaω varepsilonε varthetaϑ varsigmaς varUpsilonϒ varphiφ varomegaϖ
    AlphaΑ BetaΒ GammaΓ DeltaΔ EpsilonΕ ZetaΖ EtaΗ ThetaΘ IotaΙ KappaΚ LambdaΛ MuΜ NuΝ XiΞ OmicronΟ PiΠ RhoΡ SigmaΣ TauΤ
    UpsilonΥ PhiΦ ChiΧ PsiΨ OmegaΩ
    club♣ diamond♦ heart♥ spade♠ voidn℘ alephℵ Jgothicℑ Rgothicℜ leq≤ geq≥ LT⟨ GT⟩ approx≈ neq≠ equiv≡ propto∝ in∈
    notin∉ subset⊂ notsubset⊄ supset⊃ subseteq⊆ supseteq⊇ oslash∅ cap∩ cup∪ wedge∧ vee∨ ocopyright© copyright© oright®
    void1® trademark™ void3™ AAÅ aaå times× divide÷ pm± mp∓ plus+ minus− /⁄ bullet• circ° 3dots… upoint⋅ voidbƒ infty∞
    nabla∇ partial∂ doublequote″ angle∠ downleftarrow↵ corner¬ lbar| cbar⎪ topbar‾ ltbar⎨ arcbottom⎝ arctop⎛ arcbar⎧
    bottombar⎣ void8⎢ downarrow↓ leftarrow← uparrow↑ rightarrow→ leftrightarrow↔ Downarrow⇓ Leftarrow⇐ Uparrow⇑
    Rightarrow⇒ Leftrightarrow⇔ otimes⊗ oplus⊕ odot⊙ surd√ prod∏ sum∑ int∫ Box□ perp⊥ parallel∥ hbarℏ forall∀ exists∃
    backslash\\ ellℓ sim∼ void2© void4⎛ void5⎜ void6⎝ void7⎡ void9⎩
";

/// The longest name that `text` starts with, and its character. A name needs nothing after it to end it.
pub(super) fn at_start_of(text: &str) -> Option<(&'static str, char)> {
    entries(TABLE).filter(|(name, _)| text.starts_with(name)).max_by_key(|(name, _)| name.len())
}

/// The width, ascent and descent, in ems, of the symbols whose size in ROOT is far from that in the bundled font.
pub(super) fn shape(symbol: char) -> Option<[f64; 3]> {
    Some(match symbol {
        '□' => [0.6, 0.52, 0.0],
        '•' => [0.6, 0.48, -0.14],
        '→' | '←' => [0.99, 0.51, 0.01],
        '↔' | '⇔' => [1.04, 0.51, 0.01],
        _ => return None,
    })
}
