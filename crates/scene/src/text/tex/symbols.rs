//! The names of TeX's letters, symbols and alphabets, by the part that they play in a formula.

use super::Class;
use crate::text::{entries, look_up};

/// Slanted, unless `up` is put before the name.
const GREEK: &str = "
    alphaα betaβ gammaγ deltaδ epsilonϵ zetaζ etaη thetaθ iotaι kappaκ lambdaλ muμ nuν xiξ omicronο piπ rhoρ sigmaσ tauτ
    upsilonυ phiϕ chiχ psiψ omegaω varepsilonε varthetaϑ varsigmaς varphiφ varpiϖ varomegaϖ varrhoϱ varkappaϰ varbetaϐ
    AlphaΑ BetaΒ GammaΓ DeltaΔ EpsilonΕ ZetaΖ EtaΗ ThetaΘ IotaΙ KappaΚ LambdaΛ MuΜ NuΝ XiΞ OmicronΟ PiΠ RhoΡ SigmaΣ TauΤ
    UpsilonΥ PhiΦ ChiΧ PsiΨ OmegaΩ DigammaϜ digammaϝ KoppaϘ koppaϙ VarKoppaϞ varkoppaϟ SampiϠ sampiϡ StigmaϚ stigmaϛ
    SanΜ sanμ ShoÞ shoþ dbarđ imathı jmathȷ
";

const ORDINARY: &str = "
    Box□ square□ Diamond◇ FinvℲ Game⅁ Imℑ Reℜ P¶ S§ aaå AAÅ alephℵ bethℶ gimelℷ dalethℸ angle∠ measuredangle∡
    sphericalangle∢ backprime‵ prime′ backslash\\ bigstar★ blacklozenge⧫ blacksquare■ blacktriangle▴ blacktriangledown▾
    checkmark✓ circledR® circledSⓈ clubsuit♣ diamondsuit♢ heartsuit♡ spadesuit♠ openclubsuit♧ openspadesuit♤ complement∁
    diagdown⟍ diagup⟋ ellℓ emptyset∅ varnothing∅ ethð exists∃ nexists∄ forall∀ flat♭ natural♮ sharp♯ hbarℏ hslashℏ
    infty∞ lightning↯ lnot¬ neg¬ lozenge◊ maltese✠ mho℧ nabla∇ partial∂ surd√ top⊤ bot⊥ triangle△ triangledown▿ wp℘ yen¥
    vert| Vert‖ |‖ ldots… dots… cdots⋯ vdots⋮ ddots⋱ smallint∫ degree° wwbar⩞ %% && $$ ## __ copyright© pounds£
";

const BINARY: &str = "
    pm± mp∓ times× div÷ cdot⋅ centerdot⋅ ast∗ star⋆ circ∘ comp∘ bullet∙ cap∩ cup∪ Cap⋒ Cup⋓ doublecap⋒ doublecup⋓ sqcap⊓
    sqcup⊔ uplus⊎ vee∨ lor∨ wedge∧ land∧ setminus∖ setdif∖ smallsetminus∖ wr≀ diamond⋄ bigtriangleup△ bigtriangledown▽
    triangleleft◁ triangleright▷ bigcirc◯ oplus⊕ ominus⊖ otimes⊗ oslash⊘ odot⊙ dagger† ddagger‡ amalg∐ barwedge⊼ veebar⊻
    doublebarwedge⩞ boxdot⊡ boxminus⊟ boxplus⊞ boxtimes⊠ circledast⊛ circledcirc⊚ circleddash⊝ curlyvee⋎ curlywedge⋏
    divideontimes⋇ dotplus∔ intercal⊺ leftthreetimes⋋ rightthreetimes⋌ ltimes⋉ rtimes⋊ gtrdot⋗ lessdot⋖
";

