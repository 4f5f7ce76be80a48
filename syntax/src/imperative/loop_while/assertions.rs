//! Braces that are no block: Hoare's assertions, `{ n = 5 }`, and Pascal's comments.

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};

use loopc_memory::FxHashSet;

use super::definitions::{ends_in_parameters, is_in_first_line_of_definition};
use super::file::fragment;
use super::headers::header_keyword;
use super::prose::{has_effect, may_be_prose};
use super::spellings::{CLOSERS, DIALECT, is_assignment_only, is_keyword, is_one_of};
use super::survey::Survey;
use crate::diagnostic::Diagnostic;
use crate::imperative::remarks::MOST_OF_A_KIND;
use crate::kind::Kind;
use crate::lexer::{Lexer, Token, indentation};
use crate::node::Node;
use crate::operators::{Level, Operator};
use crate::source::Span;

/// With one operand, these are never skipped without a word.
const COMMAND_WORDS: &[&str] =
    &["inc", "dec", "goto", "halt", "read", "input", "write", "output", "print", "return"];

const IMPLICATIONS: &[&str] = &["=>", "==>", "->>", "->", "⇒", "⟹", "→"];

/// What a file's braces are judged by.
pub(super) struct Braces<'a> {
    text: &'a str,
    /// Whether it assigns with `:=` or the like, so that `=` is free to compare.
    has_assignment_sign: bool,
    /// Whether some body ends with a closer, and so needs no brackets.
    has_closers: bool,
    /// How each `{ x = e }` is read.
    equations: BTreeMap<Span, Reading>,
    has_aside: bool,
    /// The names of its functions.
    defined: FxHashSet<&'a str>,
    skipped_effects: BTreeSet<Span>,
}

#[derive(PartialEq)]
enum Content {
    /// `x = e`, which is a command as well as a condition.
    Equation,
    /// The same with `x` in `e`, which is seldom a condition.
    Update,
    /// A `return`, a `print`, a jump or a call, which a comment may also have.
    Effect,
    /// Any other condition, or prose.
    NoCommand,
}

#[derive(Clone, Copy, PartialEq)]
enum Reading {
    WholeBody,
    Command,
    /// An assertion at the start of a body, on the word of the layout alone.
    BeforeBody,
    Assertion,
}

