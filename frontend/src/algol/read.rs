//! From text to the tree.

use loopc_syntax::{
    Cursor, Diagnostic, Dialect, Source, Span, Token, TokenKind, closest, listed, shortened,
};
use rustc_hash::FxHashMap;

use super::tree::{Binder, Form, OPERATORS, Term, Tree};
use crate::error::Error;

const DIALECT: Dialect = Dialect {
    symbols: &["(", ")", "+", "-", "*", "λ", "\\", ".", ",", "⌜", "⌝", "/", "<", ">", "="],
    more_name_characters: "!?-",
    starts_comment: |_, after| after.starts_with(';'),
};

/// Each keyword, and how it is used.
const KEYWORDS: [(&str, &str); 11] = [
    ("skip", "skip"),
    ("if0", "(if0 test when-zero otherwise)"),
    ("begin", "(begin command … last)"),
    ("deref", "(deref variable)"),
    ("setref!", "(setref! variable value)"),
    ("rec", "(rec (lambda (itself …) body))"),
    ("lambda", "(lambda (name …) body)"),
    ("new", "(new (name value) body)"),
    ("while", "(while test command)"),
    ("do", "(while test do command)"),
    ("define", "(define name term)"),
];

/// With an `entry`, that definition is the program.
pub(super) fn read(source: &Source, entry: Option<&str>) -> Result<Tree, Error> {
    let cursor = Cursor::new(source, &DIALECT)?;
    let (binders, meanings, locals) = Default::default();
    let mut reader = Reader { cursor, binders, meanings, locals, defining: None };
    let mut definitions = Vec::new();
    while reader.cursor.is_at("(") && reader.cursor.peek_at(1).text == "define" {
        let (opener, keyword) = (reader.cursor.advance(), reader.cursor.advance());
        let name = reader.name("the name to define").map_err(|error| with_usage(error, keyword))?;
        reader.defining = Some(name.text);
        let value = reader.operand(keyword)?;
        reader.close(opener, keyword)?;
        reader.meanings.insert(name.text, vec![Meaning::Defined(definitions.len())]);
        definitions.push((reader.binder(name), value));
    }
    reader.defining = None;
    let Some(entry) = entry else {
        let body = reader.last_term()?;
        return Ok(Tree { source: source.clone(), binders: reader.binders, definitions, body });
    };
    let Some([Meaning::Defined(index)]) = reader.meanings.get(entry).map(Vec::as_slice) else {
        let names = definitions.iter().map(|(name, _)| source.slice(reader.binders[name.index()]));
        return Err(unknown_entry(entry, names.collect()));
    };
    let span = reader.binders[definitions[*index].0.index()];
    let body = Term { form: Form::Defined(*index), span };
    if !reader.cursor.is_at_end() {
        // The file's own term is not run, but it is checked, and may settle some types.
        let (start, unused) = (reader.cursor.peek(), reader.last_term()?);
        definitions.push((reader.binder(start), unused));
    }
    Ok(Tree { source: source.clone(), binders: reader.binders, definitions, body })
}

fn unknown_entry(entry: &str, names: Vec<&str>) -> Error {
    let known = if names.is_empty() { "nothing".to_owned() } else { listed(names, "and") };
    let entry = shortened(entry, 40);
    Error::usage(format!("--entry names `{entry}`, but the file defines {known}"))
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    binders: Vec<Span>,
    /// For each spelling, what it has been bound to, innermost last.
    meanings: FxHashMap<&'a str, Vec<Meaning>>,
    /// How many parameters and variables are in scope.
    locals: usize,
    defining: Option<&'a str>,
}

enum Meaning {
    /// With the number of locals that were in scope before it.
    Local(Binder, usize),
    Defined(usize),
}

impl<'a> Reader<'a> {
    fn last_term(&mut self) -> Result<Term, Diagnostic> {
        if self.cursor.is_at_end() {
            let hint = "end the file with the term to run, or run a definition with --entry NAME";
            return Err(self.cursor.expected("the program's term").with_hint(hint));
        }
        let term = self.term()?;
        let hint = match self.cursor.peek().text {
            "" => return Ok(term),
            ")" => "this `)` closes nothing; remove it",
            _ => "a file is definitions and then one term; join commands with `(begin …)`",
        };
        let error = self.cursor.expected("the end of the file").with_hint(hint);
        Err(error.with_label(self.cursor.previous().span, "the program's term ends here"))
    }

    fn term(&mut self) -> Result<Term, Diagnostic> {
        let token = self.cursor.peek();
        let form = match token.text {
            "(" | "λ" | "\\" => self.nested(token)?,
            "new" if self.cursor.peek_at(1).text == "(" => self.nested(token)?,
            _ => self.atom(token)?,
        };
        Ok(Term { form, span: self.cursor.span_from(token.span) })
    }

