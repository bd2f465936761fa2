//! Goes through the terms of an expression, and makes of each what its operands call for.

use rootscope_formula::{Error, Expression, Operator, Term, parse};

use super::{Binder, Item, Language, Made, Text, TextTest, Value, binder};

const MAX_ALIAS_DEPTH: usize = 32;
/// Aliases can multiply an expression. This many terms and steps are allowed in all.
const MAX_TERMS: usize = 1_000_000;

pub(crate) struct Compiler<'c, 'b> {
    pub binder: &'c mut Binder<'b>,
    pub language: &'c mut dyn Language,
}

impl Compiler<'_, '_> {
    pub fn item(&mut self, text: &str) -> Result<Item, Error> {
        // A branch can be drawn by its name even when that is no valid expression, like "dE/dx" or "p T".
        if self.binder.tables[0].tree.find(text.trim()).is_some() {
            return self.name(text.trim()).map_err(|cause| Error::new(text, cause, 0..text.len()));
        }
        let (mut stack, mut spans) = (Vec::new(), Vec::<std::ops::Range<usize>>::new());
        for (term, span) in parse(text, self.language.dialect())? {
            let kept = stack.len() - term.operands();
            let (operands, operand_spans) = (stack.split_off(kept), spans.split_off(kept));
            // An object where a number is needed is at fault itself, not the operator after it.
            let is_object = |item: &Item| matches!(item, Item::Stored(stored) if stored.is_object());
            let takes_numbers = !matches!(term, Term::Member(_) | Term::Method(..) | Term::Index);
            let culprit =
                operands.iter().position(is_object).filter(|_| takes_numbers).map(|at| operand_spans[at].clone());
            self.binder.terms += 1;
            let item = self.term(&term, operands).and_then(|item| match &item {
                Item::Value(value) if value.expression.size().max(self.binder.terms) > MAX_TERMS => {
                    Err("The expression is too large".into())
                }
                _ => Ok(item),
            });
            stack.push(item.map_err(|cause| Error::new(text, cause, culprit.unwrap_or(span.clone())))?);
            spans.push(span);
        }
        Ok(stack.swap_remove(0))
    }

    pub fn value(&mut self, text: &str) -> Result<Value, Error> {
        let item = self.item(text)?;
        self.number(item).map_err(|cause| Error::new(text, cause, 0..text.len()))
    }

    pub fn number(&mut self, item: Item) -> Made<Value> {
        match item {
            Item::Value(value) => Ok(value),
            Item::Stored(stored) => self.read(stored),
            Item::Literal(_) => Err("A string can only be compared with another, by ==, != or strstr".into()),
            Item::Vector(_) => Err("A vector is no number; call one of its methods, such as Pt()".into()),
            Item::Table(_) => Err("A friend is no number; name one of its branches".into()),
            Item::Blank => Err("An index is missing".into()),
        }
    }

    pub(super) fn numbers(&mut self, items: Vec<Item>) -> Made<Vec<Value>> {
        items.into_iter().map(|item| self.number(item)).collect()
    }

    fn term(&mut self, term: &Term, mut operands: Vec<Item>) -> Made<Item> {
        let dialect = self.language.dialect();
        let is_text =
            |item: &Item| matches!(item, Item::Literal(_)) || matches!(item, Item::Stored(stored) if stored.is_text());
        let has_literal = operands.iter().any(|item| matches!(item, Item::Literal(_)));
        let mut values = match *term {
            Term::Text(ref text) => return Ok(Item::Literal(text.clone())),
            Term::Blank => return Ok(Item::Blank),
            Term::Name(name) => return self.name(name),
            Term::Member(names) => return self.member(operands.remove(0), names),
            Term::Method(name, _) => return self.method(operands.remove(0), name, operands),
            Term::Index => return self.index(operands.remove(0), operands.remove(0)),
            Term::Call(name, _) => return self.call(name, operands),
            Term::Binary(operator @ (Operator::Equal | Operator::NotEqual))
                if has_literal || operands.iter().all(is_text) =>
            {
                let same = self.test_text(TextTest::Equals, operands)?;
                return Ok(Item::Value(if operator == Operator::Equal {
                    same
                } else {
                    Value::of_term(&Term::Not, vec![same], dialect)?
                }));
            }
            Term::Binary(_) | Term::Negate if operands.iter().any(|item| self.is_vector(item)) => {
                let operands = operands.into_iter().map(|item| self.as_vector(item)).collect::<Made<_>>()?;
                return self.vector_arithmetic(term, operands).map(Item::Vector);
            }
            _ => self.numbers(operands)?,
        };
        let truths: &[bool] = match term {
            Term::Binary(Operator::And) => &[true],
            Term::Binary(Operator::Or) => &[false],
            Term::Choose => &[true, false],
            _ => &[],
        };
        for (at, &truth) in truths.iter().enumerate() {
            values[at + 1] = self.language.guarded(values[at + 1].clone(), &values[0], truth);
        }
        Value::of_term(term, values, dialect).map(Item::Value)
    }

