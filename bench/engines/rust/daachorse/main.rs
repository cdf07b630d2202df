//! The daachorse crate: its automaton over bytes, or with the argument `chars`, that over UTF-8 characters.

#[path = "../needlebench.rs"]
mod needlebench;

use daachorse::{
    CharwiseDoubleArrayAhoCorasick, CharwiseDoubleArrayAhoCorasickBuilder, DoubleArrayAhoCorasick,
    DoubleArrayAhoCorasickBuilder, Match, MatchKind,
};
use needlebench::{Job, Matcher, Numbers, Op, Seen};

struct Built<Automaton> {
    op: Op,
    automaton: Automaton,
    seen: Seen,
}

fn as_bytes(bytes: &[u8]) -> Result<&[u8], String> {
    Ok(bytes)
}

fn as_chars(bytes: &[u8]) -> Result<&str, String> {
    std::str::from_utf8(bytes).map_err(|_| "it takes only UTF-8".into())
}

fn kind_for(job: &Job) -> MatchKind {
    match job.op {
        Op::Contains | Op::Count | Op::Which | Op::All => MatchKind::Standard,
        _ if job.longest => MatchKind::LeftmostLongest,
        _ => MatchKind::LeftmostFirst,
    }
}

fn put(m: Match<u32>, result: &mut impl Numbers) {
    result.put_match(m.value() as usize, m.start(), m.end());
}

// The two automata have the same methods, but share no trait.
macro_rules! matcher {
    ($automaton:ty, $builder:ty, $text:ty, $as_text:ident) => {
        impl Matcher for Built<$automaton> {
            type Text = $text;

            fn text(bytes: &[u8]) -> Result<&$text, String> {
                $as_text(bytes)
            }

            fn compile(job: &Job) -> Result<Self, String> {
                let patterns = job.patterns.iter().map(|pattern| $as_text(pattern)).collect::<Result<Vec<_>, _>>()?;
                let built = <$builder>::new().match_kind(kind_for(job)).build(patterns);
                Ok(Built { op: job.op, automaton: built.map_err(|error| error.to_string())?, seen: Seen::new(job) })
            }

            #[inline]
            fn search(&mut self, text: &$text, result: &mut impl Numbers) {
                let automaton = &self.automaton;
                match self.op {
                    Op::Contains => result.put(automaton.find_iter(text).next().is_some().into()),
                    Op::Find => match automaton.leftmost_find_iter(text).next() {
                        Some(m) => put(m, result),
                        None => result.put_none(),
                    },
                    Op::Count => result.put(automaton.find_overlapping_iter(text).count()),
                    Op::CountDisjoint => result.put(automaton.leftmost_find_iter(text).count()),
                    Op::Which => {
                        self.seen.put_each(automaton.find_overlapping_iter(text).map(|m| m.value() as usize), result)
                    }
                    Op::All => automaton.find_overlapping_iter(text).for_each(|m| put(m, result)),
                    Op::FindAll => automaton.leftmost_find_iter(text).for_each(|m| put(m, result)),
                }
            }
        }
    };
}

matcher!(DoubleArrayAhoCorasick<u32>, DoubleArrayAhoCorasickBuilder, [u8], as_bytes);
matcher!(CharwiseDoubleArrayAhoCorasick<u32>, CharwiseDoubleArrayAhoCorasickBuilder, str, as_chars);

fn main() -> std::io::Result<()> {
    const ABILITIES: &str = "contains find count count-disjoint which all find-all compile sets longest";
    match std::env::args().nth(1).as_deref() {
        Some("chars") => needlebench::serve::<Built<CharwiseDoubleArrayAhoCorasick<u32>>>(ABILITIES),
        _ => needlebench::serve::<Built<DoubleArrayAhoCorasick<u32>>>(ABILITIES),
    }
}
