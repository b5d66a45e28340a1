//! `dyck-oxidd LENGTH` counts the words of that length in S = S S | 1 0 | 1 S 0.

use std::hash::RandomState;

use oxidd::bcdd::{BCDDFunction, new_manager};
use oxidd::util::num::Saturating;
use oxidd::util::{AllocResult, SatCountCache};
use oxidd::{BooleanFunction, Manager, ManagerRef};

const MAX_NODES: usize = 1 << 24;
const CACHE_ENTRIES: usize = 1 << 18;

fn main() {
    let length = std::env::args().nth(1).and_then(|it| it.parse().ok());
    let length = length.filter(|&it| it < 128).expect("a length below 128");
    let mut cache = SatCountCache::<Saturating<u128>, RandomState>::default();
    let count = words(length).expect("room for the nodes").sat_count(length, &mut cache);
    println!("{}", count.0);
}

fn words(length: u32) -> AllocResult<BCDDFunction> {
    let manager = new_manager(MAX_NODES, CACHE_ENTRIES, 1);
    let (none, ones) = manager.with_manager_exclusive(|manager| {
        let ones: AllocResult<Vec<_>> =
            manager.add_vars(length).map(|at| BCDDFunction::var(manager, at)).collect();
        (BCDDFunction::f(manager), ones)
    });
    let (ones, length) = (ones?, length as usize);
    // `s[i][k]` holds the words whose bits from i up to k are in S. Odd spans have none.
    let mut s = vec![vec![none; length + 1]; length + 1];
    for width in (2..=length).step_by(2) {
        for (i, k) in (0..).zip(width..=length) {
            let mut span = ones[i].and(&ones[k - 1].not()?)?;
            if width > 2 {
                span = span.and(&s[i + 1][k - 1])?;
            }
            for j in (i + 2..k).step_by(2) {
                span = span.or(&s[i][j].and(&s[j][k])?)?;
            }
            s[i][k] = span;
        }
    }
    Ok(s[0][length].clone())
}