impl<'a> Braces<'a> {
    /// `None` if the file has only blocks.
    pub fn of(text: &'a str, tokens: &[Token<'a>]) -> Option<Self> {
        let mut openers = tokens.iter().filter(|token| token.text == "{");
        let defined = LazyCell::new(|| Survey::of(tokens).defined);
        openers.find_map(|opener| content(&text[opener.span.range().start..], &defined))?;
        let count = |words| tokens.iter().filter(|token| is_one_of(token.text, words)).count();
        let is_sign = |token: &Token<'_>| matches!(token.text, ":=" | "::=" | "≔" | "←" | "<-");
        Some(Braces {
            text,
            has_assignment_sign: tokens.iter().any(is_sign),
            has_closers: count(CLOSERS) > count(&["begin"]),
            equations: BTreeMap::new(),
            has_aside: false,
            defined: defined.clone(),
            skipped_effects: BTreeSet::new(),
        })
    }

    /// The length of the braces at this offset, if they are to be skipped.
    pub fn aside(
        &mut self,
        lexer: &Lexer<'_>,
        before: &[Token<'_>],
        offset: usize,
    ) -> Option<usize> {
        let (content, length) = content(&self.text[offset..], &self.defined)?;
        let next = lexer.ahead(offset + length).next();
        let braces = Span::new(offset..offset + length);
        let reading = match self.reading(before, braces, &content, next) {
            Reading::WholeBody => Reading::WholeBody,
            _ if content == Content::Update || !self.has_assignment_sign => Reading::Command,
            reading => reading,
        };
        match (content, reading) {
            (Content::Equation | Content::Update, _) => _ = self.equations.insert(braces, reading),
            (Content::Effect, Reading::Assertion | Reading::BeforeBody) => {
                _ = self.skipped_effects.insert(braces)
            }
            _ => {}
        }
        if matches!(reading, Reading::WholeBody | Reading::Command) {
            return None;
        }
        self.has_aside = true;
        // One assertion may imply the next.
        let rest = self.text[offset + length..].trim_start();
        let implied = IMPLICATIONS.iter().find_map(|arrow| rest.strip_prefix(arrow));
        let implied = implied.filter(|implied| implied.trim_start().starts_with('{'));
        Some(implied.map_or(length, |implied| self.text.len() - implied.len() - offset))
    }

    /// `{ x = e }` has two readings where `=` assigns, and as a body where there are assertions.
    pub fn warnings(self, tokens: &[Token<'_>]) -> Vec<Diagnostic> {
        let is_mixed = self.has_assignment_sign && assigns_with_equals(tokens);
        let warning = |(&span, reading): (&Span, &Reading)| {
            let (label, hint) = match reading {
                Reading::WholeBody if self.has_aside => (
                    "it is run, as the whole body",
                    "assign with `:=`, or indent the body after it",
                ),
                Reading::Command if self.has_assignment_sign => {
                    ("it is run", "assign with `:=`, or turn the assertion round")
                }
                Reading::Command => (
                    "it is run",
                    "remove the braces to assign; assertions are skipped in a file that assigns with `:=`",
                ),
                Reading::BeforeBody => (
                    "it is skipped, and what follows is the body",
                    "assign with `:=`, or close the body after an assertion with `END`",
                ),
                Reading::Assertion if is_mixed => {
                    ("it is skipped", "assign with `:=` throughout the file")
                }
                _ => return None,
            };
            let title = "this could be an assertion or an assignment";
            Some(Diagnostic::warning(title, span, label).with_hint(hint))
        };
        let effects = self.skipped_effects.iter().map(|&span| {
            Diagnostic::warning("this could be a comment or a command", span, "it is skipped")
                .with_hint("remove the braces to run it, or write `//` for a comment")
        });
        self.equations.iter().filter_map(warning).chain(effects).take(MOST_OF_A_KIND).collect()
    }

    /// Where a body starts, the braces are all of it, unless the layout shows that it goes on.
    fn reading(
        &self,
        before: &[Token<'_>],
        braces: Span,
        content: &Content,
        next: Option<(usize, &str)>,
    ) -> Reading {
        let body_if = |is_body| if is_body { Reading::WholeBody } else { Reading::Assertion };
        let Some(last) = before.last() else { return body_if(next.is_none()) };
        if ends_in_parameters(before) {
            return body_if(!next.is_some_and(|(_, next)| is_one_of(next, &["begin", "{"])));
        }
        let has_word = is_one_of(last.text, &["do", "then", "else"]);
        let header = header_keyword(&before[..before.len() - usize::from(has_word)]);
        let keyword = match header {
            _ if is_one_of(last.text, &["else"]) => last,
            Some(keyword) => &before[keyword],
            None => return body_if(has_word && !is_in_first_line_of_definition(before)),
        };
        let Some((next_offset, next)) = next else { return Reading::WholeBody };
        if is_one_of(next, &["do", "then"]) {
            return Reading::Assertion;
        }
        let (start, end) = (braces.range().start, braces.range().end);
        let has_own_line = self.text[last.span.range().end..start].contains('\n');
        let is_command = *content != Content::NoCommand;
        // As in C, `if (c) { x = 1 }`.
        let is_attached = is_command && !has_word && !has_own_line;
        if !self.has_assignment_sign
            || is_attached
            || *content == Content::Update
            || is_one_of(next, CLOSERS)
            || is_one_of(next, &[";", "}", ")", "else"])
        {
            return Reading::WholeBody;
        }
        let is_on_the_line = !self.text[end..next_offset].contains('\n');
        if is_one_of(next, &["(", "begin"]) || is_on_the_line && next == "{" {
            return Reading::Assertion;
        }
        let goes_on = if is_on_the_line {
            self.has_closers || has_word && !is_command
        } else {
            let outer = indentation(self.text, keyword.span.range().start);
            let inner = indentation(self.text, next_offset);
            inner > outer || inner == outer && has_own_line && self.has_closers
        };
        if goes_on && !self.has_closers && !has_own_line {
            Reading::BeforeBody
        } else {
            body_if(!goes_on)
        }
    }
}

/// What the braces at the start of `rest` hold, and their length, unless they hold commands.
/// They may be doubled, as in `{{ n = 5 }}`.
fn content(rest: &str, defined: &FxHashSet<&str>) -> Option<(Content, usize)> {
    let closer = if rest.starts_with("{{") { "}}" } else { "}" };
    let rest = &rest[closer.len()..];
    let inside = &rest[..rest.find(['{', '}']).filter(|&end| rest[end..].starts_with(closer))?];
    // The `}` may itself be in a comment.
    let last_line = inside.rsplit('\n').next().unwrap_or_default();
    let is_cut_short = last_line.contains("//") || inside.rfind("/*") > inside.rfind("*/");
    // Commands with a mistake in them are no prose.
    let starts_as_commands = inside.split_once('=').is_some_and(|(left, _)| {
        let mut words = left.split(|next: char| !next.is_alphanumeric() && next != '_');
        let first = words.find(|word| !word.is_empty()).unwrap_or_default();
        is_keyword(first) || left.trim() == first
    });
    if is_cut_short || inside.contains(":=") || inside.contains(';') && starts_as_commands {
        return None;
    }
    let words: Vec<&str> = Lexer::new(inside, &DIALECT).ahead(0).map(|pair| pair.1).collect();
    let is_command = match words[..] {
        [first] | [first, _] | [first, _, ";"] | [first, "(", ..] => {
            is_one_of(first, COMMAND_WORDS)
        }
        _ => false,
    };
    if words.iter().any(|word| is_assignment_only(word)) {
        return None;
    }
    let tree = fragment(inside);
    let is_assignment = tree.root().parts().map(Node::kind).eq([Kind::Assignment]);
    let operators = words.iter().filter_map(|word| Operator::of(word));
    let tests = operators.filter(|operator| operator.level() <= Level::Comparison).count();
    let content = match (tree.errors(), is_assignment) {
        ([], _) if has_effect(&tree, defined) => Content::Effect,
        ([], _) if is_command => Content::Effect,
        _ if is_command => return None,
        _ if may_be_prose(&tree) => Content::NoCommand,
        ([], false) => return None,
        ([], true) if tests == 1 && words[1..].contains(&words[0]) => Content::Update,
        ([], true) if tests == 1 => Content::Equation,
        _ => Content::NoCommand,
    };
    Some((content, inside.len() + 2 * closer.len()))
}

fn assigns_with_equals(tokens: &[Token<'_>]) -> bool {
    (1..tokens.len()).any(|position| {
        let before = &tokens[..position];
        tokens[position].text == "="
            && before[position - 1].kind == Kind::Name
            && header_keyword(before).is_none()
    })
}
