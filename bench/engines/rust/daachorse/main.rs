//! The daachorse crate: its automaton over bytes, or with the argument `chars`, that over UTF-8 characters.

#[path = "../protocol.rs"]
mod protocol;

use daachorse::{
    CharwiseDoubleArrayAhoCorasick, CharwiseDoubleArrayAhoCorasickBuilder, DoubleArrayAhoCorasick, DoubleArrayAhoCorasickBuilder, MatchKind,
};
use protocol::{Job, Matcher, Result, Search};

fn as_bytes(bytes: &[u8]) -> Result<&[u8]> {
    Ok(bytes)
}

fn as_chars(bytes: &[u8]) -> Result<&str> {
    std::str::from_utf8(bytes).map_err(|_| "unsupported: it takes only UTF-8".into())
}

// The two automata have the same methods, but share no trait.
macro_rules! matcher {
    ($automaton:ty, $builder:ty, $text:ty, $as_text:ident) => {
        impl Matcher for $automaton {
            type Text = $text;

            fn text(bytes: &[u8]) -> Result<&$text> {
                $as_text(bytes)
            }

            fn compile(job: &Job) -> Result<Self> {
                let is_leftmost = job.search == Search::Count || job.search == Search::Find;
                let kind = if is_leftmost { MatchKind::LeftmostFirst } else { MatchKind::Standard };
                let patterns = job.patterns.iter().map(|pattern| $as_text(pattern)).collect::<Result<Vec<_>>>()?;
                <$builder>::new().match_kind(kind).build(patterns).map_err(|error| format!("unsupported: {error}").into())
            }

            fn count(&self, text: &$text) -> usize {
                self.leftmost_find_iter(text).count()
            }

            fn contains(&self, text: &$text) -> bool {
                self.find_iter(text).next().is_some()
            }

            fn find(&self, text: &$text) -> Option<usize> {
                self.leftmost_find_iter(text).next().map(|m| m.start())
            }

            fn all(&self, text: &$text) -> usize {
                self.find_overlapping_iter(text).map(|m| m.value() as usize + m.start() + m.end()).sum()
            }
        }
    };
}

matcher!(DoubleArrayAhoCorasick<u32>, DoubleArrayAhoCorasickBuilder, [u8], as_bytes);
matcher!(CharwiseDoubleArrayAhoCorasick<u32>, CharwiseDoubleArrayAhoCorasickBuilder, str, as_chars);

fn main() -> Result<()> {
    match std::env::args().nth(1).as_deref() {
        Some("chars") => protocol::run::<CharwiseDoubleArrayAhoCorasick<u32>>(),
        _ => protocol::run::<DoubleArrayAhoCorasick<u32>>(),
    }
}