const RELATIONS: &str = "
    le≤ leq≤ ge≥ geq≥ ne≠ neq≠ equiv≡ approx≈ approxeq≊ asymp≍ sim∼ simeq≃ cong≅ propto∝ varpropto∝ ll≪ gg≫ lll⋘ llless⋘
    ggg⋙ gggtr⋙ in∈ ni∋ owns∋ notin∉ notni∌ subset⊂ supset⊃ subseteq⊆ supseteq⊇ Subset⋐ Supset⋑ subseteqq⫅ supseteqq⫆
    subsetneq⊊ supsetneq⊋ subsetneqq⫋ supsetneqq⫌ sqsubset⊏ sqsupset⊐ sqsubseteq⊑ sqsupseteq⊒ prec≺ succ≻ preceq⪯ succeq⪰
    precapprox⪷ succapprox⪸ preccurlyeq≼ succcurlyeq≽ precnapprox⪹ succnapprox⪺ precneqq⪵ succneqq⪶ precnsim⋨ succnsim⋩
    precsim≾ succsim≿ curlyeqprec⋞ curlyeqsucc⋟ perp⊥ parallel∥ mid∣ nmid∤ nparallel∦ vdash⊢ dashv⊣ vDash⊨ models⊨ Vdash⊩
    Vvdash⊪ nvdash⊬ nvDash⊭ nVdash⊮ nVDash⊯ bowtie⋈ smile⌣ frown⌢ smallsmile⌣ smallfrown⌢ doteq≐ Doteq≑ doteqdot≑
    fallingdotseq≒ risingdotseq≓ coloneq≔ eqcolon≕ eqcirc≖ circeq≗ hateq≙ triangleq≜ defineeq≝ defineequal≝ bumpeq≏
    Bumpeq≎ backsim∽ backsimeq⋍ backepsilon϶ because∵ therefore∴ between≬ pitchfork⋔ eqsim≂ eqslantgtr⪖ eqslantless⪕ geqq≧
    leqq≦ geqslant⩾ leqslant⩽ gnapprox⪊ lnapprox⪉ gneq⪈ lneq⪇ gneqq≩ lneqq≨ gnsim⋧ lnsim⋦ gtrapprox⪆ lessapprox⪅ gtreqless⋛
    lesseqgtr⋚ gtreqqless⪌ lesseqqgtr⪋ gtrless≷ lessgtr≶ gtrsim≳ lesssim≲ napprox≉ notapprox≉ nasymp≭ notasymp≭ ncong≇
    notcong≇ nequiv≢ notequiv≢ ngeq≱ notgeq≱ ngeqq≱ ngeqslant≱ ngtr≯ notgr≯ nleq≰ notleq≰ nleqq≰ nleqslant≰ nless≮
    notless≮ nprec⊀ notprec⊀ nsucc⊁ notsucc⊁ nsim≁ nsimeq≄ notsimeq≄ nsubset⊄ notsubset⊄ nsupset⊅ notsupset⊅ nsubseteq⊈
    notsubseteq⊈ nsubseteqq⊈ nsupseteq⊉ notsupseteq⊉ nsupseteqq⊉ ntriangleleft⋪ ntriangleright⋫ ntrianglelefteq⋬
    ntrianglerighteq⋭ vartriangle▵ vartriangleleft⊲ vartriangleright⊳ trianglelefteq⊴ trianglerighteq⊵ blacktriangleleft◀
    blacktriangleright▶ multimap⊸ bulletdashcirc⊷ circdashbullet⊶
    leftarrow← gets← rightarrow→ to→ uparrow↑ downarrow↓ leftrightarrow↔ updownarrow↕ nwarrow↖ nearrow↗ searrow↘ swarrow↙
    Leftarrow⇐ Rightarrow⇒ Uparrow⇑ Downarrow⇓ Leftrightarrow⇔ Updownarrow⇕ Lleftarrow⇚ Rrightarrow⇛ longleftarrow⟵
    longrightarrow⟶ longleftrightarrow⟷ Longleftarrow⟸ Longrightarrow⟹ implies⟹ Longleftrightarrow⟺ iff⟺ mapsto↦
    longmapsto⟼ hookleftarrow↩ hookrightarrow↪ Lsh↰ Rsh↱ circlearrowleft↺ circlearrowright↻ curvearrowleft↶
    curvearrowright↷ undercurvearrowright⤻ dasharrow⇢ dashrightarrow⇢ dashleftarrow⇠ dashuparrow⇡ dashdownarrow⇣
    downdownarrows⇊ upuparrows⇈ updownarrows⇅ downuparrows⇵ leftleftarrows⇇ rightrightarrows⇉ leftrightarrows⇆
    rightleftarrows⇄ leftarrowtail↢ rightarrowtail↣ twoheadleftarrow↞ twoheadrightarrow↠ leftharpoonup↼ leftharpoondown↽
    rightharpoonup⇀ rightharpoondown⇁ upharpoonleft↿ upharpoonright↾ restriction↾ downharpoonleft⇃ downharpoonright⇂
    leftrightharpoons⇋ rightleftharpoons⇌ upupharpoons⥣ downdownharpoons⥥ updownharpoons⥮ downupharpoons⥯ leadsto↝
    leadsfrom↜ simarrow↝ leftsquigarrow⇜ rightsquigarrow⇝ nleftarrow↚ nrightarrow↛ nleftrightarrow↮ nLeftarrow⇍
    nRightarrow⇏ nLeftrightarrow⇎
