//! Names for the long types of a file.

use loopc_memory::FxHashMap;

use crate::Type;

/// A longer type gets a name.
const LONGEST_WRITTEN: usize = 24;

#[derive(Default)]
pub(super) struct TypeNames {
    /// By the text of the type, in which the long parts already have names.
    names: FxHashMap<String, String>,
    /// Each comes after those that it uses.
    pub declarations: String,
}

impl TypeNames {
    pub fn text(&mut self, whole: &Type) -> String {
        let (text, kind) = match whole {
            Type::Tuple(components) if !components.is_empty() => {
                let factors: Vec<_> = components.iter().map(|it| self.operand(it)).collect();
                (factors.join(" * "), "tuple")
            }
            Type::Function(argument, result) => {
                let argument = match argument.as_function() {
                    Some(_) => self.operand(argument),
                    None => self.text(argument),
                };
                (format!("{argument} -> {}", self.text(result)), "function")
            }
            _ => return whole.to_string(),
        };
        if text.len() <= LONGEST_WRITTEN {
            return text;
        }
        let number = self.names.len() + 1;
        let declare = |text: &String| {
            self.declarations += &format!("type {kind}{number} = {text};\n");
            format!("{kind}{number}")
        };
        self.names.entry(text).or_insert_with_key(declare).clone()
    }

    /// In brackets, unless it is one word.
    fn operand(&mut self, part: &Type) -> String {
        let text = self.text(part);
        if text.contains(' ') { format!("({text})") } else { text }
    }
}
