//! The path and the options of `include_loopw!`.

use std::iter::Peekable;
use std::vec;

use dashu_int::IBig;
use loopc_frontend::{ForBound, Reading};
use loopc_syntax::Language;
use proc_macro::{Delimiter, Span, TokenStream, TokenTree};

use crate::literal;
use crate::tokens::flattened;

pub struct Arguments {
    pub path: String,
    pub path_span: Span,
    pub reading: Reading,
}

pub struct Mistake {
    pub message: String,
    pub span: Span,
}

impl Arguments {
    pub fn parse(tokens: TokenStream) -> Result<Arguments, Mistake> {
        let mut input = Input::new(tokens, Span::call_site());
        let path_span = input.span();
        let path = input.literal("the path of a file, in quotes", literal::string)?;
        let mut reading = Reading::default();
        if !input.is_empty() {
            input.sign(',')?;
            input.separated(|input| option(input, &mut reading))?;
        }
        Ok(Arguments { path, path_span, reading })
    }
}

fn option(input: &mut Input, reading: &mut Reading) -> Result<(), Mistake> {
    let span = input.span();
    match input.word().ok().as_deref() {
        Some("signed") => reading.is_signed = true,
        Some("strict") => reading.is_strict = true,
        Some("in") => reading.inputs = Some(input.list(Input::word)?),
        Some("out") => reading.outputs = Some(input.list(Input::word)?),
        Some("fuel") => reading.fuel = input.list(fuel)?.pop().or(reading.fuel),
        Some("lang") => reading.language = input.list(language)?.pop().or(reading.language),
        Some("for") => reading.for_bound = input.list(for_bound)?.pop().or(reading.for_bound),
        Some("set") => reading.settings.extend(input.list(setting)?),
        _ => {
            let known = "`in(…)`, `out(…)`, `set(…)`, `fuel(…)`, `lang(…)`, `for(…)`, `signed` and `strict`";
            return Err(Mistake { message: format!("the options are {known}"), span });
        }
    }
    Ok(())
}

fn fuel(input: &mut Input) -> Result<u64, Mistake> {
    let span = input.span();
    u64::try_from(input.integer()?)
        .map_err(|_| Mistake { message: format!("fuel is from 0 to {}", u64::MAX), span })
}

fn language(input: &mut Input) -> Result<Language, Mistake> {
    let span = input.span();
    input.word().ok().and_then(|name| Language::from_name(&name)).ok_or_else(|| {
        let names: Vec<_> = Language::ALL.iter().map(|language| language.name()).collect();
        Mistake { message: format!("the languages are {}", names.join(", ")), span }
    })
}

fn for_bound(input: &mut Input) -> Result<ForBound, Mistake> {
    let span = input.span();
    let bound = input.word().ok().and_then(|name| ForBound::from_name(&name));
    bound.ok_or_else(|| Mistake { message: "expected `inclusive` or `exclusive`".into(), span })
}

/// `name = N`
fn setting(input: &mut Input) -> Result<String, Mistake> {
    let name = input.word()?;
    input.sign('=')?;
    Ok(format!("{name}={}", input.integer()?))
}

/// The tokens not yet read.
struct Input {
    rest: Peekable<vec::IntoIter<TokenTree>>,
    /// What to underline if a token is missing.
    end: Span,
}

impl Input {
    fn new(tokens: TokenStream, end: Span) -> Input {
        Input { rest: flattened(tokens).into_iter().peekable(), end }
    }

    fn is_empty(&self) -> bool {
        self.rest.len() == 0
    }

    fn span(&mut self) -> Span {
        self.rest.peek().map_or(self.end, TokenTree::span)
    }

    /// Takes the next token, if `read` makes something of it.
    fn take<T>(
        &mut self,
        expected: &str,
        read: impl FnOnce(&TokenTree) -> Option<T>,
    ) -> Result<T, Mistake> {
        let span = self.span();
        let value = self.rest.peek().and_then(read);
        self.rest.next_if(|_| value.is_some());
        value.ok_or_else(|| Mistake { message: format!("expected {expected}"), span })
    }

    fn sign(&mut self, sign: char) -> Result<(), Mistake> {
        self.take(&format!("`{sign}`"), |token| {
            matches!(token, TokenTree::Punct(found) if *found == sign).then_some(())
        })
    }

    fn word(&mut self) -> Result<String, Mistake> {
        self.take("a name", |token| match token {
            TokenTree::Ident(name) => Some(name.to_string().trim_start_matches("r#").to_owned()),
            _ => None,
        })
    }

    fn literal<T>(&mut self, expected: &str, value: fn(&str) -> Option<T>) -> Result<T, Mistake> {
        self.take(expected, |token| match token {
            TokenTree::Literal(written) => value(&written.to_string()),
            _ => None,
        })
    }

    fn integer(&mut self) -> Result<IBig, Mistake> {
        let is_negative = self.sign('-').is_ok();
        let value = self.literal("an integer", literal::integer)?;
        Ok(if is_negative { -value } else { value })
    }

    /// `(item, …)`
    fn list<T>(&mut self, item: fn(&mut Input) -> Result<T, Mistake>) -> Result<Vec<T>, Mistake> {
        let mut inside = self.take("`(`", |token| match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis => {
                Some(Input::new(group.stream(), group.span_close()))
            }
            _ => None,
        })?;
        inside.separated(item)
    }

    /// Items up to the end, with commas between them and perhaps one after.
    fn separated<T>(
        &mut self,
        mut item: impl FnMut(&mut Input) -> Result<T, Mistake>,
    ) -> Result<Vec<T>, Mistake> {
        let mut items = Vec::new();
        while !self.is_empty() {
            items.push(item(self)?);
            if !self.is_empty() {
                self.sign(',')?;
            }
        }
        Ok(items)
    }
}
