//! S-expressions laid out on lines.

const WIDTH: usize = 80;

/// Deeper lines are not indented further, so that the text grows only with the term.
const MOST_INDENTATION: usize = 60;

pub(super) struct Text {
    head: Box<str>,
    /// None for a word.
    parts: Box<[Text]>,
    /// How many parts stay on the head's line when the list is broken.
    kept: u8,
    /// On one line, or `u16::MAX` if it is more.
    width: u16,
}

impl Text {
    pub fn word(word: String) -> Text {
        Text::list(word, 0, Vec::new())
    }

    pub fn list(head: String, kept: u8, parts: Vec<Text>) -> Text {
        let brackets = if parts.is_empty() { 0 } else { 2 };
        let inner: usize = parts.iter().map(|part| usize::from(part.width) + 1).sum();
        let width = u16::try_from(head.chars().count() + brackets + inner).unwrap_or(u16::MAX);
        Text { head: head.into(), parts: parts.into(), kept, width }
    }

    /// None if it takes more than this many bytes.
    pub fn laid_out(&self, most_bytes: usize) -> Option<String> {
        let mut text = String::new();
        self.write(0, most_bytes, &mut text)?;
        text.push('\n');
        (text.len() <= most_bytes).then_some(text)
    }

    fn write(&self, indentation: usize, most_bytes: usize, text: &mut String) -> Option<()> {
        if self.parts.is_empty() {
            text.push_str(&self.head);
            return (text.len() <= most_bytes).then_some(());
        }
        let is_broken = usize::from(self.width) > (WIDTH - indentation).max(WIDTH / 2);
        let inner = (indentation + 2).min(MOST_INDENTATION);
        text.push('(');
        text.push_str(&self.head);
        for (position, part) in self.parts.iter().enumerate() {
            if is_broken && position >= self.kept.into() {
                text.push('\n');
                text.extend(std::iter::repeat_n(' ', inner));
            } else {
                text.push(' ');
            }
            part.write(inner, most_bytes, text)?;
        }
        text.push(')');
        Some(())
    }
}
