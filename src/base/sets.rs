//! Disjoint sets of the numbers from 0, as a union-find forest with path halving.

#[derive(Default)]
pub(crate) struct Sets {
    parents: Vec<usize>,
}

impl Sets {
    /// Each number starts in a set of its own.
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count).collect() }
    }

    /// Adds the next number, in a set of its own.
    #[cfg(feature = "pictures")]
    pub fn push(&mut self) {
        self.parents.push(self.parents.len());
    }

    /// The least number of the set that holds `member`.
    pub fn root(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    pub fn unite(&mut self, one: usize, other: usize) {
        let (one, other) = (self.root(one), self.root(other));
        self.parents[one.max(other)] = one.min(other);
    }

    /// The members of each set in order, and the sets in the order of their first members.
    pub fn into_groups(mut self) -> Vec<Vec<usize>> {
        let mut groups = vec![Vec::new(); self.parents.len()];
        for member in 0..groups.len() {
            groups[self.root(member)].push(member);
        }
        groups.retain(|group| !group.is_empty());
        groups
    }
}
