//! Finds the name that a misspelt one was meant to be.

/// Longer names are not compared, and only so many candidates are: the search stays cheap.
const MAX_LENGTH: usize = 64;
const MAX_CANDIDATES: usize = 500;

/// The one of `known` that is closest to `name`, if it is close.
pub(crate) fn nearest<'a>(name: &str, known: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    let wanted = folded(name)?;
    let reach = wanted.len().div_ceil(3);
    let candidates = known.take(MAX_CANDIDATES).filter_map(|candidate| {
        let letters = folded(candidate)?;
        let in_reach = letters.len().abs_diff(wanted.len()) <= reach;
        in_reach.then(|| (edit_distance(&wanted, &letters), candidate))
    });
    let (distance, nearest) = candidates.min_by_key(|&(distance, _)| distance)?;
    (distance <= reach).then_some(nearest)
}

fn folded(name: &str) -> Option<Vec<char>> {
    (name.len() <= MAX_LENGTH).then(|| name.to_lowercase().chars().collect())
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut cost = vec![vec![0; b.len() + 1]; a.len() + 1];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            if i == 0 || j == 0 {
                cost[i][j] = i + j;
                continue;
            }
            let replace = cost[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            cost[i][j] = replace.min(cost[i - 1][j] + 1).min(cost[i][j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                cost[i][j] = cost[i][j].min(cost[i - 2][j - 2] + 1);
            }
        }
    }
    cost[a.len()][b.len()]
}
