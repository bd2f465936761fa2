//! A formula as TFormula stores it: shapes written out, and each parameter under its name.

/// Each with its formula, in which `$n` is its nth parameter.
const SHAPES: [(&str, &str); 8] = [
    ("gaus", "$0*exp(-0.5*((x-$1)/$2)*((x-$1)/$2))"),
    ("gausn", "$0*exp(-0.5*((x-$1)/$2)*((x-$1)/$2))/(2.5066282746310002*$2)"),
    ("xygaus", "$0*exp(-0.5*((x-$1)/$2)*((x-$1)/$2)-0.5*((y-$3)/$4)*((y-$3)/$4))"),
    ("expo", "exp($0+$1*x)"),
    ("landau", "$0*TMath::Landau(x,$1,$2,false)"),
    ("landaun", "$0*TMath::Landau(x,$1,$2,true)"),
    ("breitwigner", "$0*ROOT::Math::breitwigner_pdf(x,$2,$1)"),
    ("crystalball", "$0*ROOT::Math::crystalball_function(x,$3,$4,$2,$1)"),
];

/// Gives nothing if a parameter is missing or has a name that ROOT would take apart, or the model is made of others.
pub(super) fn expanded(text: &str, names: &[&str]) -> Option<String> {
    let is_plain = |name: &&str| {
        name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.chars().all(|own| own.is_ascii_alphanumeric() || own == '_')
    };
    let is_first = |(at, name): (usize, &&str)| !names[..at].contains(name);
    if !names.iter().all(is_plain)
        || !names.iter().enumerate().all(is_first)
        || ["++", "NSUM", "CONV"].iter().any(|word| text.contains(word))
    {
        return None;
    }
    let (mut out, mut rest) = (String::new(), text);
    let parameter = |at: usize| Some(format!("[{}]", names.get(at)?));
    while let Some(first) = rest.chars().next() {
        let len = rest
            .find(|own: char| !own.is_alphanumeric() && own != '_' && own != ':')
            .unwrap_or(rest.len())
            .max(first.len_utf8());
        let (word, after) = rest.split_at(len);
        let degree = word.strip_prefix("pol").and_then(|digits| digits.parse::<usize>().ok());
        let shape = SHAPES.iter().find(|(name, _)| *name == word);
        rest = after;
        if word == "[" && !out.ends_with(|last: char| last.is_alphanumeric()) {
            let (inside, after) = after.split_once(']')?;
            out += &parameter(
                names
                    .iter()
                    .position(|name| *name == inside)
                    .or_else(|| inside.trim_start_matches('p').parse().ok())?,
            )?;
            rest = after;
        } else if shape.is_some() || degree.is_some() {
            let mut start = 0;
            if let Some(open) = after.strip_prefix('(') {
                let (number, after) = open.split_once(')')?;
                (start, rest) = (number.trim().parse::<u16>().ok()?.into(), after);
            }
            let own = match (shape, degree) {
                (Some((_, formula)), _) => {
                    (0..5).try_fold(formula.to_string(), |text, at| match text.contains(&format!("${at}")) {
                        true => Some(text.replace(&format!("${at}"), &parameter(start + at)?)),
                        false => Some(text),
                    })?
                }
                _ => (0..=degree?)
                    .map(|power| Some(parameter(start + power)? + &"*x".repeat(power)))
                    .collect::<Option<Vec<_>>>()?
                    .join("+"),
            };
            out += &format!("({own})");
        } else {
            out += word;
        }
    }
    // ROOT counts the parameters that it finds in the text.
    let unused = String::from_iter(
        names.iter().filter(|name| !out.contains(&format!("[{name}]"))).map(|name| format!("+0*[{name}]")),
    );
    Some(if unused.is_empty() { out } else { format!("({out}){unused}") })
}