    fn nested(&mut self, token: Token<'a>) -> Result<Form, Diagnostic> {
        self.cursor.enter()?;
        self.cursor.advance();
        let form = match token.text {
            "(" => self.bracketed(token)?,
            "new" => self.block(token, true)?,
            _ => {
                let names = self.parameters()?;
                self.cursor.expect(".", "after the parameter")?;
                let (binders, body) = self.in_scope_of(&names, Self::term)?;
                Form::Lambda(binders, Box::new(body))
            }
        };
        self.cursor.leave();
        Ok(form)
    }

    fn atom(&mut self, token: Token<'a>) -> Result<Form, Diagnostic> {
        if self.cursor.eat("⌜") {
            let number = self.numeral().ok_or_else(|| self.cursor.expected("a numeral"))?;
            self.cursor.close("⌝", token)?;
            return Ok(number);
        }
        if let Some(number) = self.numeral() {
            return Ok(number);
        }
        if let Some((_, operator)) = OPERATORS.iter().find(|(text, _)| self.cursor.eat(text)) {
            return Ok(Form::Operator(*operator));
        }
        if self.cursor.eat("skip") {
            return Ok(Form::Skip);
        }
        let error = || self.cursor.expected("a term");
        match token.text {
            "/" | "<" | ">" | "=" => Err(error().with_hint(
                "the operators are `+`, `-` and `*`; `(if0 (- a b) …)` tests whether a equals b",
            )),
            _ if token.kind != TokenKind::Word => Err(error()),
            text if is_keyword(text) => Err(with_usage(error(), token)),
            _ => self.variable(),
        }
    }

    /// A minus belongs to the digits that it touches.
    fn numeral(&mut self) -> Option<Form> {
        let (sign, digits) = (self.cursor.peek(), self.cursor.peek_at(1));
        let touches = sign.span.range().end == digits.span.range().start;
        let is_negative = touches && digits.kind == TokenKind::Number && self.cursor.eat("-");
        self.cursor.number().map(|number| Form::Number(if is_negative { -number } else { number }))
    }

    fn variable(&mut self) -> Result<Form, Diagnostic> {
        let name = self.cursor.advance();
        match self.meanings.get(name.text).and_then(|meanings| meanings.last()) {
            Some(Meaning::Local(binder, before)) => {
                Ok(Form::Local(*binder, self.locals - 1 - before))
            }
            Some(Meaning::Defined(index)) => Ok(Form::Defined(*index)),
            None if name.text == "Ω" => Ok(Form::Omega(self.binder(name))),
            None => Err(self.unknown(name)),
        }
    }

    fn unknown(&self, name: Token<'a>) -> Diagnostic {
        let shown = shortened(name.text, 40);
        let in_scope = self.meanings.iter().filter(|(_, meanings)| !meanings.is_empty());
        let known = in_scope.map(|(name, _)| *name).chain(KEYWORDS.map(|(keyword, _)| keyword));
        let hint = match (name.text, closest(name.text, known)) {
            _ if self.defining == Some(name.text) => {
                format!("a definition cannot see itself; write `(rec (lambda ({shown} …) …))`")
            }
            ("set!", _) => "assignment is `(setref! variable value)`".to_owned(),
            ("let", _) => "name a term with `((lambda (name) body) term)`".to_owned(),
            (_, Some(similar)) => format!("did you mean `{similar}`?"),
            _ => format!("declare it with `(new ({shown} 0) …)`, `lambda` or `define`"),
        };
        Diagnostic::error(format!("unknown name `{shown}`"), name.span, "not in scope here")
            .with_hint(hint)
    }

    fn bracketed(&mut self, opener: Token<'a>) -> Result<Form, Diagnostic> {
        let keyword = self.cursor.peek();
        let is_dotted = keyword.text == "new" && self.cursor.peek_at(3).text == ",";
        if is_dotted || matches!(keyword.text, "skip" | "do") || !is_keyword(keyword.text) {
            let (function, arguments) = (self.term()?, self.terms(opener)?);
            self.cursor.advance();
            let is_grouping = arguments.is_empty();
            return Ok(if is_grouping {
                function.form
            } else {
                Form::Apply(Box::new(function), arguments)
            });
        }
        self.cursor.advance();
        let form = match keyword.text {
            "if0" => Form::IfZero(Box::new(self.operands(keyword)?)),
            "setref!" => Form::SetRef(Box::new(self.operands(keyword)?)),
            "deref" => Form::Deref(Box::new(self.operand(keyword)?)),
            "rec" => Form::Rec(Box::new(self.operand(keyword)?)),
            "new" => self.block(keyword, false)?,
            "begin" => {
                let mut terms = vec![self.operand(keyword)?];
                terms.extend(self.terms(opener)?);
                Form::Begin(terms)
            }
            "while" => {
                let test = self.operand(keyword)?;
                self.cursor.eat("do");
                Form::While(Box::new([test, self.operand(keyword)?]))
            }
            "lambda" => {
                let names = self.parameter_list().map_err(|error| with_usage(error, keyword))?;
                let (binders, body) = self.in_scope_of(&names, |this| this.operand(keyword))?;
                Form::Lambda(binders, Box::new(body))
            }
            _ => {
                let title = "a definition must stand at the top of the file, before the term";
                return Err(Diagnostic::error(title, keyword.span, "")
                    .with_hint("move it up, or name the term with `((lambda (name) body) term)`"));
            }
        };
        self.close(opener, keyword)?;
        Ok(form)
    }

