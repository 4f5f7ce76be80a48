//! Blocks, commands and the procedures inside them.

use loopc_syntax::{Cursor, Diagnostic, Span, TokenKind, closest};
use loopc_systemt::Binary;

use super::reader::Reader;
use super::types::{KEYWORDS, modes, name, parameter, value_type};
use crate::imperative::operators::{Operators, Parsed, common_operator, factor};
use crate::imperative::surface::{
    Action, Annotation, Block, Command, Expression, Form, Index, Name, Procedure,
};

impl<'a> Operators<'a> for Reader<'a> {
    fn cursor(&mut self) -> &mut Cursor<'a> {
        &mut self.cursor
    }

    fn peek_operator(&self) -> Option<Binary> {
        common_operator(self.cursor.peek().text)
    }

    fn eat_negation(&mut self) -> bool {
        self.cursor.eat("not")
    }

    fn operand(&mut self) -> Parsed<Expression> {
        let token = self.cursor.peek();
        let form = if let Some(number) = self.cursor.number() {
            Form::Number(number)
        } else if self.cursor.eat("proc") {
            return self.procedure(token.span);
        } else if self.cursor.eat_any(&["true", "false"]) {
            Form::Truth(token.text == "true")
        } else if token.text == "-" {
            return Err(self
                .cursor
                .expected("an expression")
                .with_hint("`int` is the natural numbers, so none is negative"));
        } else if token.text == "!" {
            return Err(self.cursor.expected("an expression").with_hint("write `not`"));
        } else {
            Form::Name(name(&mut self.cursor, "an expression")?.text)
        };
        Ok(Expression { form, span: token.span })
    }
}

