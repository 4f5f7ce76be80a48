//! The collector: it marks what can be reached, and slides that down over the rest.

use super::marks::Marks;
use super::{Heap, LEAST_GROWTH};
use crate::slot::{Content, Slot};

impl Heap {
    pub fn collect(&mut self, roots: &mut [Slot]) {
        let (mut objects, mut numbers) = self.mark(roots);
        let (top, _) = (objects.count(), numbers.count());
        let moved = |slot: Slot| match slot.content() {
            Content::Small(_) => slot,
            Content::Object(index) => slot.with_index(objects.rank(index)),
            Content::Big(index) => slot.with_index(numbers.rank(index)),
        };
        roots.iter_mut().for_each(|root| *root = moved(*root));
        objects.indices().enumerate().for_each(|(to, from)| {
            self.objects[to] = moved(self.objects[from]);
        });
        // The next collection waits for as much new memory as this one had to go through.
        let growth = LEAST_GROWTH.max((top + roots.len()) * size_of::<Slot>());
        self.numbers.keep(&numbers, growth);
        self.top = top;
        self.limit = top + growth / size_of::<Slot>();
        self.objects.truncate(self.limit);
    }

    /// Marks every slot of the objects that can be reached, and the big numbers.
    fn mark(&self, roots: &[Slot]) -> (Marks, Marks) {
        let mut objects = Marks::new(self.top, self.constants);
        let mut numbers = self.numbers.marks();
        let mut unscanned = vec![roots];
        while let Some(slots) = unscanned.pop() {
            for (place, &slot) in slots.iter().enumerate() {
                match slot.content() {
                    Content::Object(index) if !objects.has(index) => {
                        let last = index + self.header(slot).fields as usize;
                        (index..last + 1).for_each(|index| objects.set(index));
                        // The rest waits as one entry, so a deep stack does not make the list long.
                        let rest = &slots[place + 1..];
                        unscanned.extend((!rest.is_empty()).then_some(rest));
                        unscanned.push(&self.objects[index + 1..=last]);
                        break;
                    }
                    Content::Big(index) => numbers.set(index),
                    _ => {}
                }
            }
        }
        (objects, numbers)
    }
}
