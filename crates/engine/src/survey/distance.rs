//! How far a place is from matching. The figures only rank misses against each other.

/// One thing is wrong, such as a modifier.
pub const STEP: usize = 20;
/// From here on a miss is no help to anyone.
pub const FAR: usize = 70;

/// How unlike `name` is to the nearest text that `pattern` matches. A slip of the keys is less than a `STEP`.
pub fn of_name(pattern: &str, name: &str) -> usize {
    let name: Vec<char> = name.to_lowercase().chars().collect();
    // The edit distance from the pattern so far to each start of the name. A `*` takes any run for free.
    let mut row: Vec<usize> = (0..=name.len()).collect();
    let mut letters = 0;
    for wanted in pattern.to_lowercase().chars() {
        let is_star = wanted == '*';
        letters += usize::from(!is_star);
        let mut next = vec![row[0] + usize::from(!is_star)];
        for (n, &found) in name.iter().enumerate() {
            next.push(match is_star {
                true => row[n + 1].min(next[n]),
                false => (row[n] + usize::from(wanted != found)).min(row[n + 1] + 1).min(next[n] + 1),
            });
        }
        row = next;
    }
    (1 + 110 * row[name.len()] / letters.max(1)).min(2 * FAR)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranks_slips_before_other_names() {
        let ranked = ["deposit", "deposits", "dpeosit", "withdraw"].map(|name| of_name("Deposit", name));
        assert!(ranked.is_sorted_by(|a, b| a < b), "{ranked:?}");
        assert!(ranked[2] < FAR && ranked[3] >= FAR, "{ranked:?}");
    }

    #[test]
    fn a_star_is_free() {
        assert_eq!(of_name("*Servce", "VeryLongNameOfAService"), of_name("Servce", "Service"));
    }
}
