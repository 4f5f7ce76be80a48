//! From a file's bytes to plain text, and back to the same bytes.

const MARK: char = '\u{feff}';

/// How a text was saved.
#[derive(Debug, Default)]
pub(crate) struct Encoding {
    units: Units,
    /// The byte-order marks at the start.
    marks: Vec<u8>,
    /// The characters that were not saved as `units` would save them, in the order of the text.
    exceptions: Vec<Exception>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Units {
    #[default]
    Utf8,
    Utf16Little,
    Utf16Big,
}

/// A line end other than `\n`, or a stand-in for bytes that are not valid.
#[derive(Debug)]
struct Exception {
    offset: usize,
    bytes: [u8; 4],
    length: u8,
}

impl Units {
    /// Without a mark, UTF-16 shows in the zero bytes of its ASCII characters.
    pub fn of(bytes: &[u8]) -> Units {
        let zeros = |parity: usize| {
            bytes.iter().take(256).skip(parity).step_by(2).filter(|&&byte| byte == 0).count()
        };
        let is_utf16 = |parity: usize| {
            zeros(parity) * 4 > bytes.len().min(256) && zeros(1 - parity) * 4 < zeros(parity)
        };
        if bytes.starts_with(&[0xff, 0xfe]) || is_utf16(1) {
            Units::Utf16Little
        } else if bytes.starts_with(&[0xfe, 0xff]) || is_utf16(0) {
            Units::Utf16Big
        } else {
            Units::Utf8
        }
    }

    /// The first character, its length in bytes, and whether those are valid.
    fn read(self, bytes: &[u8]) -> Option<(char, usize, bool)> {
        let (&first, start) = (bytes.first()?, &bytes[..bytes.len().min(4)]);
        let unit = match self {
            Units::Utf8 => {
                let valid = start.utf8_chunks().next()?.valid().chars().next();
                return Some(
                    valid.map_or((first.into(), 1, false), |it| (it, it.len_utf8(), true)),
                );
            }
            Units::Utf16Little => u16::from_le_bytes,
            Units::Utf16Big => u16::from_be_bytes,
        };
        Some(match char::decode_utf16(start.as_chunks().0.iter().copied().map(unit)).next() {
            Some(Ok(character)) => (character, 2 * character.len_utf16(), true),
            _ => (char::REPLACEMENT_CHARACTER, start.len().min(2), false),
        })
    }

    fn write(self, text: &str, bytes: &mut Vec<u8>) {
        match self {
            Units::Utf8 => bytes.extend(text.bytes()),
            Units::Utf16Little => bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes)),
            Units::Utf16Big => bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes)),
        }
    }
}

impl Encoding {
    /// The text has no byte-order mark, and its line ends are `\n`.
    pub fn decode(units: Units, mut bytes: &[u8]) -> (String, Encoding) {
        let mut encoding = Encoding { units, ..Encoding::default() };
        while let Some((MARK, length, _)) = units.read(bytes) {
            encoding.marks.extend(bytes.split_off(..length).unwrap_or_default());
        }
        if let (Units::Utf8, Ok(plain)) = (units, str::from_utf8(bytes))
            && !plain.contains('\r')
        {
            return (plain.to_owned(), encoding);
        }
        let mut text = String::with_capacity(bytes.len());
        while let Some((character, mut length, is_valid)) = units.read(bytes) {
            if let ('\r', Some(('\n', more, _))) = (character, units.read(&bytes[length..])) {
                length += more;
            }
            if character == '\r' || !is_valid {
                let mut exception =
                    Exception { offset: text.len(), bytes: [0; 4], length: length as u8 };
                exception.bytes[..length].copy_from_slice(&bytes[..length]);
                encoding.exceptions.push(exception);
            }
            text.push(if character == '\r' { '\n' } else { character });
            bytes = &bytes[length..];
        }
        (text, encoding)
    }

    /// The bytes that `text` was decoded from.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let (mut bytes, mut start) = (self.marks.clone(), 0);
        for exception in &self.exceptions {
            self.units.write(&text[start..exception.offset], &mut bytes);
            bytes.extend(&exception.bytes[..exception.length.into()]);
            start = text.ceil_char_boundary(exception.offset + 1);
        }
        self.units.write(&text[start..], &mut bytes);
        bytes
    }
}
