//! Phrases that messages share.

/// The candidate that `word` is most likely a misspelling of.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_WORD: usize = 64;
    let length = word.chars().count();
    if length > LONGEST_WORD {
        return None;
    }
    let word = word.to_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| candidate.len() <= 4 * LONGEST_WORD)
        .map(|candidate| (edit_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance < length && distance <= length.div_ceil(3))
        .min()
        .map(|(_, candidate)| candidate)
}

/// How many characters must be inserted, removed, replaced or swapped with a neighbour.
fn edit_distance(from: &str, to: &str) -> usize {
    let (from, to): (Vec<char>, Vec<char>) = (from.chars().collect(), to.chars().collect());
    // Each row has the distances from one prefix of `from` to every prefix of `to`.
    let mut last: Vec<usize> = (0..=to.len()).collect();
    let (mut before_last, mut next) = (last.clone(), last.clone());
    for row in 0..from.len() {
        next[0] = row + 1;
        for column in 0..to.len() {
            let replaced = last[column] + usize::from(from[row] != to[column]);
            let mut best = replaced.min(last[column + 1] + 1).min(next[column] + 1);
            if row > 0 && column > 0 && [from[row], from[row - 1]] == to[column - 1..=column] {
                best = best.min(before_last[column - 1] + 1);
            }
            next[column + 1] = best;
        }
        (before_last, last, next) = (last, next, before_last);
    }
    last[to.len()]
}

/// `1 input`, `2 inputs`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a, b or c`, given the word `or`. A long list is cut short.
pub fn listed(items: impl IntoIterator<Item = impl ToString>, conjunction: &str) -> String {
    const MOST_ITEMS: usize = 12;
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.len() > MOST_ITEMS + 1 {
        let more = items.drain(MOST_ITEMS..).count();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        None => String::new(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_kind_of_slip_costs_one() {
        for (one, other, distance) in [
            ("total", "total", 0),
            ("totl", "total", 1),
            ("totol", "total", 1),
            ("ottal", "total", 1),
            ("größe", "gröeß", 1),
            ("", "abc", 3),
            ("kitten", "sitting", 3),
            // What has been swapped is not edited again.
            ("ca", "abc", 3),
        ] {
            assert_eq!(super::edit_distance(one, other), distance, "{one} to {other}");
            assert_eq!(super::edit_distance(other, one), distance, "{other} to {one}");
        }
    }
}
