//! Lists that stand for sets.

/// The items in order, each once.
pub fn distinct<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}

/// Every way to take one item from each list. The first list changes fastest.
pub fn combinations<T: Copy>(choices: &[Vec<T>]) -> impl ExactSizeIterator<Item = Vec<T>> {
    let count = choices.iter().fold(1, |count: usize, items| count.saturating_mul(items.len()));
    (0..count).map(|mut number| {
        let pick = |items: &Vec<T>| {
            let item = items[number % items.len()];
            number /= items.len();
            item
        };
        choices.iter().map(pick).collect()
    })
}
