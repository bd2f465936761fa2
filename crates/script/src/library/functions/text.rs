//! Writes a formula out as TFormula does, with its shapes and the functions that it names replaced by their own.

use rootscope_fit::Model;

use super::*;

const MOST_CHARACTERS: usize = 100_000;
const DEEPEST: usize = 40;

/// Each with its formula, in which `$n` is its nth parameter and `X` and `Y` are its variables.
const SHAPES: [(&str, &str); 8] = [
    ("gaus", "$0*exp(-0.5*((X-$1)/$2)*((X-$1)/$2))"),
    ("gausn", "$0*exp(-0.5*((X-$1)/$2)*((X-$1)/$2))/(sqrt(2*pi)*$2)"),
    ("xygaus", "$0*exp(-0.5*((X-$1)/$2)*((X-$1)/$2)-0.5*((Y-$3)/$4)*((Y-$3)/$4))"),
    ("expo", "exp($0+$1*X)"),
    ("landau", "$0*TMath::Landau(X,$1,$2,false)"),
    ("landaun", "$0*TMath::Landau(X,$1,$2,true)"),
    ("breitwigner", "$0*ROOT::Math::breitwigner_pdf(X,$2,$1)"),
    ("crystalball", "$0*ROOT::Math::crystalball_function(X,$3,$4,$2,$1)"),
];

