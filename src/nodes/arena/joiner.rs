//! Joins polynomials whose terms do not interleave, at the cost of copying them.

use super::{Arena, HEADER, Header, KIND_MASK};

/// For less, too high a guess would cost more memory, in huge pages, than growing by steps does.
const WORTH_RESERVING_BYTES: usize = 2 << 20;

/// Takes parts in descending order: every term of one lies above every term of the next.
#[derive(Default)]
pub(crate) struct Joiner {
    arena: Arena,
    /// Where the nodes on the way down to the last term start, as far as that is known.
    spine: Vec<usize>,
}

impl Joiner {
    pub(crate) fn push(&mut self, part: Arena) {
        if self.arena.0.is_empty() {
            self.arena = part;
            return;
        }
        self.update_spine();
        // The part may start inside the lists that the last term lies in. Their headers go, and an
        // atom with the power of such a list becomes its constant.
        let (mut lists, mut constant) = (0, None);
        for &start in &self.spine {
            let power = header(&self.arena, start).map(Header::power);
            match header(&part, HEADER * lists).filter(|front| Some(front.power()) == power) {
                Some(front) if front.is_list() => lists += 1,
                atom => {
                    constant = atom.map(|atom| (start, atom.words()));
                    break;
                }
            }
        }
        for (depth, &start) in self.spine[..lists].iter().enumerate() {
            let dropped = HEADER * (lists - 1 - depth);
            self.arena.0[start + 1] += part.0[HEADER * depth + 1] - dropped as u64;
        }
        let seam = self.arena.0.len();
        self.arena.reserve_words(part.0.len());
        self.arena.0.extend_from_slice(&part.0[HEADER * lists..]);
        if let Some((list, words)) = constant {
            self.arena.0[list + 1] += words as u64;
            self.arena.0[seam] &= KIND_MASK;
        }
    }

    /// Makes room for a whole of this many times the parts so far.
    pub(crate) fn expect_times(&mut self, times: usize) {
        let bytes = self.arena.run().bytes();
        if bytes >= WORTH_RESERVING_BYTES {
            self.arena.reserve(bytes * (times - 1));
        }
    }

    pub(crate) fn finish(mut self) -> Arena {
        self.arena.trim();
        self.arena
    }

    /// Finds the last node at each depth, going on from the last time.
    fn update_spine(&mut self) {
        let (mut depth, mut start) = (0, self.spine.first().copied().unwrap_or(0));
        while let Some(node) = header(&self.arena, start) {
            if start + node.words() < self.arena.0.len() {
                start += node.words();
                continue;
            }
            if self.spine.get(depth) != Some(&start) {
                self.spine.truncate(depth);
                self.spine.push(start);
            }
            if !node.is_list() {
                return;
            }
            depth += 1;
            start = self.spine.get(depth).copied().unwrap_or(start + HEADER);
        }
    }
}

fn header(arena: &Arena, start: usize) -> Option<Header> {
    Some(Header::from(*arena.0[start..].first_chunk()?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Polynomial;
    use crate::nodes::Builder;

    #[test]
    fn parts_join_wherever_they_were_cut() {
        let whole: Polynomial =
            "(1 + x + y + z)^4 + 2^70 (z^2 + y z + x y z^3) + z^5 y^5 x^5/3".parse().unwrap();
        let terms = whole.run().list_terms();
        for length in 1..=terms.len() {
            let mut joiner = Joiner::default();
            for part in terms.chunks(length) {
                let mut builder = Builder::default();
                part.iter()
                    .for_each(|(powers, coefficient)| builder.push(powers, coefficient.as_ref()));
                joiner.push(builder.finish());
                joiner.push(Arena::default());
            }
            assert!(joiner.finish().run() == whole.run(), "parts of {length} terms");
        }
    }
}
