//! The aho-corasick crate. It chooses its own automaton, unless the argument is `dfa`.

#[path = "../needlebench.rs"]
mod needlebench;

use aho_corasick::{AhoCorasickBuilder, Match, MatchKind};
use needlebench::{Job, Matcher, Numbers, Op, Seen};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use version::AhoCorasick;

struct Automaton {
    op: Op,
    automaton: AhoCorasick,
    /// Says that every match is found by leftmost searches, each one byte past the last one's start.
    restarts: bool,
    seen: Seen,
}

/// A `Found` is a match's pattern, start and end.
type Found = (usize, usize, usize);

/// Reports whether restarting gives every match, and is the faster way. Only a leftmost kind gets the
/// crate's vector prefilter, which takes a small set in one case. No pattern may start another. One
/// that overlaps itself by more than half would have much of the text read again and again.
fn suits_restarting(job: &Job) -> bool {
    const MOST_PATTERNS: usize = 64;
    const LONGEST_PATTERN: usize = 128;
    let repeats = |pattern: &[u8]| (1..pattern.len() / 2).any(|shift| pattern.starts_with(&pattern[shift..]));
    let is_small = job.patterns.len() <= MOST_PATTERNS && job.patterns.iter().all(|p| p.len() <= LONGEST_PATTERN);
    !job.ignore_case && is_small && !job.patterns.iter().any(|pattern| repeats(pattern)) && !one_starts_another(job)
}

fn one_starts_another(job: &Job) -> bool {
    let mut sorted = job.patterns.to_vec();
    sorted.sort();
    sorted.windows(2).any(|pair| pair[1].starts_with(pair[0]))
}

static WANTS_DFA: AtomicBool = AtomicBool::new(false);

#[cfg(not(feature = "before-1"))]
mod version {
    use super::*;

    pub type AhoCorasick = aho_corasick::AhoCorasick;

    pub fn build(builder: &mut AhoCorasickBuilder, job: &Job) -> Result<AhoCorasick, String> {
        let kind = WANTS_DFA.load(Relaxed).then_some(aho_corasick::AhoCorasickKind::DFA);
        builder.kind(kind).build(job.patterns).map_err(|error| error.to_string())
    }

    pub fn found(m: Match) -> Found {
        (m.pattern().as_usize(), m.start(), m.end())
    }
}

/// Debian 12 has version 0.7.
#[cfg(feature = "before-1")]
mod version {
    use super::*;

    /// Narrow state numbers halve its tables.
    pub type AhoCorasick = aho_corasick::AhoCorasick<u32>;

    pub fn build(builder: &mut AhoCorasickBuilder, job: &Job) -> Result<AhoCorasick, String> {
        builder.auto_configure(job.patterns);
        // Its prefilter misnumbers the patterns that follow one which an earlier one starts.
        const MOST_PREFILTERED: usize = 256;
        if matches!(job.op, Op::Find | Op::FindAll) && job.patterns.len() <= MOST_PREFILTERED && one_starts_another(job) {
            builder.prefilter(false);
        }
        if WANTS_DFA.load(Relaxed) {
            builder.dfa(true);
        }
        builder.build_with_size(job.patterns).map_err(|error| error.to_string())
    }

    pub fn found(m: Match) -> Found {
        (m.pattern(), m.start(), m.end())
    }
}

fn restarting<'a>(automaton: &'a AhoCorasick, text: &'a [u8]) -> impl Iterator<Item = Found> + 'a {
    let mut from = 0;
    std::iter::from_fn(move || {
        let (pattern, start, end) = version::found(automaton.find(&text[from..])?);
        let found = (pattern, from + start, from + end);
        from += start + 1;
        Some(found)
    })
}

fn put_matches(op: Op, matches: impl Iterator<Item = Found>, seen: &mut Seen, result: &mut impl Numbers) {
    match op {
        Op::Count | Op::CountDisjoint => result.put(matches.count()),
        Op::Which => seen.put_each(matches.map(|(pattern, _, _)| pattern), result),
        _ => matches.for_each(|(pattern, start, end)| result.put_match(pattern, start, end)),
    }
}

impl Matcher for Automaton {
    type Text = [u8];

    fn text(bytes: &[u8]) -> Result<&[u8], String> {
        Ok(bytes)
    }

    fn compile(job: &Job) -> Result<Self, String> {
        let overlaps = matches!(job.op, Op::Count | Op::Which | Op::All);
        let restarts = overlaps && suits_restarting(job);
        let kind = if overlaps && !restarts {
            MatchKind::Standard
        } else if job.longest {
            MatchKind::LeftmostLongest
        } else {
            MatchKind::LeftmostFirst
        };
        let mut builder = AhoCorasickBuilder::new();
        builder.match_kind(kind).ascii_case_insensitive(job.ignore_case);
        let automaton = version::build(&mut builder, job)?;
        Ok(Automaton { op: job.op, automaton, restarts, seen: Seen::new(job) })
    }

    #[inline]
    fn search(&mut self, text: &[u8], result: &mut impl Numbers) {
        let (op, automaton, seen) = (self.op, &self.automaton, &mut self.seen);
        match op {
            Op::Contains => result.put(automaton.is_match(text).into()),
            Op::Find => match automaton.find(text).map(version::found) {
                Some((pattern, start, end)) => result.put_match(pattern, start, end),
                None => result.put_none(),
            },
            Op::CountDisjoint | Op::FindAll => {
                put_matches(op, automaton.find_iter(text).map(version::found), seen, result)
            }
            _ if self.restarts => put_matches(op, restarting(automaton, text), seen, result),
            _ => put_matches(op, automaton.find_overlapping_iter(text).map(version::found), seen, result),
        }
    }
}

fn main() -> std::io::Result<()> {
    WANTS_DFA.store(std::env::args().nth(1).as_deref() == Some("dfa"), Relaxed);
    needlebench::serve::<Automaton>(
        "contains find count count-disjoint which all find-all compile sets ignore-case longest",
    )
}