enum Piece<'a> {
    /// What is between its brackets.
    Parameter(&'a str),
    /// With the index that follows it, if it is `x`.
    Word(&'a str),
    Other(&'a str),
}

/// The first piece of a text, and the rest.
fn next(text: &str) -> Option<(Piece<'_>, &str)> {
    let first = text.chars().next()?;
    let is_part = |at: usize, own: char| {
        own.is_alphanumeric()
            || own == '_'
            || own == '.' && first.is_ascii_digit()
            || own == ':' && (text[at..].starts_with("::") || text[..at].ends_with(':'))
    };
    let run = text.char_indices().find(|&(at, own)| !is_part(at, own)).map_or(text.len(), |(at, _)| at);
    Some(match text.split_once(']').filter(|_| first == '[' || text[run..].starts_with('[') && run > 0) {
        Some((inside, rest)) if first == '[' => (Piece::Parameter(inside[1..].trim()), rest),
        Some((word, rest)) => (Piece::Word(&text[..=word.len()]), rest),
        None if first.is_alphabetic() || first == '_' => (Piece::Word(&text[..run]), &text[run..]),
        None => {
            let (other, rest) = text.split_at(if first.is_ascii_digit() { run } else { first.len_utf8() });
            (Piece::Other(other), rest)
        }
    })
}

/// The arguments in the brackets that a text starts with, and the rest.
fn arguments(text: &str) -> Option<(Vec<&str>, &str)> {
    let (inner, mut all, mut start, mut depth) = (text.trim_start().strip_prefix('(')?, Vec::new(), 0, 0);
    for (at, byte) in inner.bytes().enumerate() {
        if depth == 0 && b",)".contains(&byte) {
            all.extend(Some(inner[start..at].trim()).filter(|argument| !argument.is_empty()));
            start = at + 1;
            if byte == b')' {
                return Some((all, &inner[start..]));
            }
        }
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
    }
    None
}

fn number_of(parameter: &str) -> Option<usize> {
    parameter.strip_prefix('p').unwrap_or(parameter).parse::<u16>().ok().map(usize::from)
}

/// Replaces the parameters, by their number, and the variables of a formula that has been written out.
pub(super) fn substituted(mut text: &str, parameter: impl Fn(&str) -> Option<String>, variables: &[String]) -> String {
    let mut out = String::new();
    while let Some((piece, rest)) = next(text) {
        let new = match piece {
            Piece::Parameter(name) => parameter(name),
            Piece::Word("x" | "x[0]") => variables.first().cloned(),
            Piece::Word("y" | "x[1]") => variables.get(1).cloned(),
            Piece::Word("z" | "x[2]") => variables.get(2).cloned(),
            _ => None,
        };
        out += new.as_deref().unwrap_or(&text[..text.len() - rest.len()]);
        text = rest;
    }
    out
}

/// With the text that each of the parameters p0, p1 and so on stands for.
pub(super) fn with_parameters(text: &str, parameters: &[String], variables: &[String]) -> String {
    substituted(text, |name| parameters.get(number_of(name)?).cloned(), variables)
}

/// The shape of this name, such as gaus or pol3.
pub(super) fn shape(word: &str) -> Option<Model> {
    Model::knows(word).then(|| Model::new(word).ok().filter(|model| !model.names.is_empty()))?
}

/// The functions that a formula calls and that formulas do not know, with their numbers of arguments.
pub(super) fn unknown_calls(mut text: &str) -> Vec<(String, usize)> {
    let mut calls = Vec::new();
    while let Some((piece, rest)) = next(text) {
        if let Piece::Word(word) = piece
            && let Some((all, _)) = arguments(rest).filter(|_| word.len() == 1 || !Model::knows(word))
        {
            calls.push((word.into(), all.len()));
        }
        text = rest;
    }
    calls
}

#[derive(Default)]
pub(super) struct Writer {
    /// The parameters so far, with the values that they have in the functions that they came from.
    pub parameters: Vec<(String, f64)>,
    pub names_functions: bool,
    depth: usize,
}

impl Writer {
    pub fn whole(&mut self, c: &mut Machine, text: &str) -> Result<String> {
        if !text.contains("++") {
            let written = self.write(c, text)?;
            // One shape alone needs no brackets.
            let is_alone = matches!(next(text.trim()), Some((Piece::Word(_), "" | "(0)")));
            let inner = written.trim().strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
            return Ok(inner.filter(|_| is_alone).unwrap_or(&written).into());
        }
        let term = |(at, term)| Ok(format!("[p{at}]*({})", self.write(c, term)?));
        Ok(text.split("++").enumerate().map(term).collect::<Result<Vec<_>>>()?.join("+"))
    }

    /// For NSUM and CONV, whose parts each count their parameters from 0.
    pub fn parts(c: &mut Machine, mut text: &str) -> Result<String> {
        let mut out = String::new();
        while let Some((piece, rest)) = next(text) {
            let function = if let Piece::Word(word) = piece { listed(c, word, rest)? } else { None };
            match function.as_ref().map(|function| &*function.source) {
                Some(Source::Formula { model, .. }) => out += &model.text,
                _ => out += &text[..text.len() - rest.len()],
            }
            text = rest;
        }
        Ok(out)
    }

    fn write(&mut self, c: &mut Machine, mut text: &str) -> Result<String> {
        let mut out = String::new();
        self.depth += 1;
        while let Some((piece, mut rest)) = next(text) {
            if out.len() + text.len() > MOST_CHARACTERS || self.depth > DEEPEST {
                fail!("The formula is too long, or too deeply nested");
            }
            match piece {
                Piece::Parameter(name) => match name.split_once("..").map(|(a, b)| (number_of(a), number_of(b))) {
                    Some((Some(first), Some(last @ ..1000))) => {
                        out += &(first..=last).map(|at| self.note(&at.to_string(), 0.0)).collect::<Vec<_>>().join(",");
                    }
                    _ => out += &self.note(name, 0.0),
                },
                Piece::Word(word) if let Some(shape) = shape(word) => {
                    let given = self.arguments(c, &mut rest)?;
                    out += &self.shape(word, &shape, given);
                }
                Piece::Word(word) if let Some(function) = listed(c, word, rest)? => {
                    let given = self.arguments(c, &mut rest)?;
                    out += &self.function(word, &function, given)?;
                }
                Piece::Word(own) | Piece::Other(own) => out += own,
            }
            text = rest;
        }
        self.depth -= 1;
        Ok(out)
    }

    fn note(&mut self, name: &str, value: f64) -> String {
        let name = number_of(name).map_or(name.into(), |number| format!("p{number}"));
        match self.parameters.iter_mut().find(|(known, _)| *known == name) {
            Some((_, own)) if value != 0.0 => *own = value,
            Some(_) => {}
            None => self.parameters.push((name.clone(), value)),
        }
        format!("[{name}]")
    }

    /// Each is fit to stand in for a variable.
    fn arguments(&mut self, c: &mut Machine, rest: &mut &str) -> Result<Vec<String>> {
        let Some((all, after)) = arguments(rest) else { return Ok(Vec::new()) };
        *rest = after;
        let written = format!("({})", self.write(c, &all.join(","))?);
        let guarded = |own: &str| {
            if next(own).is_some_and(|(_, rest)| rest.is_empty()) { own.into() } else { format!("({own})") }
        };
        Ok(arguments(&written).map_or(Vec::new(), |(all, _)| all.into_iter().map(guarded).collect()))
    }

    fn shape(&mut self, word: &str, shape: &Model, mut variables: Vec<String>) -> String {
        let (count, wanted) = (
            shape.names.len(),
            1 + usize::from(word.starts_with("xy") || word == "bigaus") + usize::from(word.starts_with("xyz")),
        );
        let first =
            variables.last().and_then(|last| last.parse::<u16>().ok()).filter(|_| variables.len() <= wanted + 1);
        let are_parameters = variables.len() == count && variables.iter().all(|own| own.starts_with('['));
        let parameters: Vec<_> = if first.is_none() && (variables.len() == wanted + count || are_parameters) {
            variables.split_off(variables.len() - count)
        } else {
            variables.truncate(variables.len() - usize::from(first.is_some()));
            (usize::from(first.unwrap_or(0))..).take(count).map(|at| self.note(&at.to_string(), 0.0)).collect()
        };
        let variable = |at: usize| variables.get(at).map_or(["x", "y"][at], String::as_str);
        let power = |(degree, factor): (usize, &String)| match degree {
            0 => factor.clone(),
            1 => format!("{factor}*{}", variable(0)),
            2 => format!("{factor}*TMath::Sq({})", variable(0)),
            _ => format!("{factor}*pow({},{degree})", variable(0)),
        };
        let letter = |(at, own): (usize, char), text: &str| match own {
            'X' | 'Y' => variable(usize::from(own == 'Y')).into(),
            '$' => String::new(),
            '0'..='9' if text[..at].ends_with('$') => parameters[own as usize - '0' as usize].clone(),
            _ => own.to_string(),
        };
        match SHAPES.iter().find(|(name, _)| *name == word) {
            Some((_, text)) if variables.len() <= wanted => {
                format!("({})", text.char_indices().map(|own| letter(own, text)).collect::<String>())
            }
            None if word.starts_with("pol") && variables.len() <= wanted => {
                format!("({})", parameters.iter().enumerate().map(power).collect::<Vec<_>>().join("+"))
            }
            _ => format!("({word}({}))", [&variables[..], &parameters].concat().join(",")),
        }
    }

    /// As in ROOT, its numbered parameters come after those so far unless it has arguments, and named ones are shared.
    fn function(&mut self, word: &str, function: &Func, mut variables: Vec<String>) -> Result<String> {
        let Source::Formula { model, written, .. } = &*function.source else {
            fail!("{word} is not a formula, so it cannot be used in one. Use a lambda that calls its Eval")
        };
        let (count, wanted) = (function.names.len(), function.dimensions());
        if model.needs_range() || function.is_normalised {
            fail!("{word} is normalised or a convolution, so it cannot be used in a formula");
        }
        let are_parameters = variables.len() == count && variables.iter().all(|own| own.starts_with('['));
        // An argument that is an integer must not be divided as one.
        for own in variables.iter_mut().filter(|own| !own.starts_with(['[', 'x', 'y', 'z'])) {
            *own = format!("(1.*{own})");
        }
        let parameters: Vec<_> = if count > 0 && (variables.len() == wanted + count || are_parameters) {
            variables.split_off(variables.len() - count)
        } else if variables.len() <= wanted {
            let ends = self.parameters.iter().filter_map(|(name, _)| Some(number_of(name)? + 1));
            let offset = if variables.is_empty() { ends.fold(self.parameters.len(), usize::max) } else { 0 };
            let note = |(at, (name, &value)): (usize, (&String, &f64))| match number_of(name) {
                Some(_) => self.note(&(offset + at).to_string(), value),
                None => self.note(name, value),
            };
            function.names.iter().zip(&function.values).enumerate().map(note).collect()
        } else {
            fail!("{word} takes {wanted} variables, and then all its {count} parameters or none")
        };
        self.names_functions = true;
        Ok(format!("({})", with_parameters(written, &parameters, &variables)))
    }
}

/// The function of gROOT's list that a word stands for.
fn listed(c: &mut Machine, word: &str, rest: &str) -> Result<Option<Func>> {
    if matches!(word, "x" | "y" | "z")
        || shape(word).is_some()
        || word.len() > 1 && rest.starts_with('(') && Model::knows(word)
    {
        return Ok(None);
    }
    let list = collections::global_list(c, "Functions")?;
    let function = collections::find(c, list, word)?.and_then(|object| Some(c.get_at::<Func>(object).ok()?.clone()));
    // A TF1 is often named after the macro's function that it calls.
    let is_own = arguments(rest).is_some_and(|(all, _)| c.function_named(word, all.len()).is_some());
    Ok(function.filter(|_| !is_own))
}
