//! What a round does. Nothing reads the product `p`, and any other product of the state is
//! reduced, so that no number is squared again and again.

use super::Generator;

impl Generator {
    pub(super) fn action(&mut self) -> String {
        let ([x, y, _], moving, amount) = (self.shuffled(), self.moving(), self.amount());
        let sign = self.pick(&['+', '+', '-']);
        match self.random.u8(..32) {
            0..6 => format!("{x}++"),
            6 | 7 => format!("{x}--"),
            8..12 => format!("{x} {sign}= {amount}"),
            12..15 => format!("{x} {sign}= {moving}"),
            15 | 16 => format!("{x} := {moving}"),
            17 => format!("{x} := {amount}"),
            18 => format!("{x} := {moving}; f := 1"),
            19 => format!("f := {}", self.pick(&["0", "1", "1 - f"])),
            20 => format!("{x} := {} * {x} {sign} {amount}", self.pick(&["2", "2", "(k % 3)"])),
            21 => format!("{x} /= {amount}"),
            22 => format!("{x} := {amount} - {x}"),
            23 => format!("t := {x}; {x} := {y}; {y} := t"),
            24 => format!("{x}++; {x}--"),
            25 => format!("{x} := ({x} - {amount}) + {}", self.amount()),
            26 => "e++".into(),
            27 => format!(
                "p *= {}",
                self.pick(&["i", "2 * i + 1", "i - k", "n - i + 1", "i * i + m", "i % 5"])
            ),
            28 => format!("e++; p *= {}", self.pick(&["e", "e + m", "n - e", "k"])),
            29 => format!("LOOP {amount} DO {x}{sign}{sign} END"),
            30 if self.has_index => "i += 2".into(),
            30 => format!("{x} := {x} * {x} % 101"),
            _ => format!("print {moving}"),
        }
    }

    /// Affine modulo a number, or nearly so.
    pub(super) fn modular_step(&mut self) -> String {
        let ([x, y, z], amount) = (self.shuffled(), self.amount());
        let [modulus, other] =
            [(); 2].map(|()| self.pick(&["m", "m", "m", "k", "0", "1", "10", "1009"]));
        match self.random.u8(..10) {
            0 | 1 => format!("{x} := {x} * {amount} % {modulus}"),
            2 => format!("{x} := ({amount} * {x} + {}) % {modulus}", self.amount()),
            3 => format!("t := ({x} + {y}) % {modulus}; {x} := {y}; {y} := t"),
            4 => format!(
                "t := ({x} + {amount} * {y} + {z}) % {modulus}; {x} := {y}; {y} := {z}; {z} := t"
            ),
            5 => format!("{x} := ({x} + {y}) % {modulus}; {y} := {y} * {amount} % {other}"),
            6 => format!("{x} := {x} * {amount} % {modulus}; {y} += {x}"),
            7 => format!("{x} := ({x} * {amount} - {y}) % {modulus}"),
            8 => format!("{x} := {x} % {modulus} * {amount} + {}", self.moving()),
            _ => format!("{x} += {amount}; IF {x} >= {modulus} THEN {x} -= {modulus} END"),
        }
    }

    /// After some rounds it changes nothing, or goes round in a short cycle.
    pub(super) fn settling_step(&mut self) -> String {
        let ([x, y, z], amount) = (self.shuffled(), self.amount());
        match self.random.u8(..7) {
            0 => format!("IF {y} != 0 THEN t := {x} % {y}; {x} := {y}; {y} := t END"),
            1 => format!("IF {x} > 1 THEN {x} /= 2; {y}++ END"),
            2 => format!("{y} += {x} % 10; {x} /= 10"),
            3 => format!("IF {x} > {y} THEN {x} -= {y} ELIF {y} > {x} THEN {y} -= {x} END"),
            4 => format!("{x} := ({x} + n / {x}) / 2"),
            5 => format!("{x} := {y}; {y} := {z}; {z} /= {amount}"),
            _ => format!("IF {x} <= {} THEN {x} := 2 * {x} + 1; {y}++ END", self.limit()),
        }
    }
}
