use consfree_base::{Budget, Limit, Mismatch};
use num_bigint::BigUint;

use crate::{Diagrams, Guard, Order, SetBuilder, Shape, Word, WordSet};

const ORDERS: [Order; 4] =
    [Order::LEFT_TO_RIGHT, Order::LastTested, Order::OutsideIn, Order::Interleaved(2)];

fn all_words(Shape { letters, length }: Shape) -> Vec<Word> {
    (0..length).fold(vec![Word::new()], |words, _| {
        let longer = |word: Word| (0..letters).map(move |letter| [&word[..], &[letter]].concat());
        words.into_iter().flat_map(longer).collect()
    })
}

fn only(diagrams: &mut Diagrams, word: &[u32]) -> Guard {
    word.iter().enumerate().fold(Guard::ALL, |rest, (at, &letter)| {
        let here = diagrams.letter(at, letter).unwrap();
        diagrams.and(rest, here).unwrap()
    })
}

fn set_of(shape: Shape, order: Order, words: &[Word]) -> WordSet {
    let mut diagrams = Diagrams::new(shape, order, &Budget::default());
    let guard = words.iter().fold(Guard::NONE, |others, word| {
        let word = only(&mut diagrams, word);
        diagrams.or(others, word).unwrap()
    });
    WordSet::new(&mut diagrams, guard).unwrap()
}

/// The words with an odd number of ones, but for `exception`.
fn parity(length: usize, order: Order, exception: Option<&[u32]>, budget: &Budget) -> WordSet {
    let mut diagrams = Diagrams::new(Shape { letters: 2, length }, order, budget);
    let mut guard = exception.map_or(Guard::NONE, |word| only(&mut diagrams, word));
    for at in 0..length {
        let one = diagrams.letter(at, 1).unwrap();
        guard = diagrams.xor(guard, one).unwrap();
    }
    WordSet::new(&mut diagrams, guard).unwrap()
}

#[test]
fn every_order_gives_what_a_list_of_the_words_gives() {
    for (letters, length) in [(2, 0), (1, 3), (2, 1), (2, 14), (3, 5), (5, 3)] {
        let shape = Shape { letters, length };
        let is_member = |at: usize| (at * at / 7) % 3 != 1;
        let (members, others): (Vec<_>, Vec<_>) =
            all_words(shape).into_iter().enumerate().partition(|(at, _)| is_member(*at));
        let [members, others] =
            [members, others].map(|words| Vec::from_iter(words.into_iter().map(|it| it.1)));
        let all_but_last = set_of(shape, Order::OutsideIn, &members[..members.len() - 1]);
        for order in ORDERS {
            let set = set_of(shape, order, &members);
            for (set, words) in [(&set, &members), (&set.complement(), &others)] {
                assert_eq!(set.count(), Ok(words.len().into()));
                assert_eq!(set.words().collect::<Result<Vec<_>, _>>().as_ref(), Ok(words));
                assert_eq!(set.last(), Ok(words.last().cloned()));
                for rank in [0, words.len() / 3, words.len().saturating_sub(1), words.len()] {
                    assert_eq!(set.unrank(&rank.into()), Ok(words.get(rank).cloned()));
                }
            }
            let bitmap = set.bitmap_after(&[]).unwrap();
            for at in 0..members.len() + others.len() {
                assert_eq!(bitmap[at / 64] >> (at % 64) & 1 == 1, is_member(at));
            }
            assert_eq!(
                set.first_difference(&all_but_last, Mismatch::Either),
                Ok(members.last().cloned())
            );
        }
    }
}

#[test]
fn long_words_are_counted_ranked_and_listed() {
    let set = parity(10_000, Order::LastTested, None, &Budget::default());
    let count = BigUint::from(1u8) << 9_999;
    assert_eq!(set.count().as_ref(), Ok(&count));
    assert_eq!(set.unrank(&(count - 1u8)), Ok(Some([vec![1; 9_999], vec![0]].concat())));
    let third = set.words().nth(2).unwrap().unwrap();
    assert_eq!(third, [vec![0; 9_997], vec![1, 0, 0]].concat());
}

#[test]
fn one_word_in_very_many_is_found_across_orders() {
    let word = Word::from_iter((0..100).map(|at| u32::from(at % 3 == 0)));
    let plain = parity(100, Order::OutsideIn, None, &Budget::default());
    for order in ORDERS {
        let [same, other] =
            [None, Some(&word[..])].map(|it| parity(100, order, it, &Budget::default()));
        assert_eq!(plain.first_difference(&same, Mismatch::Either), Ok(None));
        assert_eq!(plain.first_difference(&other, Mismatch::Either), Ok(Some(word.clone())));
        let is_own = plain.contains(&word);
        for (mismatch, is_found) in [(Mismatch::OnlyFirst, is_own), (Mismatch::OnlySecond, !is_own)]
        {
            assert_eq!(
                plain.first_difference(&other, mismatch),
                Ok(is_found.then(|| word.clone()))
            );
        }
    }
}

#[test]
fn a_limit_ends_each_question() {
    let budget = Budget::default();
    let set = parity(20, Order::LastTested, None, &budget);
    budget.signal.get_or_init(|| Limit::Interrupted);
    assert_eq!(set.count(), Err(Limit::Interrupted));
    assert_eq!(set.bitmap_after(&[]), Err(Limit::Interrupted));
    assert_eq!(set.first_difference(&set, Mismatch::Either), Err(Limit::Interrupted.into()));
    assert_eq!(Vec::from_iter(set.words()), [Err(Limit::Interrupted)]);
}

fn listed(set: &WordSet) -> Vec<Word> {
    set.words().map(Result::unwrap).collect()
}

#[test]
fn a_set_is_built_from_a_verdict_on_each_word() {
    for (letters, length, modulus) in [(2, 0, 1), (2, 0, 2), (1, 3, 1), (2, 9, 3), (3, 5, 4)] {
        let (shape, is_member) =
            (Shape { letters, length }, |at: usize| (at * at / 7 + 1).is_multiple_of(modulus));
        let (mut builder, mut members) = (SetBuilder::new(shape), Vec::new());
        for (at, word) in all_words(shape).into_iter().enumerate() {
            builder.push(is_member(at));
            members.extend(is_member(at).then_some(word));
        }
        assert_eq!(listed(&builder.finish(&Budget::default()).unwrap()), members);
    }
}

#[test]
fn other_letters_and_another_order_change_neither_the_words_nor_the_fingerprint() {
    let (shape, words) = (Shape { letters: 2, length: 3 }, [vec![0, 0, 1], vec![1, 0, 1]]);
    let weight = |position: usize, letter: u32| 1 + (u64::from(letter) << (1 << position));
    for order in ORDERS {
        let set = set_of(shape, order, &words);
        let wider = set.over(&[Some(1), None, Some(0)], &Budget::default()).unwrap();
        assert_eq!(listed(&wider), [[0, 2, 0], [2, 2, 0]]);
        assert_eq!(set.fingerprint(weight), 17 + 3 * 17);
        assert_eq!(wider.fingerprint(|at, letter| weight(at, [1, 9, 0][letter as usize])), 68);
        let others = set.complement().over(&[Some(0), Some(1), None], &Budget::default());
        assert_eq!(others.unwrap().count(), Ok(6u8.into()));
    }
}