    fn name(&mut self, name: &str) -> Made<Item> {
        let (first, rest) = name.split_once('.').unwrap_or((name, ""));
        let known = self.binder.known;
        let is_branch = self.binder.tables[0].tree.find(name).is_some();
        let item = if let Some(item) = self.language.name(first) {
            item
        } else if let Some((_, text)) = known.aliases.iter().find(|(alias, _)| alias == first && !is_branch) {
            if self.binder.open_aliases.iter().any(|open| open == first)
                || self.binder.open_aliases.len() == MAX_ALIAS_DEPTH
            {
                return Err(format!("The alias {first} is defined by itself, or through too many others"));
            }
            self.binder.open_aliases.push(first.into());
            let item = self.item(text);
            self.binder.open_aliases.pop();
            item.map_err(|error| format!("In {first}: {}", error.cause))?
        } else if let Some((_, entries)) = known.lists.iter().find(|(list, _)| list == name) {
            Item::Value(self.language.listed(entries))
        } else if let Some(constant) = Expression::named(name).filter(|_| !is_branch) {
            Item::Value(Value::new(constant, 0))
        } else {
            return self.binder.resolve(name, &self.language.vocabulary());
        };
        if rest.is_empty() { Ok(item) } else { self.member(item, rest) }
    }

    pub(super) fn index(&mut self, array: Item, index: Item) -> Made<Item> {
        let index = if let Item::Blank = index { None } else { Some(self.number(index)?) };
        match (array, index) {
            (Item::Stored(stored), index) => stored.indexed(index, self.language.dialect()).map(Item::Stored),
            (Item::Vector(vector), Some(index)) => {
                vector.map(|part| self.language.index(part, index.clone())).map(Item::Vector)
            }
            (array, Some(index)) => {
                self.number(array).and_then(|array| self.language.index(array, index)).map(Item::Value)
            }
            (_, None) => Err("Only a branch can have empty brackets".into()),
        }
    }

    fn call(&mut self, name: &str, arguments: Vec<Item>) -> Made<Item> {
        let value = match (name, arguments.len()) {
            ("strstr", 2) => self.test_text(TextTest::Contains, arguments)?,
            _ if let Some(made) = self.vector_function(name, &arguments) => return made,
            (_, 0) if let Some(found) = self.binder.bare_getter(name)? => return Ok(Item::Stored(found)),
            _ => {
                let arguments = self.numbers(arguments)?;
                match self.language.call(name, &arguments) {
                    Some(made) => made?,
                    None if name == "Inside$" => inside(arguments)?,
                    None => Value::of_term(&Term::Call(name, arguments.len()), arguments, self.language.dialect())
                        .map_err(|cause| {
                            let known: Vec<_> =
                                rootscope_formula::function_names().chain(self.language.vocabulary()).collect();
                            if cause.ends_with("not supported") {
                                binder::with_suggestion(cause, name, &known)
                            } else {
                                cause
                            }
                        })?,
                }
            }
        };
        Ok(Item::Value(value))
    }

    pub(super) fn test_text(&mut self, test: TextTest, mut texts: Vec<Item>) -> Made<Value> {
        let mut text = || match texts.remove(0) {
            Item::Literal(text) => Ok(Text::Literal(text)),
            Item::Stored(stored) => self.text_access(stored).map(Text::Stored),
            _ => Err("A string cannot be compared with a number".to_owned()),
        };
        match [text()?, text()?] {
            [Text::Literal(a), Text::Literal(b)] => Ok(Value::integer(test.holds(a.as_bytes(), b.as_bytes()).into())),
            texts => self.language.test_text(test, texts),
        }
    }
}

/// `Inside$(x, y, x1, y1, x2, y2, …)`: whether a point is within a polygon.
fn inside(mut arguments: Vec<Value>) -> Made<Value> {
    let numbers: Option<Vec<_>> = arguments.iter().skip(2).map(|number| number.expression.as_constant()).collect();
    let numbers = numbers.filter(|numbers| numbers.len() >= 6 && numbers.len() % 2 == 0);
    let corners = numbers
        .ok_or("Inside$ takes x, y, and then the x and y of three or more corners as plain numbers")?
        .as_chunks()
        .0
        .to_vec();
    let (y, x) = (arguments.swap_remove(1), arguments.swap_remove(0));
    Ok(Value::new(Expression::inside(x.expression, y.expression, corners), x.depth.max(y.depth)))
}
