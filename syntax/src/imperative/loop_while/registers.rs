//! Which variables take the inputs that are given by position.

use super::spellings::register_digits;

/// How a file spells the variables that take inputs by position.
#[derive(Clone, Copy)]
pub enum Registers {
    /// `x1`
    Plain,
    /// `x_1`, in a file that has no plain one.
    Underscored,
}

impl Registers {
    pub fn of<'a>(names: impl Iterator<Item = &'a String> + Clone) -> Registers {
        let is_used = |style: Registers| names.clone().any(|name| style.digits(name).is_some());
        if is_used(Registers::Underscored) && !is_used(Registers::Plain) {
            Registers::Underscored
        } else {
            Registers::Plain
        }
    }

    pub fn digits(self, name: &str) -> Option<&str> {
        match self {
            Registers::Plain => register_digits(name),
            Registers::Underscored => name.strip_prefix("x_").filter(|rest| is_numeral(rest)),
        }
    }

    pub fn result(self) -> &'static str {
        match self {
            Registers::Plain => "x0",
            Registers::Underscored => "x_0",
        }
    }

    /// `x1` takes the first input, whose position is 0.
    pub fn position(self, name: &str) -> Option<usize> {
        let digits = self.digits(name).filter(|digits| !digits.starts_with('0'))?;
        digits.parse::<u16>().ok().map(|number| usize::from(number) - 1)
    }
}

fn is_numeral(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
