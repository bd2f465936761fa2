//! Parses TLatex into a tree.

use super::symbols;

const MAX_NESTING: usize = 40;

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Node {
    Text(String),
    /// Set after the node before it.
    Scripts {
        lower: Vec<Node>,
        upper: Vec<Node>,
    },
    Command(Command, Vec<Vec<Node>>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Command {
    Italic,
    Bold,
    Bar,
    Accent(char),
    Root,
    Fraction,
    TwoLines,
}

/// Each command with its number of arguments.
const COMMANDS: [(&str, Command, usize); 10] = [
    ("it{", Command::Italic, 1),
    ("bf{", Command::Bold, 1),
    ("bar{", Command::Bar, 1),
    ("hat{", Command::Accent('ˆ'), 1),
    ("tilde{", Command::Accent('˜'), 1),
    ("dot{", Command::Accent('˙'), 1),
    ("vec{", Command::Accent('→'), 1),
    ("sqrt{", Command::Root, 1),
    ("frac{", Command::Fraction, 2),
    ("splitline{", Command::TwoLines, 2),
];

/// Gives nothing if the braces of a command or script do not match.
pub(super) fn parse(mut text: &str) -> Option<Vec<Node>> {
    sequence(&mut text, 0)
}

/// Parses up to the brace that closes the group, or at depth 0 to the end.
fn sequence(rest: &mut &str, depth: usize) -> Option<Vec<Node>> {
    let group = |rest: &mut &str| {
        *rest = rest.strip_prefix('{').filter(|_| depth < MAX_NESTING)?;
        sequence(rest, depth + 1)
    };
    // Braces that belong to no command are ordinary characters.
    let (mut nodes, mut plain_braces) = (Vec::new(), 0);
    while let Some(mut character) = rest.chars().next() {
        *rest = &rest[character.len_utf8()..];
        match character {
            '}' if plain_braces == 0 && depth > 0 => return Some(nodes),
            '{' => plain_braces += 1,
            '}' => plain_braces -= 1,
            '_' | '^' if rest.starts_with('{') => {
                let script = group(rest)?;
                match (nodes.last_mut(), character) {
                    (Some(Node::Scripts { lower, .. }), '_') if lower.is_empty() => *lower = script,
                    (Some(Node::Scripts { upper, .. }), '^') if upper.is_empty() => *upper = script,
                    (_, '_') => nodes.push(Node::Scripts { lower: script, upper: Vec::new() }),
                    _ => nodes.push(Node::Scripts { lower: Vec::new(), upper: script }),
                }
                continue;
            }
            '#' | '\\' => {
                if let Some(&(name, command, arguments)) = COMMANDS.iter().find(|(name, ..)| rest.starts_with(name)) {
                    *rest = &rest[name.len() - 1..];
                    nodes.push(Node::Command(command, (0..arguments).map(|_| group(rest)).collect::<Option<_>>()?));
                    continue;
                }
                if let Some((symbol, len)) = symbols::at_start_of(rest) {
                    (character, *rest) = (symbol, &rest[len..]);
                }
            }
            _ => {}
        }
        match nodes.last_mut() {
            Some(Node::Text(text)) => text.push(character),
            _ => nodes.push(Node::Text(character.into())),
        }
    }
    (depth == 0).then_some(nodes)
}
