//! A transition in words, for a trace.

use loopc_frontend::imperative::tree::{Action, Block, Expression, Type, Variable};
use loopc_syntax::{Span, shortened};
use loopc_systemt::{Binary, Limit, vocabulary};

use super::state::{Datum, Frame, Head, Meaning, Operand, Progress, Rule, operands};
use super::stepper::Stepper;
use crate::execution::Step;
use crate::reduction::abbreviated;

const MOST_VARIABLES: usize = 32;
const MOST_ITEMS: usize = 8;
const DEEPEST_OPERAND: usize = 4;
const LONGEST_FOCUS: usize = 200;

/// Past this location a variable is told from its namesakes without looking for them.
const LAST_SEARCHED_LOCATION: usize = 256;

/// The store before the first step.
pub(crate) fn described_start(stepper: &mut Stepper<'_>) -> Result<Step, Limit> {
    stepper.next_rule()?;
    Ok(Step { store: stepper.shown_store(), ..Step::default() })
}

/// Applies the rule, and says what it did.
pub(crate) fn described_step(stepper: &mut Stepper<'_>, rule: Rule) -> Result<Step, Limit> {
    let (span, focus) = stepper.focus();
    let name = if stepper.program.is_over_a_store { stepper.numbered_rule(rule) } else { None };
    stepper.apply(rule)?;
    Ok(Step {
        rule: name.unwrap_or(rule_name(rule)).into(),
        span: Some(span),
        focus: shortened(&focus, LONGEST_FOCUS).into(),
        store: stepper.shown_store(),
        ..Step::default()
    })
}

fn rule_name(rule: Rule) -> &'static str {
    match rule {
        Rule::SeqI => "S.SEQ-I",
        Rule::Assign => "S.ASSIGN",
        Rule::Inc => "S.INC",
        Rule::Dec => "S.DEC",
        Rule::Call => "S.CALL",
        Rule::Cst => "S.CST",
        Rule::ForI => "S.FOR-I",
        Rule::ForII => "S.FOR-II",
        Rule::Operator => "S.OP",
        Rule::If => "S.IF",
        Rule::While => "S.WHILE",
        Rule::Print => "S.PRINT",
    }
}

fn listed(items: impl Iterator<Item = String>, separator: &str) -> String {
    let mut items: Vec<String> = items.take(MOST_ITEMS + 1).collect();
    if let Some(surplus) = items.get_mut(MOST_ITEMS) {
        *surplus = "…".into();
    }
    items.join(separator)
}

fn symbol(operator: Binary) -> &'static str {
    match operator {
        Binary::And => "and",
        Binary::Or => "or",
        Binary::Equal => "=",
        other => vocabulary::infix(other).expect("the language has only infix operators").0,
    }
}

fn shown(value: &Datum<'_>) -> String {
    match value {
        Datum::Number(number) => abbreviated(number),
        Datum::Procedure { serial, .. } => format!("<proc {serial}>"),
        Datum::Default(_) => "<default>".into(),
    }
}

