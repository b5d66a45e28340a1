//! What a page shows of a survey beside its counts: how many inputs each length has, and examples.

use consfree_base::Limit;
use num_bigint::BigUint;

use super::sample::Sample;
use super::task::Task;
use super::window::Part;
use crate::language::count::Count;

/// How many examples a length gets.
const EXAMPLES: u64 = 3;

/// It is the same by every method, unless a limit is reached.
#[derive(Default)]
pub struct Profile {
    /// The shard's number and how many there are, unless it is the whole.
    pub shard: Option<(u64, u64)>,
    /// For each finished length, in order: how many of its inputs the shard has.
    pub tried: Vec<Count>,
    /// Uniform samples of some lengths: the first that has members, each next one that is at least
    /// twice as long, and the last. Naming members costs too much to do at every length.
    pub examples: Vec<(usize, Vec<String>)>,
}

pub(crate) struct Profiler<'a> {
    task: Task<'a>,
    profile: Profile,
    /// What the windows of the length that is under way have decided.
    tried: u64,
    has_members: bool,
    /// Of that length, once it has begun. Examples are an extra, so a limit only leaves them out.
    sample: Option<Result<Sample<'a>, Limit>>,
    /// The last length that had members, unless they are named already.
    unnamed: Option<(usize, Sample<'a>)>,
}

impl<'a> Profiler<'a> {
    pub fn new(task: Task<'a>) -> Self {
        Self {
            task,
            profile: Profile { shard: task.shard.numbers(), ..Profile::default() },
            tried: 0,
            has_members: false,
            sample: None,
            unnamed: None,
        }
    }

    pub fn add(&mut self, part: &Part) {
        match part {
            Part::Window { window, is_last } => {
                let length = window.stretch.length;
                self.tried += window.decided.iter().map(|it| it.end - it.start).sum::<u64>();
                self.has_members |= window.count() > 0;
                self.feed(length, |sample| sample.add_window(window.clone(), *is_last));
                if *is_last {
                    self.end_length(length, self.tried.into());
                }
            }
            Part::Set { set, count } => {
                self.has_members = *count != BigUint::ZERO;
                let length = set.shape().length;
                self.feed(length, |sample| sample.add_set(set.clone(), count));
                self.end_length(length, self.task.words.in_shard(length, self.task.shard));
            }
        }
    }

    pub fn finish(mut self) -> Profile {
        self.name_examples();
        self.profile
    }

    fn feed(&mut self, length: usize, add: impl FnOnce(&mut Sample<'a>) -> Result<(), Limit>) {
        // With one seed for all, the examples of different lengths would begin alike.
        let new = || Ok(Sample::new(EXAMPLES, length as u64, self.task.budget));
        let sample = self.sample.take().unwrap_or_else(new);
        self.sample = Some(sample.and_then(|mut sample| add(&mut sample).map(|()| sample)));
    }

    fn end_length(&mut self, length: usize, tried: BigUint) {
        self.profile.tried.push(Count(tried));
        self.tried = 0;
        if let (true, Some(Ok(sample))) =
            (std::mem::take(&mut self.has_members), self.sample.take())
        {
            self.unnamed = Some((length, sample));
            // After a timeout it is too late to name them.
            if self.profile.examples.last().is_none_or(|(last, _)| length / 2 >= *last) {
                self.name_examples();
            }
        }
    }

    fn name_examples(&mut self) {
        if let Some((length, sample)) = self.unnamed.take()
            && let Ok(names) = sample.names(self.task.space, &self.task.words.0).collect()
        {
            self.profile.examples.push((length, names));
        }
    }
}
