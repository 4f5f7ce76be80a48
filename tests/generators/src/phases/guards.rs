//! Conditions that turn once as a loop goes on, and others that only seem to.

use super::Generator;

const ORDERS: &[&str] = &["<", "<=", ">", ">="];

impl Generator {
    pub(super) fn guard(&mut self) -> String {
        match self.random.u8(..16) {
            0 | 1 => format!("{} and {}", self.comparison(), self.comparison()),
            2 => format!("{} or {}", self.comparison(), self.comparison()),
            3 => format!("not ({})", self.comparison()),
            4 => format!("f = 0 and {}", self.comparison()),
            5 => format!(
                "not ({} or {}) or {}",
                self.comparison(),
                self.comparison(),
                self.comparison()
            ),
            _ => self.comparison(),
        }
    }

    pub(super) fn comparison(&mut self) -> String {
        if self.random.u8(..5) < 3 { self.turning_once() } else { self.coming_back() }
    }

    /// Among naturals each side is monotone in each of its variables.
    fn turning_once(&mut self) -> String {
        let (x, y, amount, limit) = (self.moving(), self.moving(), self.amount(), self.limit());
        // Only these stay small enough for an exponent.
        let exponent = if self.has_index { "i" } else { "e" };
        let side = match self.random.u8(..16) {
            0..4 => x.into(),
            4 => format!("{amount} * {x} + {y}"),
            5 | 6 => format!("{x} * {x}"),
            7 => format!("{x} * ({x} + 1) / 2"),
            8 => format!("{x} * {y}"),
            9 => format!("{x} / {amount}"),
            10 => format!("n / ({x} + 1)"),
            11 => format!("{} ^ {exponent}", self.pick(&["2", "3", "(k % 4)"])),
            12 => format!("{x} ^ 3"),
            13 => format!("n - {x}"),
            14 => format!("({x} - k) * {amount}"),
            _ => return format!("{x} {} {}", self.pick(ORDERS), self.shuffled()[0]),
        };
        let order = self.pick(ORDERS);
        if self.random.u8(..4) == 0 {
            format!("{limit} {order} {side}")
        } else {
            format!("{side} {order} {limit}")
        }
    }

    fn coming_back(&mut self) -> String {
        let (x, y, amount, limit) = (self.moving(), self.moving(), self.amount(), self.limit());
        let (order, equality) = (self.pick(ORDERS), self.pick(&["=", "!="]));
        match self.random.u8(..16) {
            0 => format!("{x} * {x} + {limit} * 8 {order} n * {x}"),
            1 => format!("{x} * (n - {x}) {order} {limit} * 8"),
            2 => format!("({x} - m) * ({x} - k) {order} {amount}"),
            3 => format!("({x} - {limit}) + ({limit} - {x}) {order} {amount}"),
            4 => format!("{x} ^ 3 + 1100 * {x} {order} 60 * {x} * {x} + 6000"),
            5 => format!("{x} % {} {equality} 0", self.pick(&["2", "3", "50", "k"])),
            6 => format!("{x} % {limit} {order} {amount}"),
            7 => format!("{limit} % {x} {equality} 0"),
            8 => format!("{x} {equality} {limit}"),
            9 => format!("{x} * {y} {equality} {limit}"),
            10 => format!("{x} / {amount} {equality} {limit} / 8"),
            // A quotient by 0 is 0, so this rises before it falls.
            11 => format!("n / ({x} - k) {order} {amount}"),
            12 => format!("{x} / 2 * 2 {order} {y}"),
            13 => format!("{x} + n / {x} {order} {limit}"),
            14 if self.has_index => format!("2 ^ i {order} i ^ 8 + {limit}"),
            _ => format!("f {equality} 0"),
        }
    }
}