impl<'p> Stepper<'p> {
    /// The rule's number in the 2006 paper, which has no `if` and no `while`.
    fn numbered_rule(&self, rule: Rule) -> Option<&'static str> {
        let assigned = match self.head {
            Head::Command(command) if let Action::Assign(_, value) = &command.action => Some(value),
            _ => None,
        };
        Some(match (rule, assigned) {
            (Rule::Inc, _) => "rule 1",
            (Rule::Dec, _) => "rule 2",
            (Rule::Operator, Some(Expression::Chain(first, rest)))
                if let (Expression::Variable(_), [(operator, Expression::Number(amount))]) =
                    (&**first, &rest[..])
                    && matches!(operator, Binary::Add | Binary::Subtract)
                    && amount.is_one() =>
            {
                if *operator == Binary::Add {
                    "rule 1"
                } else {
                    "rule 2"
                }
            }
            (Rule::Operator, Some(_)) => "rule 5",
            (Rule::Assign, Some(Expression::Variable(source)))
                if self.program.variables[*source].kind.is_mutable() =>
            {
                "rule 4"
            }
            (Rule::Assign, _) => "rule 3",
            (Rule::SeqI, _) => "rule 6",
            (Rule::ForI, _) => "rule 8",
            (Rule::ForII, _) => "rule 9",
            _ => return None,
        })
    }

    /// All the variables, or those around the last one written.
    fn shown_store(&self) -> Vec<(String, String)> {
        let page = self.last_written / MOST_VARIABLES * MOST_VARIABLES;
        let first = page.min(self.store.len().saturating_sub(MOST_VARIABLES));
        let slots = self.store.iter().enumerate().skip(first).take(MOST_VARIABLES);
        slots.map(|(location, slot)| (self.location_name(location), shown(&slot.value))).collect()
    }

    /// A second live variable with one spelling is `y#2`.
    fn location_name(&self, location: usize) -> String {
        let spelling = |location: usize| self.spelling(self.store[location].variable);
        let name = spelling(location);
        let namesakes = match location {
            _ if self.program.is_over_a_store && !self.is_a_callees(location) => 0,
            LAST_SEARCHED_LOCATION.. => location,
            _ => (0..location).filter(|&earlier| spelling(earlier) == name).count(),
        };
        let name = shortened(name, LONGEST_FOCUS / 4);
        if namesakes == 0 { name.into() } else { format!("{name}#{}", namesakes + 1) }
    }

    /// Over a store, where only a callee declares variables inside a block.
    fn is_a_callees(&self, location: usize) -> bool {
        let base = |frame: &Frame<'_>| match frame.progress {
            Progress::Block { base, .. } => Some(base),
            _ => None,
        };
        self.frames[1..].iter().find_map(base).is_some_and(|base| location >= base)
    }

    fn spelling(&self, variable: Variable) -> &'p str {
        &self.program.variables[variable].spelling
    }

    fn focus(&self) -> (Span, String) {
        let top = self.top();
        let operands = operands(&self.values, &self.tasks);
        let text = match (&self.head, &top.progress) {
            (Head::Command(command), _) => {
                return (command.span, self.action(&command.action, &operands));
            }
            (Head::Assignment(span, location, number), _) => {
                return (
                    *span,
                    format!("{} := {}", self.location_name(*location), abbreviated(number)),
                );
            }
            (Head::For, Progress::Rounds(rounds)) => {
                self.loop_head(rounds.index, rounds.body, abbreviated(&rounds.reached))
            }
            (Head::While, Progress::While { condition, .. }) => {
                format!("while {} {{…}}", self.expression(condition, 0))
            }
            (Head::Test, _) => format!("if {} {{…; while …}}", self.operand(&operands[0], 0)),
            _ => "{}".into(),
        };
        (top.span, text)
    }

    fn loop_head(&self, index: Variable, body: &Block, bound: String) -> String {
        // Over a store the index is hidden, and a `for` starts by assigning it to its counter.
        let counter = match body.commands.first().map(|command| &command.action) {
            _ if !self.program.is_over_a_store => index,
            Some(Action::Assign(counter, Expression::Variable(source))) if *source == index => {
                *counter
            }
            _ => return format!("loop {bound} {{…}}"),
        };
        format!("for {} := 1 to {bound} {{…}}", self.spelling(counter))
    }

    fn action(&self, action: &Action, operands: &[Operand<'_, 'p>]) -> String {
        // Fetching a variable is no step, so an operand without operators is shown as it stands.
        let operand = |position: usize, source: &Expression| match source {
            Expression::Chain(..) | Expression::Not(_) => self.operand(&operands[position], 0),
            atom => self.expression(atom, 0),
        };
        match action {
            Action::Constant(name, value) => {
                format!("cst {} = {}", self.spelling(*name), operand(0, value))
            }
            Action::Local(name, Some(value)) => {
                format!("var {} := {}", self.spelling(*name), operand(0, value))
            }
            Action::Assign(target, value) => {
                format!("{} := {}", self.variable(*target), operand(0, value))
            }
            Action::Increment(target) => format!("inc({})", self.variable(*target)),
            Action::Decrement(target) => format!("dec({})", self.variable(*target)),
            Action::Call { callee, arguments, results } => {
                let separator = if arguments.is_empty() || results.is_empty() { "" } else { "; " };
                let arguments = arguments
                    .iter()
                    .zip(1..)
                    .map(|(argument, position)| operand(position, argument));
                let results = listed(results.iter().map(|&result| self.variable(result)), ", ");
                format!("{}({}{separator}{results})", operand(0, callee), listed(arguments, ", "))
            }
            Action::Print(values) => {
                let values =
                    values.iter().zip(0..).map(|(value, position)| operand(position, value));
                format!("print {}", listed(values, ", "))
            }
            Action::For { index, bound, body } => self.loop_head(*index, body, operand(0, bound)),
            Action::If { condition, .. } => format!("if {} {{…}}", operand(0, condition)),
            _ => unreachable!("no other command is at work without a frame"),
        }
    }

    fn variable(&self, variable: Variable) -> String {
        match self.meaning(variable) {
            Meaning::Location(location) => self.location_name(*location),
            Meaning::Constant(value)
                if self.program.variables[variable].value_type == Type::Int =>
            {
                shown(value)
            }
            Meaning::Constant(_) => self.spelling(variable).into(),
        }
    }

    fn expression(&self, expression: &Expression, depth: usize) -> String {
        match expression {
            Expression::Number(number) => abbreviated(number),
            Expression::Variable(variable) => self.variable(*variable),
            Expression::Procedure(_) => "proc {…}".into(),
            _ if depth > DEEPEST_OPERAND => "…".into(),
            Expression::Not(operand) => format!("not {}", self.expression(operand, depth + 1)),
            Expression::Chain(first, rest) => {
                self.continued(self.expression(first, depth + 1), rest, depth)
            }
        }
    }

    fn continued(&self, first: String, rest: &[(Binary, Expression)], depth: usize) -> String {
        let rest = rest.iter().map(|(operator, right)| {
            format!("{} {}", symbol(*operator), self.expression(right, depth + 1))
        });
        let text = listed([first].into_iter().chain(rest), " ");
        if depth == 0 { text } else { format!("({text})") }
    }

    fn operand(&self, operand: &Operand<'_, 'p>, depth: usize) -> String {
        match operand {
            Operand::Known(value) => shown(value),
            Operand::Source(expression) => self.expression(expression, depth),
            Operand::Not(operand) => format!("not {}", self.operand(operand, depth + 1)),
            Operand::Operation(left, operator, right) => {
                format!(
                    "{} {} {}",
                    self.operand(left, depth + 1),
                    symbol(*operator),
                    self.operand(right, depth + 1)
                )
            }
            Operand::Continued(first, rest) => {
                let inner = if let Operand::Operation(..) = **first { depth } else { depth + 1 };
                self.continued(self.operand(first, inner), rest, depth)
            }
        }
    }
}
