//! The grammar. After an error it goes on at the next instruction, or else at the next machine.

use crate::diagnostic::{Diagnostic, counted};
use crate::kind::Kind;
use crate::lexer::{Dialect, Token};
use crate::parser::{Parsed, Parser, Reader};
use crate::subscript::subscript;

pub(crate) const DIALECT: Dialect = Dialect {
    symbols: &[
        "<-", "←", "<", ">", "⟨", "⟩", "[", "]", "(", ")", ",", ";", "=", "@", "#", "∅", ":=", "·",
        "⋅",
    ],
    more_name_characters: "₀₁₂₃₄₅₆₇₈₉",
    starts_comment: |_, _| false,
    has_bracket_comments: true,
};

pub const KEYWORDS: &[&str] = &["machine", "_"];

const INSTRUCTIONS: &str = "the instructions are `Load i`, `k <- App(i, j)`, \
                            `l <- Test(i, j, k)`, `j <- Pred(i)`, `j <- Succ(i)` and `Call i`";

pub(crate) fn file(parser: &mut Parser<'_>) {
    loop {
        let start = parser.mark();
        if let Err(error) = definition(parser) {
            parser.fail(start, error);
            parser.skip_until(|parser| parser.mark() != start && is_at_definition(parser));
            parser.wrap(start, Kind::Error);
        }
        if parser.is_at_end() {
            return;
        }
    }
}

fn is_at_definition(parser: &Parser<'_>) -> bool {
    let next = parser.peek();
    parser.is_at("machine") && (next.starts_line || parser.peek_at(2).text == "=")
        || next.starts_line && is_at_equation(parser) && subscript("R", next.text).is_none()
}

/// `name :=` or `name =`.
fn is_at_equation(parser: &Parser<'_>) -> bool {
    parser.peek().kind == Kind::Name && matches!(parser.peek_at(1).text, "=" | ":=")
}

fn definition(parser: &mut Parser<'_>) -> Parsed {
    let (start, expected) = (parser.mark(), |parser: &Parser<'_>| {
        let error = parser.expected("`machine` to start a definition");
        error.with_hint("write `machine name = <[registers], program, [tape]>`")
    });
    if !parser.eat("machine") && !is_at_equation(parser) {
        let is_term = parser.is_at_any(&["<", "⟨", "(", "#"])
            || matches!(parser.peek_at(1).text, "@" | "·" | "⋅" | "");
        return if is_term { final_machine(parser) } else { Err(expected(parser)) };
    }
    parser.declared_name("the machine's name", KEYWORDS)?;
    if !parser.eat(":=") {
        parser.expect("=", "after the machine's name")?;
    }
    address(parser)?;
    parser.wrap(start, Kind::Definition);
    // What is left on its line was meant as part of this machine.
    let has_ended = parser.eat(";") || parser.peek().starts_line || parser.is_at("machine");
    if has_ended { Ok(()) } else { Err(expected(parser)) }
}

/// The last machine of a file needs no name.
fn final_machine(parser: &mut Parser<'_>) -> Parsed {
    parser.node(Kind::Definition, address)?;
    parser.eat(";");
    if parser.is_at_end() {
        return Ok(());
    }
    Err(parser.expected("the end of the file").with_hint("only the last machine may lack a name"))
}

/// `M @ [a]` is also written `M @ #a` and `M · a`.
fn address(parser: &mut Parser<'_>) -> Parsed {
    parser.eat("#");
    let start = parser.mark();
    operand(parser)?;
    let first = parser.mark();
    while parser.is_at_any(&["@", "·", "⋅"]) {
        if parser.advance().text == "@" && !parser.is_at("#") {
            list(parser, ["[", "]"], "before the tape", address)?;
        } else {
            parser.eat("#");
            parser.node(Kind::List, operand)?;
        }
    }
    if parser.mark() != first {
        parser.wrap(start, Kind::Application);
    }
    Ok(())
}

fn operand(parser: &mut Parser<'_>) -> Parsed {
    let (start, first) = (parser.mark(), parser.peek());
    if parser.eat_any(&["<", "⟨"]) {
        literal(parser, first)?;
        parser.wrap(start, Kind::Machine);
    } else if parser.eat("(") {
        parser.nested(address)?;
        parser.close(")", first)?;
        parser.wrap(start, Kind::Brackets);
    } else if !parser.eat_number() {
        parser.name("a machine", KEYWORDS).map_err(|error| {
            error.with_hint("a machine is a numeral, a name or `<[registers], program, [tape]>`")
        })?;
    }
    Ok(())
}

