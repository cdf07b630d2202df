//! The aho-corasick crate. It chooses its own automaton, unless the argument is `dfa`. With `packed`, it is its vector search alone.

#[path = "../needlebench.rs"]
mod needlebench;

use aho_corasick::{packed, AhoCorasickBuilder, Match, MatchKind};
use needlebench::{Job, Matcher, Numbers, Op, Seen};
use std::io::{self, Read};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use version::AhoCorasick;

struct Automaton {
    op: Op,
    automaton: AhoCorasick,
    /// Says that every match is found by leftmost searches, each one byte past the last one's start.
    restarts: bool,
    chunk: Option<usize>,
    seen: Seen,
}

struct Packed {
    op: Op,
    searcher: packed::Searcher,
    seen: Seen,
}

/// `Pieces` is a text that each read gives at most so much of.
struct Pieces<'a> {
    rest: &'a [u8],
    size: usize,
}

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.size.min(buffer.len());
        self.rest.read(&mut buffer[..size])
    }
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

fn restarting<'a>(find: impl Fn(&[u8]) -> Option<Match> + 'a, text: &'a [u8]) -> impl Iterator<Item = Found> + 'a {
    let mut from = 0;
    std::iter::from_fn(move || {
        let (pattern, start, end) = version::found(find(&text[from..])?);
        let found = (pattern, from + start, from + end);
        from += start + 1;
        Some(found)
    })
}

fn overlaps(op: Op) -> bool {
    matches!(op, Op::Count | Op::Which | Op::All)
}

fn put_first(op: Op, first: Option<Found>, result: &mut impl Numbers) {
    match first {
        _ if op == Op::Contains => result.put(first.is_some().into()),
        Some((pattern, start, end)) => result.put_match(pattern, start, end),
        None => result.put_none(),
    }
}

fn put_matches(op: Op, mut matches: impl Iterator<Item = Found>, seen: &mut Seen, result: &mut impl Numbers) {
    match op {
        Op::Contains | Op::Find => put_first(op, matches.next(), result),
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
        if job.chunk.is_some() && overlaps(job.op) {
            return Err("its search of a stream skips overlapping matches".into());
        }
        let restarts = overlaps(job.op) && suits_restarting(job);
        let kind = if overlaps(job.op) && !restarts || job.chunk.is_some() {
            MatchKind::Standard
        } else if job.longest {
            MatchKind::LeftmostLongest
        } else {
            MatchKind::LeftmostFirst
        };
        let mut builder = AhoCorasickBuilder::new();
        builder.match_kind(kind).ascii_case_insensitive(job.ignore_case);
        let automaton = version::build(&mut builder, job)?;
        let holds_another = |pattern: &&[u8]| automaton.find_overlapping_iter(pattern).nth(1).is_some();
        if job.chunk.is_some() && job.op != Op::Contains && job.patterns.iter().any(holds_another) {
            return Err("its search of a stream takes the match that ends first, which here may not be the leftmost".into());
        }
        Ok(Automaton { op: job.op, automaton, restarts, chunk: job.chunk, seen: Seen::new(job) })
    }

    #[inline]
    fn search(&mut self, text: &[u8], result: &mut impl Numbers) {
        let (op, automaton, seen) = (self.op, &self.automaton, &mut self.seen);
        if let Some(size) = self.chunk {
            let matches = automaton.stream_find_iter(Pieces { rest: text, size });
            return put_matches(op, matches.map(|m| version::found(m.expect("a slice can be read"))), seen, result);
        }
        match op {
            Op::Contains => result.put(automaton.is_match(text).into()),
            Op::Find => put_first(op, automaton.find(text).map(version::found), result),
            Op::CountDisjoint | Op::FindAll => {
                put_matches(op, automaton.find_iter(text).map(version::found), seen, result)
            }
            _ if self.restarts => put_matches(op, restarting(|rest| automaton.find(rest), text), seen, result),
            _ => put_matches(op, automaton.find_overlapping_iter(text).map(version::found), seen, result),
        }
    }
}

impl Matcher for Packed {
    type Text = [u8];

    fn text(bytes: &[u8]) -> Result<&[u8], String> {
        Ok(bytes)
    }

    fn compile(job: &Job) -> Result<Self, String> {
        if overlaps(job.op) && !suits_restarting(job) {
            return Err("it finds only the leftmost match at each start".into());
        }
        let kind = if job.longest { packed::MatchKind::LeftmostLongest } else { packed::MatchKind::LeftmostFirst };
        let searcher = packed::Config::new().match_kind(kind).builder().extend(job.patterns).build();
        Ok(Packed { op: job.op, searcher: searcher.ok_or("it takes only a small set")?, seen: Seen::new(job) })
    }

    #[inline]
    fn search(&mut self, text: &[u8], result: &mut impl Numbers) {
        let (op, searcher, seen) = (self.op, &self.searcher, &mut self.seen);
        match op {
            Op::Contains | Op::Find => put_first(op, searcher.find(text).map(version::found), result),
            Op::CountDisjoint | Op::FindAll => put_matches(op, searcher.find_iter(text).map(version::found), seen, result),
            _ => put_matches(op, restarting(|rest| searcher.find(rest), text), seen, result),
        }
    }
}

fn main() -> io::Result<()> {
    const ABILITIES: &str = "contains find count count-disjoint which all find-all compile sets longest";
    let argument = std::env::args().nth(1).unwrap_or_default();
    if argument == "packed" {
        return needlebench::serve::<Packed>(ABILITIES);
    }
    WANTS_DFA.store(argument == "dfa", Relaxed);
    needlebench::serve::<Automaton>(&format!("{ABILITIES} streams ignore-case"))
}
