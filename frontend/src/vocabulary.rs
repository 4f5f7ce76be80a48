//! What operators and documentation comments stand for, in every language.

use loopc_syntax::{Operator, Source, Span};
use loopc_systemt::Binary;

pub(crate) fn binary(operator: Operator) -> Binary {
    match operator {
        Operator::Or => Binary::Or,
        Operator::And => Binary::And,
        Operator::Equal => Binary::Equal,
        Operator::NotEqual => Binary::NotEqual,
        Operator::Less => Binary::Less,
        Operator::LessOrEqual => Binary::LessOrEqual,
        Operator::Greater => Binary::Greater,
        Operator::GreaterOrEqual => Binary::GreaterOrEqual,
        Operator::Add => Binary::Add,
        Operator::Subtract => Binary::Subtract,
        Operator::Multiply => Binary::Multiply,
        Operator::Divide => Binary::Divide,
        Operator::Remainder => Binary::Remainder,
        Operator::Power => Binary::Power,
    }
}

/// The text of the `///` comments among these. A row of more slashes is only a rule.
pub(crate) fn documentation(source: &Source, comments: &[Span]) -> String {
    let lines = comments.iter().filter_map(|&comment| source.slice(comment).strip_prefix("///"));
    let lines = lines.filter(|line| !line.starts_with('/'));
    lines.map(|line| line.strip_prefix(' ').unwrap_or(line)).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use loopc_syntax::Operator;
    use loopc_syntax::lambda::t_text;
    use loopc_systemt::vocabulary::{KEYWORDS, OPERATORS, PRIMITIVES};

    /// The printer and the grammar are in crates that do not know each other.
    #[test]
    fn system_t_is_read_as_it_is_printed() {
        assert_eq!(KEYWORDS, t_text::KEYWORDS);
        assert!(
            PRIMITIVES
                .iter()
                .map(|(name, _)| name)
                .eq(t_text::PRIMITIVES.iter().chain([&t_text::PRINT]))
        );
        let read = |symbol| Operator::of(symbol).unwrap();
        for &(symbol, operator, precedence) in OPERATORS {
            assert_eq!(super::binary(read(symbol)), operator);
            for &(other, _, its_precedence) in OPERATORS {
                let order = read(symbol).level().cmp(&read(other).level());
                assert_eq!(order, precedence.cmp(&its_precedence), "{symbol} and {other}");
            }
        }
    }
}