/// What follows `<`. An empty program may leave out the comma after it.
fn literal(parser: &mut Parser<'_>, opener: Token<'_>) -> Parsed {
    if parser.is_at("(") || subscript("R", parser.peek().text).is_some() {
        parser.node(Kind::List, named_registers)?;
    } else {
        list(parser, ["[", "]"], "before the registers", content)?;
    }
    parser.expect(",", "after the registers")?;
    let (program, mut is_empty) = (parser.mark(), true);
    while !parser.eat("ε") && !parser.is_at_any(&[",", "["]) {
        is_empty &= parser.is_at("Load") && parser.peek_at(2).text == ")";
        instruction(parser);
        if !parser.eat(";") {
            break;
        }
    }
    parser.wrap(program, Kind::Sequence);
    if !parser.eat(",") && !is_empty {
        return Err(after_instruction(parser));
    }
    list(parser, ["[", "]"], "before the tape", address)?;
    if parser.eat("⟩") { Ok(()) } else { parser.close(">", opener) }
}

fn content(parser: &mut Parser<'_>) -> Parsed {
    if !parser.is_at_any(&["_", "∅"]) {
        return address(parser);
    }
    parser.leaf(Kind::EmptyRegister);
    Ok(())
}

/// The paper's `R0 = a, R1, R2 = ∅`, perhaps in round brackets.
fn named_registers(parser: &mut Parser<'_>) -> Parsed {
    let (opener, has_brackets) = (parser.peek(), parser.eat("("));
    for position in 0.. {
        if subscript("R", parser.peek().text) != Some(position) {
            let error = parser.expected(&format!("`R{position}`"));
            return Err(error.with_hint("list every register, in order from `R0`"));
        }
        if parser.peek_at(1).text == "=" {
            parser.advance();
            parser.advance();
            parser.nested(content)?;
        } else {
            parser.leaf(Kind::EmptyRegister);
        }
        if subscript("R", parser.peek_at(1).text).is_none() || !parser.eat(",") {
            break;
        }
    }
    if has_brackets { parser.close(")", opener) } else { Ok(()) }
}

fn after_instruction(parser: &Parser<'_>) -> Diagnostic {
    parser.expected("`;` and an instruction, or `,` and the tape")
}

fn instruction(parser: &mut Parser<'_>) {
    let start = parser.mark();
    let read = if parser.eat("Load") {
        let is_list = parser.is_at("(");
        if is_list { list(parser, ["(", ")"], "", register).map(drop) } else { register(parser) }
            .map(|()| Kind::Load)
    } else if parser.eat("Call") {
        register(parser).map(|()| Kind::Call)
    } else {
        operation(parser).map(|()| Kind::Operation)
    };
    let error = match read {
        Ok(kind) if parser.is_at_any(&[";", ",", "["]) => return parser.wrap(start, kind),
        Ok(_) => after_instruction(parser),
        Err(error) => error,
    };
    parser.fail(start, error);
    parser.skip_until(|parser| {
        is_at_definition(parser)
            || parser.is_at_any(&[";", "["])
            || parser.is_at(",") && parser.peek_at(1).text == "["
    });
    parser.wrap(start, Kind::Error);
}

fn operation(parser: &mut Parser<'_>) -> Parsed {
    let refuse = |parser: &Parser<'_>, what| Err(parser.expected(what).with_hint(INSTRUCTIONS));
    if !parser.eat_number() {
        return refuse(parser, "an instruction");
    }
    if !parser.eat_any(&["<-", "←"]) {
        return refuse(parser, "`<-` after the register");
    }
    let (start, name) = (parser.mark(), parser.peek().text);
    let operands = match name {
        "App" => 2,
        "Test" => 3,
        "Pred" | "Succ" => 1,
        _ => return refuse(parser, "`App`, `Test`, `Pred` or `Succ`"),
    };
    parser.advance();
    let given = list(parser, ["(", ")"], "before the operands", register)?;
    if given == operands {
        return Ok(());
    }
    let title = format!("`{name}` cannot take {}", counted(given, "register"));
    Err(Diagnostic::error(title, parser.span_from(start), "").with_hint(INSTRUCTIONS))
}

fn register(parser: &mut Parser<'_>) -> Parsed {
    if parser.eat_number() { Ok(()) } else { Err(parser.expected("a register's number")) }
}

/// Gives the number of items.
fn list(
    parser: &mut Parser<'_>,
    [opening, closing]: [&str; 2],
    context: &str,
    item: fn(&mut Parser<'_>) -> Parsed,
) -> Parsed<usize> {
    let (start, opener, mut count) = (parser.mark(), parser.peek(), 0);
    parser.expect(opening, context)?;
    while !parser.is_at(closing) && (count == 0 || parser.eat(",")) {
        parser.nested(item)?;
        count += 1;
    }
    parser.close(closing, opener)?;
    parser.wrap(start, Kind::List);
    Ok(count)
}
