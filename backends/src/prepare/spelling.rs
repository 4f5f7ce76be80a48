//! From any text to an identifier that every target accepts.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// `previous_row`
    Snake,
    /// `previousRow`
    Camel,
    /// `PreviousRow`
    Pascal,
}

const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi",
    "chi", "psi", "omega",
];

impl Case {
    /// ASCII letters, digits and single underscores, starting with a letter: `ω'` gives
    /// `omega_prime`, and `2-ack` gives `n2_ack`. Different texts may give the same identifier.
    pub fn spell(self, text: &str) -> String {
        let mut identifier = String::new();
        for word in words(text) {
            let is_first = identifier.is_empty();
            let start = identifier.len();
            if is_first && word.starts_with(|first: char| first.is_ascii_digit()) {
                identifier.push('n');
            } else if !is_first && self == Case::Snake {
                identifier.push('_');
            }
            identifier.push_str(&word);
            if self == Case::Pascal || (self == Case::Camel && !is_first) {
                identifier[start..=start].make_ascii_uppercase();
            }
        }
        if identifier.is_empty() { self.spell("value") } else { identifier }
    }
}

/// The part of a file's name before its last dot.
pub fn file_stem(file_name: &str) -> &str {
    file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem)
}

/// In lower case.
fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut follows_lower_case = false;
    for character in text.chars() {
        if character.is_uppercase() && follows_lower_case {
            spaced.push(' ');
        }
        follows_lower_case = character.is_lowercase();
        for lower in character.to_lowercase() {
            match lower {
                '\'' | '′' => spaced.push_str(" prime "),
                'α'..='ω' => spaced.push_str(GREEK[lower as usize - 'α' as usize]),
                _ => spaced.push_str(deunicode::deunicode_char(lower).unwrap_or(" ")),
            }
        }
    }
    let words = spaced.split(|character: char| !character.is_ascii_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_ascii_lowercase).collect()
}

#[cfg(test)]
mod tests {
    use super::Case;

    #[test]
    fn any_text_becomes_an_identifier() {
        for (text, snake, camel, pascal) in [
            ("previousRow", "previous_row", "previousRow", "PreviousRow"),
            ("ω'", "omega_prime", "omegaPrime", "OmegaPrime"),
            ("2-ack", "n2_ack", "n2Ack", "N2Ack"),
            ("X1", "x1", "x1", "X1"),
            ("größe", "grosse", "grosse", "Grosse"),
            ("сумма", "summa", "summa", "Summa"),
            ("__", "value", "value", "Value"),
        ] {
            let spelt = [Case::Snake, Case::Camel, Case::Pascal].map(|case| case.spell(text));
            assert_eq!(spelt, [snake, camel, pascal]);
        }
    }
}
