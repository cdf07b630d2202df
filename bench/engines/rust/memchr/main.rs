//! The memchr crate's prebuilt `memmem::Finder`.

#[path = "../needlebench.rs"]
mod needlebench;

use memchr::memmem::Finder;
use needlebench::{Job, Matcher, Numbers, Op};

struct Memmem {
    op: Op,
    finder: Finder<'static>,
}

impl Memmem {
    fn overlapping<'a>(&'a self, text: &'a [u8]) -> impl Iterator<Item = usize> + 'a {
        let after = move |&at: &usize| self.finder.find(&text[at + 1..]).map(|skipped| at + 1 + skipped);
        std::iter::successors(self.finder.find(text), after)
    }
}

impl Matcher for Memmem {
    type Text = [u8];

    fn text(bytes: &[u8]) -> Result<&[u8], String> {
        Ok(bytes)
    }

    fn compile(job: &Job) -> Result<Self, String> {
        Ok(Memmem { op: job.op, finder: Finder::new(job.patterns[0]).into_owned() })
    }

    #[inline]
    fn search(&mut self, text: &[u8], result: &mut impl Numbers) {
        match self.op {
            Op::Contains => result.put(self.finder.find(text).is_some().into()),
            Op::Find => match self.finder.find(text) {
                Some(start) => result.put(start),
                None => result.put_none(),
            },
            Op::Which => self.finder.find(text).into_iter().for_each(|_| result.put(0)),
            Op::Count => result.put(self.overlapping(text).count()),
            Op::CountDisjoint => result.put(self.finder.find_iter(text).count()),
            Op::All => self.overlapping(text).for_each(|start| result.put(start)),
            Op::FindAll => self.finder.find_iter(text).for_each(|start| result.put(start)),
        }
    }
}

fn main() -> std::io::Result<()> {
    needlebench::serve::<Memmem>("contains find count count-disjoint which all find-all compile longest")
}
