//! What each command of TeX makes of its arguments.

use super::constructs::{self, Atom};
use super::{Class, Style, argument, atom, delimiter, face, formula, skip_spaces, symbols};
use crate::Font;
use crate::text::Input;
use crate::text::block::{Accent, Block};

const ACCENTS: [(&str, Accent); 12] = [
    ("bar overline =", Accent::Bar),
    ("vec overrightarrow", Accent::Arrow),
    ("dot .", Accent::Dots(1)),
    ("ddot \"", Accent::Dots(2)),
    ("dddot", Accent::Dots(3)),
    ("ddddot", Accent::Dots(4)),
    ("hat widehat ^ t", Accent::Hat),
    ("check v", Accent::Check),
    ("breve u", Accent::Breve),
    ("acute '", Accent::Acute),
    ("grave `", Accent::Grave),
    ("tilde widetilde ~", Accent::Tilde),
];

pub(super) fn named(input: &mut Input, name: &str, style: Style) -> Option<Atom> {
    let (pen, ordinary) = (style.pen(), |block| Some(Atom::new(block, Class::Ordinary)));
    let space = |eighteenths: f64| Some(Atom::new(Block::blank(eighteenths * pen.em() / 18.0, 0.0, 0.0), Class::Space));
    if let Some((_, accent)) = ACCENTS.iter().find(|(names, _)| names.split(' ').any(|known| known == name)) {
        let marked = if input.rest.is_empty() {
            Block::blank(0.5 * pen.em(), 0.45 * pen.em(), 0.0)
        } else {
            argument(input, style)?
        };
        return ordinary(accent.over(marked, pen, 0.08 * pen.em()));
    }
    if let Some(face) = face(name) {
        return ordinary(argument(input, Style { face, ..style })?);
    }
    match name {
        "," => space(3.0),
        ":" | ">" => space(4.0),
        ";" | " " => space(5.0),
        "!" => space(-3.0),
        "/" => ordinary(style.letter('/', false)),
        "quad" => space(18.0),
        "qquad" => space(36.0),
        "frac" | "tfrac" | "dfrac" | "binom" | "splitline" => {
            let style =
                Style { display: name == "dfrac" || name == "splitline" || style.display && name != "tfrac", ..style };
            let (upper, lower) = (argument(input, style.in_fraction())?, argument(input, style.in_fraction())?);
            let kind = match name {
                "binom" => "choose",
                "splitline" => "atop",
                _ => "over",
            };
            Some(Atom::new(constructs::fraction(upper, lower, kind, style), Class::Inner))
        }
        "sqrt" => {
            let small = style.script().script();
            let index = if input.accept("[") { Some(input.nested(|input| formula(input, small, "]"))?) } else { None };
            ordinary(constructs::root(index, argument(input, style)?, style))
        }
        "left" => {
            let opening = delimiter(input)?;
            let content = input.nested(|input| formula(input, style, "right"))?;
            Some(Atom::new(constructs::delimited(opening, content, delimiter(input)?, style), Class::Inner))
        }
        "hbox" | "mbox" | "text" | "textrm" | "textbf" | "textit" => {
            let (text, rest) = input.rest.trim_start().strip_prefix('{')?.split_once('}')?;
            input.rest = rest;
            ordinary(pen.with_font(Font::SANS.styled(name == "textbf", name == "textit")).write(text))
        }
        "underline" => ordinary(constructs::underlined(argument(input, style)?, style)),
        "not" if input.rest.is_empty() => ordinary(style.letter('/', false)),
        "not" | "slashed" => {
            skip_spaces(input);
            let struck = input.nested(|input| atom(input, style))?;
            Some(Atom { block: Accent::Slash.over(struck.block, pen, 0.0), ..struck })
        }
        "prime" => ordinary(constructs::prime(style)),
        _ if symbols::is_function(name) => {
            let limits = style.display && ["lim", "liminf", "limsup", "max", "min", "sup", "inf"].contains(&name);
            Some(Atom { limits, is_character: true, ..Atom::new(pen.write(name), Class::Operator) })
        }
        _ => {
            let sizes = [("big", 1.2), ("Big", 1.8), ("bigg", 2.4), ("Bigg", 3.0)];
            if let Some((_, height)) = sizes.iter().find(|(size, _)| *size == name.trim_end_matches(['l', 'r', 'm'])) {
                return ordinary(constructs::delimiter(delimiter(input)?, height * pen.em(), style));
            }
            Some(match symbols::find(name)? {
                (symbol, Class::Operator, _) => constructs::operator(symbol, style),
                (symbol, class, slanted) => {
                    Atom { is_character: true, ..Atom::new(style.letter(symbol, slanted), class) }
                }
            })
        }
    }
}
