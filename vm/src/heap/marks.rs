//! Which items of a list are still needed, and where they are once the others have gone.

const BITS: usize = u64::BITS as usize;

pub struct Marks {
    bits: Vec<u64>,
    /// For each word of `bits`, the number of marks before it. Empty until `count` is called.
    before: Vec<usize>,
}

impl Marks {
    /// For a list of this length, with so many items at the start marked.
    pub fn new(length: usize, marked: usize) -> Marks {
        let mut marks = Marks { bits: vec![0; length.div_ceil(BITS)], before: Vec::new() };
        (0..marked).for_each(|index| marks.set(index));
        marks
    }

    pub fn set(&mut self, index: usize) {
        self.bits[index / BITS] |= 1 << (index % BITS);
    }

    pub fn has(&self, index: usize) -> bool {
        self.bits[index / BITS] >> (index % BITS) & 1 != 0
    }

    /// Ends the marking, and returns the number of marks.
    pub fn count(&mut self) -> usize {
        let mut total = 0;
        for word in &self.bits {
            self.before.push(total);
            total += word.count_ones() as usize;
        }
        total
    }

    /// The number of marks before this index.
    pub fn rank(&self, index: usize) -> usize {
        let earlier = self.bits[index / BITS] & !(u64::MAX << (index % BITS));
        self.before[index / BITS] + earlier.count_ones() as usize
    }

    /// The marked indices, in order.
    pub fn indices(&self) -> impl Iterator<Item = usize> {
        self.bits.iter().enumerate().flat_map(|(place, &word)| {
            let unless_empty = |rest: u64| (rest != 0).then_some(rest);
            std::iter::successors(unless_empty(word), move |rest| unless_empty(rest & (rest - 1)))
                .map(move |rest| place * BITS + rest.trailing_zeros() as usize)
        })
    }
}