";

const OPENING: &str = "{{ lbrace{ lbrack[ langle⟨ lceil⌈ lfloor⌊ ldbrack⟦ ulcorner⌜ llcorner⌞ lvert| lVert‖";
const CLOSING: &str = "}} rbrace} rbrack] rangle⟩ rceil⌉ rfloor⌋ rdbrack⟧ urcorner⌝ lrcorner⌟ rvert| rVert‖";

/// Integrals may have `op` after their name.
const OPERATORS: &str = "
    sum∑ prod∏ coprod∐ bigcap⋂ bigcup⋃ bigodot⨀ bigoplus⨁ bigotimes⨂ bigsqcup⨆ biguplus⨄ bigvee⋁ bigwedge⋀ int∫ iint∬
    iiint∭ oint∮ oiint∯ oiiint∰ cwint∱ cwoint∲ awoint∳ barint⨍ slashint⨏
";

const FUNCTIONS: &str = "Pr arccos arcsin arctan arg cos cosh cot coth csc deg det dim exp gcd hom inf ker lg lim liminf \
    limsup ln log max min sec sin sinh sup tan tanh";

/// A named symbol, its class, and whether it is slanted.
pub(super) fn find(name: &str) -> Option<(char, Class, bool)> {
    let classes = [
        (ORDINARY, Class::Ordinary),
        (BINARY, Class::Binary),
        (RELATIONS, Class::Relation),
        (OPENING, Class::Opening),
        (CLOSING, Class::Closing),
        (OPERATORS, Class::Operator),
    ];
    let greek = |name, slanted| Some((look_up(GREEK, name)?, Class::Ordinary, slanted));
    (classes.into_iter().find_map(|(table, class)| Some((look_up(table, name)?, class, false))))
        .or_else(|| greek(name, true))
        .or_else(|| greek(name.strip_prefix("up")?, false))
        .or_else(|| Some((look_up(OPERATORS, name.strip_suffix("op")?)?, Class::Operator, false)))
}

pub(super) fn is_function(name: &str) -> bool {
    FUNCTIONS.split(' ').any(|known| known == name)
}

pub(super) fn class_of(character: char) -> Class {
    let within = |table| entries(table).any(|(_, known)| known == character);
    match character {
        '+' | '−' | '∗' => Class::Binary,
        '=' | '<' | '>' | ':' => Class::Relation,
        '(' | '[' => Class::Opening,
        ')' | ']' | '!' | '?' => Class::Closing,
        ',' | ';' => Class::Punctuation,
        _ if character.is_ascii() => Class::Ordinary,
        _ if within(BINARY) => Class::Binary,
        _ if within(RELATIONS) => Class::Relation,
        _ => Class::Ordinary,
    }
}

/// One of Unicode's mathematical alphabets: where its `A` is, and the letters that are found elsewhere.
#[derive(Clone, Copy)]
pub(super) struct Alphabet(u32, &'static str);

impl Alphabet {
    pub const SCRIPT: Self = Self(0x1D49C, "Bℬ Eℰ Fℱ Hℋ Iℐ Lℒ Mℳ Rℛ eℯ gℊ oℴ");
    pub const FRAKTUR: Self = Self(0x1D504, "Cℭ Hℌ Iℑ Rℜ Zℨ");
    pub const DOUBLE: Self = Self(0x1D538, "Cℂ Hℍ Nℕ Pℙ Qℚ Rℝ Zℤ 0𝟘 1𝟙 2𝟚 3𝟛 4𝟜 5𝟝 6𝟞 7𝟟 8𝟠 9𝟡");

    pub fn letter(self, character: char) -> Option<char> {
        look_up(self.1, character.encode_utf8(&mut [0; 4])).or_else(|| match character {
            'A'..='Z' => char::from_u32(self.0 + character as u32 - 'A' as u32),
            'a'..='z' => char::from_u32(self.0 + 26 + character as u32 - 'a' as u32),
            _ => None,
        })
    }
}
