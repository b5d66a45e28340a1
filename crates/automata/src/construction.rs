//! What the two ways to an automaton have in common.

use consfree_base::Unfinished;

use crate::dfa::Dfa;
use crate::tables::Tables;

pub(crate) trait Construction<'q> {
    /// Does a little more. Returns the automaton once it is whole.
    fn advance(&mut self) -> Result<Option<Dfa>, Unfinished>;

    fn tables(&mut self) -> &mut Tables<'q>;
}
