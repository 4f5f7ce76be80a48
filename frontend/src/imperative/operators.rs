//! Expressions and conditions by precedence, for both readers. From the loosest: `or`, `and`,
//! `not`, comparisons, sums, products.

use loopc_syntax::{Cursor, Diagnostic};
use loopc_systemt::Binary;

use super::surface::{Expression, Form};

pub(super) type Parsed<T> = Result<T, Diagnostic>;

/// A reader says how it spells operators and what its operands are, and gets the rest.
pub(super) trait Operators<'a>: Sized {
    fn cursor(&mut self) -> &mut Cursor<'a>;

    /// The operator that the next token spells.
    fn peek_operator(&self) -> Option<Binary>;

    /// Takes the next token if it spells `not`.
    fn eat_negation(&mut self) -> bool;

    /// Anything that binds tighter than a product, brackets aside.
    fn operand(&mut self) -> Parsed<Expression>;

    /// Reads one level deeper.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.cursor().enter()?;
        let result = read(self);
        self.cursor().leave();
        result
    }

    fn condition(&mut self) -> Parsed<Expression> {
        chain(self, &[Binary::Or], |this| chain(this, &[Binary::And], negation))
    }

    /// A number or a procedure: anything but a test.
    fn expression(&mut self) -> Parsed<Expression> {
        let expression = self.condition()?;
        refuse_test(&expression)?;
        Ok(expression)
    }
}

fn negation<'a>(reader: &mut impl Operators<'a>) -> Parsed<Expression> {
    let start = reader.cursor().peek().span;
    if !reader.eat_negation() {
        return comparison(reader);
    }
    let operand = reader.nested(negation)?;
    Ok(Expression { span: start.to(operand.span), form: Form::Not(Box::new(operand)) })
}

fn comparison<'a>(reader: &mut impl Operators<'a>) -> Parsed<Expression> {
    use Binary::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    let expression =
        chain(reader, &[Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual], sum)?;
    match &expression.form {
        Form::Chain(_, rest) if rest.len() > 1 && (Equal..=GreaterOrEqual).contains(&rest[0].0) => {
            Err(Diagnostic::error(
                "comparisons do not chain",
                expression.span,
                "more than two sides",
            )
            .with_hint("join two comparisons, as in `a < b and b < c`"))
        }
        _ => Ok(expression),
    }
}

fn sum<'a>(reader: &mut impl Operators<'a>) -> Parsed<Expression> {
    chain(reader, &[Binary::Add, Binary::Subtract], |reader| {
        chain(reader, &[Binary::Multiply, Binary::Divide, Binary::Remainder], factor)
    })
}

pub(super) fn factor<'a>(reader: &mut impl Operators<'a>) -> Parsed<Expression> {
    if !reader.cursor().is_at("(") {
        return reader.operand();
    }
    reader.nested(|reader| {
        let opener = reader.cursor().advance();
        let inner = reader.condition()?;
        let closer = reader.cursor().close(")", opener)?;
        Ok(Expression { span: opener.span.to(closer), ..inner })
    })
}

fn chain<'a, Reader: Operators<'a>>(
    reader: &mut Reader,
    operators: &[Binary],
    operand: fn(&mut Reader) -> Parsed<Expression>,
) -> Parsed<Expression> {
    let first = operand(reader)?;
    let mut rest = Vec::new();
    while let Some(operator) = reader.peek_operator().filter(|found| operators.contains(found)) {
        reader.cursor().advance();
        let next = operand(reader)?;
        if !matches!(operator, Binary::And | Binary::Or) {
            refuse_test(&first)?;
            refuse_test(&next)?;
        }
        rest.push((operator, next));
    }
    let Some((_, last)) = rest.last() else { return Ok(first) };
    Ok(Expression { span: first.span.to(last.span), form: Form::Chain(Box::new(first), rest) })
}

pub(super) fn refuse_test(expression: &Expression) -> Parsed<()> {
    if !expression.is_test() {
        return Ok(());
    }
    Err(Diagnostic::error("a condition is not a number", expression.span, "this is true or false")
        .with_hint("test it with `if`, and assign 1 in one branch and 0 in the other"))
}

/// The spellings that all the imperative languages have.
pub(super) fn common_operator(text: &str) -> Option<Binary> {
    Some(match text {
        "+" => Binary::Add,
        "-" => Binary::Subtract,
        "*" => Binary::Multiply,
        "/" => Binary::Divide,
        "%" => Binary::Remainder,
        "=" | "==" => Binary::Equal,
        "!=" => Binary::NotEqual,
        "<" => Binary::Less,
        "<=" => Binary::LessOrEqual,
        ">" => Binary::Greater,
        ">=" => Binary::GreaterOrEqual,
        "and" => Binary::And,
        "or" => Binary::Or,
        _ => return None,
    })
}