impl Reader<'_> {
    /// What follows `proc`, or the procedure's name.
    pub fn procedure(&mut self, start: Span) -> Parsed<Expression> {
        let (inputs, outputs) = modes(&mut self.cursor, parameter)?;
        let body = self.block("to start the procedure's body")?;
        let form = Form::Procedure(Box::new(Procedure { inputs, outputs, body }));
        Ok(Expression { form, span: self.cursor.span_from(start) })
    }

    /// What follows `cst`.
    pub fn constant(&mut self) -> Parsed<(Name, Expression)> {
        let name = name(&mut self.cursor, "the constant's name")?;
        let hint = format!("a constant is written `cst {} = …;`, with no type", name.text);
        self.cursor
            .expect("=", "after the constant's name")
            .map_err(|error| error.with_hint(hint))?;
        Ok((name, self.value()?))
    }

    /// A `;` may be left out next to a brace.
    pub fn terminator(&mut self, is_after_block: bool) -> Parsed<()> {
        if self.cursor.eat(";") || is_after_block || self.cursor.is_at("}") {
            return Ok(());
        }
        let (next, previous) = (self.cursor.peek(), self.cursor.previous());
        if next.starts_line {
            // Only the `;` is missing, so the next command can be read as it is.
            let error =
                Diagnostic::error("expected `;` after this command", previous.span.after(), "");
            self.errors.push(error.with_hint("add a `;`"));
            return Ok(());
        }
        let error = self.cursor.expected("`;`");
        Err(match next.text {
            "(" => error.with_hint(format!(
                "a call is a command, not a value: `{}(argument; result);`",
                previous.text
            )),
            _ => error.with_hint("end each command with `;`"),
        })
    }

    fn value(&mut self) -> Parsed<Expression> {
        let value = self.expression()?;
        if matches!(value.form, Form::Chain(..)) {
            self.shorthand("operators are", value.span, "count with `inc`, `dec` and `for`");
        }
        Ok(value)
    }

    fn block(&mut self, context: &str) -> Parsed<Block> {
        let opener = self.cursor.peek();
        if !self.cursor.is_at("{") {
            let hint = match opener.text {
                "&&" => "write `and`",
                "||" => "write `or`",
                _ => "a body is always in braces: `{ … }`",
            };
            return Err(self.cursor.expected(&format!("`{{` {context}")).with_hint(hint));
        }
        let commands = self.nested(|this| {
            this.cursor.advance();
            let mut commands = Vec::new();
            while !(this.cursor.is_at("}") || this.cursor.is_at_end() || this.has_given_up) {
                if this.cursor.eat(";") {
                    continue;
                }
                match this.command() {
                    Ok(command) => commands.push(command),
                    Err(error) => this.recover(error),
                }
            }
            Ok(commands)
        })?;
        self.cursor.close("}", opener)?;
        Ok(Block { commands, annotation: self.annotation()? })
    }

    /// `_x` or `_{x, …}`, unless the word starts a command about a variable called `_x`.
    fn annotation(&mut self) -> Parsed<Option<Annotation>> {
        let (token, after) = (self.cursor.peek(), self.cursor.peek_at(1));
        let touches_brace = self.cursor.previous().span.range().end == token.span.range().start;
        let Some(rest) = token.text.strip_prefix('_') else { return Ok(None) };
        if after.text == ":=" || after.text == "(" && !touches_brace {
            return Ok(None);
        }
        self.cursor.advance();
        let mut names = Vec::new();
        if !rest.is_empty() {
            let range = token.span.range();
            names.push(Name { text: rest.to_owned(), span: Span::new(range.start + 1..range.end) });
        } else {
            self.cursor
                .expect("{", "after `_`")
                .map_err(|error| error.with_hint("an annotation is `_x` or `_{x, y}`"))?;
            while !self.cursor.is_at("}") && (names.is_empty() || self.cursor.eat(",")) {
                names.push(name(&mut self.cursor, "a variable's name")?);
            }
            self.cursor.close("}", after)?;
        }
        Ok(Some(Annotation { names, span: self.cursor.span_from(token.span) }))
    }

    fn command(&mut self) -> Parsed<Command> {
        let start = self.cursor.peek().span;
        let action = self.action()?;
        let span = self.cursor.span_from(start);
        let is_after_block = match &action {
            Action::Constant(_, value)
            | Action::Assign(_, value)
            | Action::Local(_, _, Some(value)) => {
                matches!(value.form, Form::Procedure(_))
            }
            Action::Block(_) | Action::For { .. } | Action::If { .. } => true,
            _ => false,
        };
        self.terminator(is_after_block)?;
        Ok(Command { action, span })
    }

    fn action(&mut self) -> Parsed<Action> {
        let (first, second) = (self.cursor.peek(), self.cursor.peek_at(1));
        if second.text == ":=" {
            let target = name(&mut self.cursor, "a variable's name")?;
            self.cursor.advance();
            return Ok(Action::Assign(target, self.value()?));
        }
        let is_name = first.kind == TokenKind::Word && !KEYWORDS.contains(&first.text);
        if first.text == "(" || second.text == "(" && (is_name || first.text == "proc") {
            return self.call();
        }
        if first.text == "{" {
            return self.block("").map(Action::Block);
        }
        if !self.cursor.eat_any(&["cst", "var", "proc", "inc", "dec", "for", "loop", "if"]) {
            return Err(self.not_a_command());
        }
        match first.text {
            "cst" => self.constant().map(|(name, value)| Action::Constant(name, value)),
            "var" => self.local(),
            "proc" => {
                let name = name(&mut self.cursor, "the procedure's name")?;
                Ok(Action::Constant(name, self.procedure(first.span)?))
            }
            "inc" => self.counted(first.text).map(Action::Increment),
            "dec" => self.counted(first.text).map(Action::Decrement),
            "for" => self.for_loop(),
            "loop" => {
                self.shorthand("`loop` is", first.span, "write `for i := 1 to …`");
                let bound = self.value()?;
                Ok(Action::For {
                    index: Index::Unnamed,
                    bound,
                    body: self.block("to start the loop's body")?,
                })
            }
            _ => self.conditional(first.span),
        }
    }

    fn not_a_command(&self) -> Diagnostic {
        let (first, second) = (self.cursor.peek(), self.cursor.peek_at(1));
        let word = first.text;
        let hint = match (word, second.text) {
            ("while", _) => "LOOP^ω has only bounded loops, which is why its programs end: write `for i := 1 to n { … }`".into(),
            ("return", _) => "assign the result to an `out` parameter".into(),
            ("let" | "int" | "const", _) => "declare a variable with `var x := …;` and a constant with `cst x = …;`".into(),
            ("else", _) => "`else` goes right after the `}` of an `if`, with no `;`".into(),
            (_, "=") => format!("assign with `{word} := …`"),
            (_, "++") => format!("write `inc({word})`"),
            (_, "+=" | "-=") => format!("write `{word} := {word} {} …`", &second.text[..1]),
            _ => match closest(word, ["cst", "var", "proc", "for", "loop", "if"]) {
                Some(keyword) => format!("did you mean `{keyword}`?"),
                None => "a command is a declaration, `x := …`, `inc`, `dec`, a call, a block, a loop or an `if`".into(),
            },
        };
        self.cursor.expected("a command").with_hint(hint)
    }

    fn local(&mut self) -> Parsed<Action> {
        let name = name(&mut self.cursor, "the variable's name")?;
        let declared_type =
            self.cursor.eat(":").then(|| value_type(&mut self.cursor)).transpose()?;
        if self.cursor.is_at("=") {
            return Err(self
                .cursor
                .expected("`:=`")
                .with_hint(format!("write `var {} := …`", name.text)));
        }
        let value = self.cursor.eat(":=").then(|| self.value()).transpose()?;
        Ok(Action::Local(name, declared_type, value))
    }

    /// What follows `inc` or `dec`.
    fn counted(&mut self, keyword: &str) -> Parsed<Name> {
        let opener = self.cursor.peek();
        let hint =
            |error: Diagnostic| error.with_hint(format!("it takes one variable: `{keyword}(x);`"));
        self.cursor.expect("(", &format!("after `{keyword}`")).map_err(hint)?;
        let variable = name(&mut self.cursor, "a variable's name").map_err(hint)?;
        self.cursor.close(")", opener).map_err(hint)?;
        Ok(variable)
    }

    fn for_loop(&mut self) -> Parsed<Action> {
        let hint = |error: Diagnostic| {
            error.with_hint("a loop always counts from 1: `for i := 1 to n { … }`")
        };
        let index = name(&mut self.cursor, "the index's name").map_err(hint)?;
        for (text, context) in
            [(":=", "after the index"), ("1", "as the first index"), ("to", "before the bound")]
        {
            self.cursor.expect(text, context).map_err(hint)?;
        }
        let bound = self.value()?;
        Ok(Action::For {
            index: Index::Bound(index),
            bound,
            body: self.block("to start the loop's body")?,
        })
    }

    /// What follows `if`.
    fn conditional(&mut self, keyword: Span) -> Parsed<Action> {
        self.shorthand(
            "`if` is",
            keyword,
            "set a flag to 0 or 1 with a loop, then write `for i := 1 to flag { … }`",
        );
        let condition = self.condition()?;
        let then = self.block("after the condition")?;
        let mut otherwise = Block::default();
        if self.cursor.eat("else") {
            let start = self.cursor.peek().span;
            if self.cursor.eat("if") {
                let action = self.nested(|this| this.conditional(start))?;
                otherwise.commands.push(Command { action, span: self.cursor.span_from(start) });
            } else {
                otherwise = self.block("or `if` after `else`")?;
            }
        }
        Ok(Action::If { condition, then, otherwise })
    }

    fn call(&mut self) -> Parsed<Action> {
        if self.cursor.is_at("while") && self.is_at_bracketed_header() {
            return Err(self.not_a_command());
        }
        let callee = factor(self)?;
        let opener = self.cursor.peek();
        self.cursor.expect("(", "to call this procedure").map_err(|error| {
            error.with_hint("to declare a procedure, name it: `proc name(…) { … }`")
        })?;
        let (mut operands, mut split) = (Vec::new(), None);
        while !self.cursor.is_at(")") {
            if split.is_none() && self.cursor.eat(";") {
                split = Some(operands.len());
            } else if !operands.is_empty() && !self.cursor.eat(",") {
                break;
            }
            if !(self.cursor.previous().text == ";" && self.cursor.is_at(")")) {
                operands.push(self.value()?);
            }
        }
        self.cursor.close(")", opener)?;
        Ok(Action::Call { callee, operands, split })
    }

    /// Whether this is `word (…) {`, which is no call.
    fn is_at_bracketed_header(&self) -> bool {
        let mut ahead = (1..).map(|distance| self.cursor.peek_at(distance).text);
        ahead.find(|text| ["{", ";", ""].contains(text)) == Some("{")
    }
}
