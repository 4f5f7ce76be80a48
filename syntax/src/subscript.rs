//! Names that a paper prints with a subscript.

/// The number in `R2`, `R_2` or `R₂`, given the stem `R`.
pub fn subscript(stem: &str, name: &str) -> Option<usize> {
    let number = name.strip_prefix(stem)?;
    let plain = |digit| match digit {
        '₀'..='₉' => char::from_digit(u32::from(digit) - u32::from('₀'), 10),
        _ => Some(digit),
    };
    let digits = number.strip_prefix('_').unwrap_or(number).chars().map(plain);
    digits.collect::<Option<String>>()?.parse().ok()
}
