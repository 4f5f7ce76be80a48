//! Expressions. Each is computed in a new temporary, which no operand can mention.

use dashu_int::IBig;
use loopc_systemt::Binary;
use loopc_systemt::flat::Expression;

use super::Expander;
use crate::Dialect;
use crate::arithmetic::{Direction, decide, divide, offset, scale, shift, shift_by_product};
use crate::code::{Atom, Command, Test, assign, repeat, when};
use crate::variables::Variable;

impl Expander<'_> {
    pub(super) fn atom(&mut self, expression: &Expression) -> Atom {
        self.atom_for(None, expression)
    }

    /// `heir` is the spelling of the variable that will take the value.
    pub(super) fn atom_for(&mut self, heir: Option<&str>, expression: &Expression) -> Atom {
        let (operator, left, right) = match expression {
            Expression::Variable(name) => {
                return self.frame.values[name].clone().number().expect("the term is well typed");
            }
            Expression::Number(number) => return Atom::Number(number.clone()),
            Expression::Select(parts) => return self.select(parts).into(),
            Expression::Binary(operator, left, right) => (*operator, &**left, &**right),
        };
        let is_heir = |side: &Expression| matches!(side, Expression::Variable(name) if Some(self.spelling(*name)) == heir);
        Atom::Variable(match operator {
            // Counting on from the heir's old value needs no copy.
            Binary::Add
                if is_heir(right) && !is_heir(left) || matches!(left, Expression::Number(_)) =>
            {
                self.sum(heir, right, Direction::Up, left)
            }
            Binary::Add => self.sum(heir, left, Direction::Up, right),
            Binary::Subtract => self.sum(heir, left, Direction::Down, right),
            Binary::Multiply => self.sum(None, &Expression::number(0), Direction::Up, expression),
            Binary::Divide
            | Binary::Remainder
            | Binary::Power
            | Binary::Minimum
            | Binary::Maximum => {
                let operands = [self.atom(left), self.atom(right)];
                self.operation(operator, operands)
            }
            _ => {
                let (test, flag) = (self.test(expression), self.variables.temporary());
                self.emit_all(decide(flag, test));
                flag
            }
        })
    }

    fn select(&mut self, [condition, branches @ ..]: &[Expression; 3]) -> Variable {
        let (test, chosen) = (self.test(condition), self.variables.temporary());
        let [then, otherwise] = branches.each_ref().map(|branch| {
            let (mut commands, value) = self.collect(|this| this.atom(branch));
            commands.push(assign(chosen, value));
            commands
        });
        self.emit(Command::If { test, then, otherwise });
        chosen
    }

    fn sum(
        &mut self,
        heir: Option<&str>,
        start: &Expression,
        direction: Direction,
        amount: &Expression,
    ) -> Variable {
        let start = self.atom_for(heir, start);
        let Expression::Binary(Binary::Multiply, left, right) = amount else {
            let amount = self.atom(amount);
            return self.shifted(start, direction, amount);
        };
        let (factors, total) = ([self.atom(left), self.atom(right)], self.variables.temporary());
        self.emit_all([assign(total, start), shift_by_product(total, direction, factors)]);
        total
    }

    fn shifted(&mut self, start: Atom, direction: Direction, amount: Atom) -> Variable {
        let total = self.variables.temporary();
        match (amount, direction) {
            (Atom::Number(number), Direction::Up) => self.emit(offset(total, start, number)),
            (Atom::Number(number), Direction::Down) => self.emit(offset(total, start, -number)),
            (amount, _) => {
                let amount = if amount == start { total.into() } else { amount };
                self.emit_all([assign(total, start), shift(total, direction, amount)]);
            }
        }
        total
    }

    fn operation(&mut self, operator: Binary, [left, right]: [Atom; 2]) -> Variable {
        if let Binary::Minimum | Binary::Maximum = operator {
            let excess = self.shifted(left.clone(), Direction::Down, right.clone()).into();
            return match operator {
                Binary::Minimum => self.shifted(left, Direction::Down, excess),
                _ => self.shifted(right, Direction::Up, excess),
            };
        }
        let [result, spare] = [(); 2].map(|()| self.variables.temporary());
        if operator == Binary::Power {
            self.emit_all([assign(result, Atom::ONE), repeat(right, scale(result, left, spare))]);
            return result;
        }
        // Dividing by more than the dividend gives what dividing by 0 is defined to give.
        let divisor = match right {
            Atom::Number(ref number) if !number.is_zero() => right,
            _ => {
                let divisor = self.shifted(left.clone(), Direction::Up, Atom::ONE);
                let written = right.variable();
                self.emit_all(written.map(|it| when(Test::nonzero(it), vec![assign(divisor, it)])));
                divisor.into()
            }
        };
        let quotient = (operator == Binary::Divide).then(|| self.variables.temporary());
        self.emit_all(divide([left, divisor], quotient, result, spare));
        quotient.unwrap_or(result)
    }

    /// A test that holds if the expression is not 0.
    pub(super) fn test(&mut self, expression: &Expression) -> Test {
        let Expression::Binary(operator, left, right) = expression else {
            return self.test_of_value(expression);
        };
        let is = |side: &Expression, number: u8| *side == Expression::number(number);
        match (operator, &**left, &**right) {
            (Binary::Equal, left, right) => self.inequality(left, right).negated(),
            (Binary::NotEqual, left, right) => self.inequality(left, right),
            (Binary::Greater, more, less) | (Binary::Less, less, more) if is(less, 0) => {
                self.test(more)
            }
            (Binary::Greater, more, less) | (Binary::Less, less, more) => {
                Test::nonzero(self.sum(None, more, Direction::Down, less))
            }
            (Binary::GreaterOrEqual, more, less) | (Binary::LessOrEqual, less, more) => {
                if is(more, 0) {
                    return self.test(less).negated();
                }
                if is(less, 1) {
                    return self.test(more);
                }
                let (more, less) = (self.atom(more), self.atom(less));
                Test::nonzero(match less {
                    Atom::Number(less) => {
                        self.shifted(more, Direction::Up, Atom::Number(IBig::ONE - less))
                    }
                    less => {
                        let above = self.shifted(more, Direction::Up, Atom::ONE);
                        self.emit(shift(above, Direction::Down, less));
                        above
                    }
                })
            }
            (Binary::And, left, right) => {
                let (first, second) = (self.nonzero_test(left), self.nonzero_test(right));
                let both = self.variables.temporary();
                self.emit_all([
                    assign(both, Atom::ZERO),
                    when(first, vec![assign(both, second.variable)]),
                ]);
                Test { variable: both, ..second }
            }
            (Binary::Or, left, right) => {
                let (first, second) = (self.nonzero_test(left), self.nonzero_test(right));
                let either = self.variables.temporary();
                self.emit_all([
                    assign(either, first.variable),
                    when(second, vec![assign(either, Atom::ONE)]),
                ]);
                Test { variable: either, ..first }
            }
            _ => self.test_of_value(expression),
        }
    }

    /// The same, in the one form that `WHILE` has.
    pub(super) fn nonzero_test(&mut self, expression: &Expression) -> Test {
        let test = self.test(expression);
        if !test.is_equal && test.numeral.is_zero() {
            return test;
        }
        let flag = self.variables.temporary();
        self.emit_all(decide(flag, test));
        Test::flag(flag)
    }

    fn test_of_value(&mut self, expression: &Expression) -> Test {
        let value = self.atom(expression);
        Test::nonzero(self.held(value))
    }

    fn held(&mut self, value: Atom) -> Variable {
        value.variable().unwrap_or_else(|| self.shifted(value, Direction::Up, Atom::ZERO))
    }

    fn inequality(&mut self, left: &Expression, right: &Expression) -> Test {
        let (left, right) =
            if let Expression::Number(_) = left { (right, left) } else { (left, right) };
        match right {
            Expression::Number(number) if number.is_zero() => self.test(left),
            Expression::Number(number) if self.request.dialect == Dialect::Goto => {
                Test { numeral: number.clone(), ..self.test_of_value(left) }
            }
            _ => {
                let (left, right) = (self.atom(left), self.atom(right));
                let distance = self.shifted(left.clone(), Direction::Down, right.clone());
                let below = self.shifted(right, Direction::Down, left);
                self.emit(shift(distance, Direction::Up, below.into()));
                Test::nonzero(distance)
            }
        }
    }
}
