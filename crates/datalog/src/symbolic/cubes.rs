//! Finds gates of the rehearsal that hold for no word, by the letters that each position may have.
//!
//! ```text
//! start w -> same w (after w)      -- u#u: `after` skips past the first #, and `same` ends at a #
//! ```
//!
//! With guards ignored the # can be anywhere, so every position seems to be compared with every other.
//! But `after` says where the first # is, and `same` has one where the two halves have one length. All
//! other pairs of their results give some position no letter at all.
//!
//! A *cube* lists the letters that each position cannot have. It may list too few, but never too many.

use consfree_base::{Budget, Limit};
use consfree_diagrams::{Guard, Shape};
use rustc_hash::FxHashMap;

use super::circuit::{Circuit, Gate};

#[derive(Clone, Copy, PartialEq)]
enum Cube {
    /// It rules out nothing. So does a gate that is met again, in a cycle, before it is known.
    Any,
    Empty,
    /// The one with this number in [`Cubes::bits`].
    Stored(u32),
}

struct Cubes {
    shape: Shape,
    /// A cube has a row for each letter, with a bit for each position. A row has this many words.
    row: usize,
    bits: Vec<u64>,
    /// When `bits` has this many words, new cubes rule out less than they could.
    room: usize,
    /// By a position, a letter, and whether the position has it.
    of_letters: FxHashMap<(u32, u32, bool), Cube>,
}

/// By gate: whether it is seen to hold for no word. Only those within the `roots` are looked at.
pub(super) fn impossible(
    circuit: &Circuit,
    roots: &[Guard],
    shape: Shape,
    budget: &Budget,
) -> Result<Vec<bool>, Limit> {
    let (row, room) = (shape.length.div_ceil(64), budget.memory().min(1 << 30) / 32);
    let mut cubes = Cubes { shape, row, bits: Vec::new(), room, of_letters: FxHashMap::default() };
    let mut by_gate = vec![None; circuit.gates.len()];
    // A gate, and whether its inputs have been done.
    let mut pending = Vec::from_iter(roots.iter().filter_map(|it| Some((it.number()?, false))));
    while let Some((gate, is_ready)) = pending.pop() {
        let (Gate::Both(a, b) | Gate::Either(a, b)) = circuit.gates[gate] else { continue };
        if is_ready {
            let inputs = [a, b].map(|it| cubes.of(it, circuit, &by_gate));
            let is_both = matches!(circuit.gates[gate], Gate::Both(..));
            by_gate[gate] = Some(if is_both { cubes.both(inputs) } else { cubes.either(inputs) });
        } else if by_gate[gate].is_none() {
            by_gate[gate] = Some(Cube::Any);
            pending.push((gate, true));
            pending.extend([a, b].iter().filter_map(|it| Some((it.number()?, false))));
        }
        if gate.is_multiple_of(1 << 12) {
            budget.check(0)?;
        }
    }
    Ok(by_gate.into_iter().map(|it| it == Some(Cube::Empty)).collect())
}

impl Cubes {
    fn of(&mut self, guard: Guard, circuit: &Circuit, by_gate: &[Option<Cube>]) -> Cube {
        let Some(gate) = guard.number() else {
            return if guard == Guard::NONE { Cube::Empty } else { Cube::Any };
        };
        let holds = guard == Guard::numbered(gate);
        let Gate::Letter { position, letter } = circuit.gates[gate] else {
            return by_gate[gate].filter(|_| holds).unwrap_or(Cube::Any);
        };
        if let Some(&known) = self.of_letters.get(&(position, letter, holds)) {
            return known;
        }
        let (row, word) = (self.row, position as usize / 64);
        let cube = self.store(|_, at| {
            let is_ruled_out = at % row == word && (at / row == letter as usize) != holds;
            u64::from(is_ruled_out) << (position % 64)
        });
        *self.of_letters.entry((position, letter, holds)).or_insert(cube.unwrap_or(Cube::Any))
    }

    fn both(&mut self, inputs: [Cube; 2]) -> Cube {
        match inputs {
            [Cube::Empty, _] | [_, Cube::Empty] => Cube::Empty,
            [Cube::Any, other] | [other, Cube::Any] => other,
            [Cube::Stored(a), Cube::Stored(b)] => {
                self.combine([a, b], |a, b| a | b).unwrap_or(inputs[0])
            }
        }
    }

    fn either(&mut self, inputs: [Cube; 2]) -> Cube {
        match inputs {
            [Cube::Any, _] | [_, Cube::Any] => Cube::Any,
            [Cube::Empty, other] | [other, Cube::Empty] => other,
            [Cube::Stored(a), Cube::Stored(b)] => {
                self.combine([a, b], |a, b| a & b).unwrap_or(Cube::Any)
            }
        }
    }

    fn size(&self) -> usize {
        self.row * self.shape.letters as usize
    }

    fn combine(&mut self, cubes: [u32; 2], combine: impl Fn(u64, u64) -> u64) -> Option<Cube> {
        let [a, b] = cubes.map(|number| number as usize * self.size());
        self.store(|bits, at| combine(bits[a + at], bits[b + at]))
    }

    /// The cube with these words; `None` if there is no room for it.
    fn store(&mut self, word: impl Fn(&[u64], usize) -> u64) -> Option<Cube> {
        let (start, size) = (self.bits.len(), self.size());
        if size == 0 || start + size > self.room || self.bits.try_reserve(size).is_err() {
            return None;
        }
        (0..size).for_each(|at| self.bits.push(word(&self.bits, at)));
        let cube = &self.bits[start..];
        let lack_all =
            |word| cube[word..].iter().step_by(self.row).fold(u64::MAX, |all, it| all & it);
        let is_empty = (0..self.row).any(|word| lack_all(word) != 0);
        if !is_empty && cube.iter().any(|&word| word != 0) {
            return Some(Cube::Stored((start / size) as u32));
        }
        self.bits.truncate(start);
        Some(if is_empty { Cube::Empty } else { Cube::Any })
    }
}