    /// What follows `new`: `(x, M).N` if it is dotted, else `(x M) N`.
    fn block(&mut self, keyword: Token<'a>, is_dotted: bool) -> Result<Form, Diagnostic> {
        let (opener, usage) = (self.cursor.peek(), |error| with_usage(error, keyword));
        self.cursor.expect("(", "before the variable").map_err(usage)?;
        let name = self.name("the variable's name").map_err(usage)?;
        if is_dotted {
            self.cursor.expect(",", "after the variable's name").map_err(usage)?;
        }
        let first = self.operand(keyword)?;
        self.close(opener, keyword)?;
        if is_dotted {
            self.cursor.expect(".", "before the block")?;
        }
        let (binders, body) = self.in_scope_of(&[name], |this| this.operand(keyword))?;
        Ok(Form::New(binders[0], Box::new([first, body])))
    }

    fn parameter_list(&mut self) -> Result<Vec<Token<'a>>, Diagnostic> {
        self.cursor.expect("(", "before the parameters")?;
        let names = self.parameters()?;
        self.cursor.expect(")", "after the parameters")?;
        Ok(names)
    }

    fn parameters(&mut self) -> Result<Vec<Token<'a>>, Diagnostic> {
        let mut names = Vec::new();
        while names.is_empty() || self.cursor.peek().kind == TokenKind::Word {
            names.push(self.name("a parameter's name")?);
        }
        Ok(names)
    }

    /// The terms before the bracket that closes `opener`, which is then next.
    fn terms(&mut self, opener: Token<'a>) -> Result<Vec<Term>, Diagnostic> {
        let mut terms = Vec::new();
        while !self.cursor.is_at(")") {
            if self.cursor.is_at_end() {
                self.cursor.close(")", opener)?;
            }
            terms.push(self.term()?);
        }
        Ok(terms)
    }

    fn operand(&mut self, keyword: Token<'a>) -> Result<Term, Diagnostic> {
        if self.cursor.is_at(")") || self.cursor.is_at_end() {
            let error = self.cursor.expected(&format!("another part of `{}`", keyword.text));
            return Err(with_usage(error, keyword));
        }
        self.term()
    }

    fn operands<const N: usize>(&mut self, keyword: Token<'a>) -> Result<[Term; N], Diagnostic> {
        let terms = (0..N).map(|_| self.operand(keyword)).collect::<Result<Vec<_>, _>>()?;
        Ok(terms.try_into().unwrap_or_else(|_| unreachable!("{N} terms were read")))
    }

    fn close(&mut self, opener: Token<'a>, keyword: Token<'a>) -> Result<Span, Diagnostic> {
        let is_surplus = !self.cursor.is_at_end();
        let closed = self.cursor.close(")", opener);
        closed.map_err(|error| if is_surplus { with_usage(error, keyword) } else { error })
    }

    fn name(&mut self, role: &str) -> Result<Token<'a>, Diagnostic> {
        self.cursor.name(role, &KEYWORDS.map(|(keyword, _)| keyword))
    }

    fn binder(&mut self, name: Token<'a>) -> Binder {
        self.binders.push(name.span);
        Binder(self.binders.len() as u32 - 1)
    }

    fn in_scope_of(
        &mut self,
        names: &[Token<'a>],
        body: impl FnOnce(&mut Self) -> Result<Term, Diagnostic>,
    ) -> Result<(Vec<Binder>, Term), Diagnostic> {
        let binders: Vec<Binder> = names.iter().map(|&name| self.binder(name)).collect();
        for (name, &binder) in names.iter().zip(&binders) {
            self.meanings.entry(name.text).or_default().push(Meaning::Local(binder, self.locals));
            self.locals += 1;
        }
        let body = body(self)?;
        self.locals -= names.len();
        for name in names {
            self.meanings.entry(name.text).or_default().pop();
        }
        Ok((binders, body))
    }
}

fn is_keyword(text: &str) -> bool {
    KEYWORDS.iter().any(|(keyword, _)| *keyword == text)
}

fn with_usage(error: Diagnostic, keyword: Token<'_>) -> Diagnostic {
    match KEYWORDS.iter().find(|(known, _)| *known == keyword.text) {
        Some((_, usage)) => error.with_hint(format!("the form is `{usage}`")),
        None => error,
    }
}
