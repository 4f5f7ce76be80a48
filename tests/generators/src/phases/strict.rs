//! Loops as the strict language spells them, where a guard is a flag that a loop sets.

use super::Generator;

impl Generator {
    /// The differences that its flags test stop at 0 among naturals only, which is as good a test.
    pub(super) fn strict_loop(&mut self) -> String {
        let mut commands = vec![self.flag(), format!("LOOP f DO {} END", self.strict_action())];
        match self.random.u8(..5) {
            0 => commands.insert(0, self.strict_action()),
            1 => commands.push(self.strict_action()),
            2 => commands.push(format!(
                "t := 1; LOOP f DO t := 0 END; LOOP t DO {} END",
                self.strict_action()
            )),
            _ => {}
        }
        let body = commands.join(";\n  ");
        // The reference counts each inner round too, so the outer ones are fewer.
        match self.random.u8(..4) {
            0 => format!(
                "e := n % 128;\nf := 1;\nWHILE f != 0 DO\n  {body};\n  e := e - 1;\n  IF e <= 0 THEN f := 0 END\nEND"
            ),
            _ => format!("LOOP n % 128 DO\n  {body}\nEND"),
        }
    }

    /// Sets `f` by whether a difference is 0.
    fn flag(&mut self) -> String {
        let ([x, y, _], fixed) = (self.shuffled(), self.pick(&["m", "k"]));
        let difference = match self.random.u8(..6) {
            0 => format!("t := {x}"),
            1 => format!("t := {x}; LOOP {y} DO t := t - 1 END"),
            2 => format!("t := {fixed}; LOOP {x} DO t := t - 1 END"),
            3 => format!("t := {x} + 1; LOOP {fixed} DO t := t - 1 END"),
            4 => format!("t := {fixed}; LOOP {x} DO LOOP {x} DO t := t - 1 END END"),
            _ => format!("t := {x} - {}", self.random.u8(1..60)),
        };
        let before = self.random.u8(..2);
        format!("{difference};\n  f := {before}; LOOP t DO f := {} END", 1 - before)
    }

    fn strict_action(&mut self) -> String {
        let ([x, y, _], amount, sign) = (self.shuffled(), self.amount(), self.pick(&['+', '-']));
        match self.random.u8(..6) {
            0 | 1 => format!("{x} := {x} {sign} 1"),
            2 => format!("{x} := {x} + 1; {y} := {y} {sign} 1"),
            3 => format!("LOOP {amount} DO {x} := {x} {sign} 1 END; {y} := {y} + 1"),
            4 => format!("LOOP {y} DO {x} := {x} - 1 END; {y} := {y} + 2"),
            _ => format!("{x} := {y}; {y} := {y} + 1"),
        }
    }
}
