//! Comparing two programs over all their letters, where one is an automaton, a grammar or an expression.
//!
//! Two of those are just translated again, over both alphabets. A `.cf` program cannot take more
//! letters, so its rival is compared in two parts. Say the program has `a` and `b`, and the rival `c` too:
//!
//! ```text
//! the rival over {a, b}        with   the program                       for the words without a c
//! the rival over {a, b, c}     with   the rival, made to reject any c   for the words with one
//! ```
//!
//! For a subset the second part matters only if the rival is to be the smaller. It is then compared
//! with all words over {a, b}, which are regular whatever the rival is.

use std::collections::BTreeSet;

use consfree_base::Mismatch;
use consfree_notations::Alphabet as Letters;

use super::compare::{Comparison, Difference};
use crate::diagnostics::Error;
use crate::load::Program;
use crate::terms::{Alphabet, Spelling};

/// Some pairs of programs, each with one alphabet. The two that they came from differ just where one pair does.
pub(super) struct AllLetters {
    pairs: Vec<Pair>,
    spelling: Spelling,
    /// What is looked for in each pair.
    mismatch: Mismatch,
}

struct Pair {
    /// The first is translated, so that the letters are in the order of their code points.
    programs: [Program; 2],
    /// Which of the two given programs each of these stands for, or is a translation of.
    sides: [usize; 2],
    spelling: Spelling,
}

impl AllLetters {
    /// `None` if the two have the same letters, or neither can take more.
    pub fn of(
        programs: [&Program; 2],
        alphabets: [&Alphabet; 2],
        mismatch: Mismatch,
    ) -> Result<Option<Self>, Error> {
        let letters = alphabets.map(|it| BTreeSet::from_iter(it.spelling.names().iter().cloned()));
        let translated = programs.iter().position(|it| it.translation.is_some());
        let Some(own) = translated.filter(|_| letters[0] != letters[1]) else { return Ok(None) };
        let (other, all) = (1 - own, &letters[0] | &letters[1]);
        let mismatch = if own == 0 { mismatch } else { mismatch.flipped() };
        let over = |side: usize, readable: &BTreeSet<String>, barred| {
            programs[side].over(Letters { readable: readable.clone(), barred })
        };
        let names = |set: &BTreeSet<String>| Vec::from_iter(set.iter().cloned());
        let pair = |programs, sides, set| Pair {
            programs,
            sides,
            spelling: Spelling::of_tokens(names(set)),
        };
        let whole = |side| over(side, &all, BTreeSet::new());
        if programs[other].translation.is_some() {
            let pairs = vec![pair([whole(own)?, whole(other)?], [own, other], &all)];
            return Ok(Some(Self { pairs, spelling: Spelling::of_tokens(names(&all)), mismatch }));
        }
        let (shared, extra) = (&letters[other], &all - &letters[other]);
        let mut pairs = vec![pair(
            [over(own, shared, BTreeSet::new())?, programs[other].clone()],
            [own, other],
            shared,
        )];
        if !extra.is_empty() && mismatch != Mismatch::OnlySecond {
            let within = match mismatch {
                Mismatch::Either => programs[own].clone(),
                _ => Program::parse_as("all.re", ".*")?,
            };
            let within = within.over(Letters { readable: shared.clone(), barred: extra })?;
            pairs.push(pair([whole(own)?, within], [own; 2], &all));
        }
        Ok(Some(Self { pairs, spelling: Spelling::new(names(&all)), mismatch }))
    }

    /// `compare` is given each pair, the sides that its programs come from, and what to look for.
    pub fn compare(
        &self,
        compare: impl Fn(&[Program; 2], [usize; 2], Mismatch) -> Result<Comparison, Error>,
    ) -> Result<Comparison, Error> {
        let (mut first, mut stop, mut agreed) = (None, None, Vec::new());
        for Pair { programs, sides, spelling } in &self.pairs {
            let found = compare(programs, *sides, self.mismatch)?;
            agreed.push(found.agree_up_to);
            stop = stop.or(found.stop);
            let witness = found.difference.map(|Difference { input, first_accepts }| {
                let word = spelling.read(&input).expect("each word is read as it was printed");
                let number = |letter: &u32| {
                    self.spelling.names().binary_search(&spelling.names()[*letter as usize])
                };
                let word = Vec::from_iter(word.iter().flat_map(number).map(|it| it as u32));
                (word.len(), word, first_accepts == (sides[0] == 0))
            });
            first = first.into_iter().chain(witness).min();
        }
        let agree_up_to = agreed.into_iter().min().flatten();
        // A witness that may not be the first is no answer yet.
        let difference = first.filter(|_| stop.is_none());
        let difference = difference.map(|(_, word, first_accepts)| Difference {
            input: self.spelling.spell(&word),
            first_accepts,
        });
        Ok(Comparison { difference, agree_up_to, stop })
    }
}

/// Whether this side of a comparison is a translation, and the entry and result are meant for the other.
pub(super) fn keeps_start(programs: [&Program; 2], side: usize) -> bool {
    programs[side].translation.is_some() && programs[1 - side].translation.is_none()
}
