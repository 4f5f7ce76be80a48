//! The top level of a file.

use loopc_syntax::{Cursor, Diagnostic, Source, closest};

use super::reader::{DIALECT, Reader};
use super::types::name;
use crate::error::Error;
use crate::imperative::operators::Parsed;
use crate::imperative::surface::{Declaration, Form};

pub(in crate::imperative) fn read(
    source: &Source,
    is_strict: bool,
) -> Result<Vec<Declaration>, Error> {
    let cursor = Cursor::new(source, &DIALECT)?;
    let mut reader = Reader { cursor, is_strict, errors: Vec::new(), has_given_up: false };
    let mut declarations: Vec<Declaration> = Vec::new();
    let mut comments_start = 0;
    while !(reader.cursor.is_at_end() || reader.has_given_up) {
        let comments = &source.text()[comments_start..reader.cursor.peek().span.range().start];
        match declaration(&mut reader, documentation(comments)) {
            Ok(declaration) => declarations.push(declaration),
            Err(error) => {
                reader.recover(error);
                reader.cursor.eat("}");
            }
        }
        comments_start = reader.cursor.previous().span.range().end;
    }
    for pair in declarations.windows(2).filter(|pair| pair[0].name.is_none()) {
        let keyword = source.first_word(pair[0].value.span);
        let error = Diagnostic::error(
            "only the last procedure can be anonymous",
            keyword,
            "this has no name",
        );
        reader.errors.push(error.with_hint("name it, or move it to the end of the file"));
    }
    if reader.errors.is_empty() { Ok(declarations) } else { Err(reader.errors.into()) }
}

fn declaration(reader: &mut Reader<'_>, documentation: String) -> Parsed<Declaration> {
    let first = reader.cursor.peek();
    let (name, value) = if reader.cursor.eat("cst") {
        reader.constant().map(|(name, value)| (Some(name), value))?
    } else if reader.cursor.eat("proc") {
        let is_named = !reader.cursor.is_at("(");
        let name =
            is_named.then(|| name(&mut reader.cursor, "the procedure's name")).transpose()?;
        (name, reader.procedure(first.span)?)
    } else {
        let hint = match closest(first.text, ["proc", "cst"]) {
            Some(keyword) => format!("did you mean `{keyword}`?"),
            None if first.text == "}" => "this `}` closes nothing; remove it".into(),
            None => {
                "commands go inside a procedure: `proc main(in n: int; out r: int) { … }`".into()
            }
        };
        return Err(reader.cursor.expected("`proc` or `cst`").with_hint(hint));
    };
    reader.terminator(matches!(value.form, Form::Procedure(_)))?;
    Ok(Declaration { name, value, documentation })
}

/// The `///` lines among the comments before a declaration.
fn documentation(comments: &str) -> String {
    let lines = comments.lines().filter_map(|line| line.trim().strip_prefix("///"));
    let lines = lines.filter(|line| !line.starts_with('/'));
    lines.map(|line| line.strip_prefix(' ').unwrap_or(line)).collect::<Vec<_>>().join("\n")
}
