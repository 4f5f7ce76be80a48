//! Where paths meet: after a conditional, and at the head of a loop.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, Value};

use super::{Emitter, Held, Path, Word};
use crate::code::Address;
use crate::machine::Reason;
use crate::native::carried::Carried;

pub struct Head {
    address: Address,
    /// Takes the allowance, and then what is carried.
    block: Block,
    carried: Vec<Carried>,
}

impl Emitter<'_> {
    /// Goes on where the paths meet, with what all have at hand. Returns whether there are any.
    pub(super) fn join(&mut self, mut paths: Vec<Path>) -> bool {
        if paths.len() <= 1 {
            return paths.pop().map(|path| self.resume(path)).is_some();
        }
        let block = self.block();
        let mut arguments = vec![Vec::new(); paths.len()];
        let mut merge = |values: Vec<Value>| {
            if values.iter().all(|&value| value == values[0]) {
                return values[0];
            }
            arguments.iter_mut().zip(values).for_each(|(list, value)| list.push(value));
            self.cursor.func.dfg.append_block_param(block, I64)
        };
        let allowance = merge(paths.iter().map(|path| path.allowance).collect());
        let shared = paths[0].at_hand.iter().filter_map(|&Held { place, .. }| {
            let all: Vec<Held> =
                paths.iter().map(|path| path.find(place)).collect::<Option<_>>()?;
            let value = merge(all.iter().map(|held| held.word.value).collect());
            let word = Word::one_of(value, all.iter().map(|held| held.word));
            Some(Held { place, word, is_stored: all.iter().all(|held| held.is_stored) })
        });
        let joined = Path { block, allowance, at_hand: shared.collect() };
        for (path, arguments) in paths.into_iter().zip(arguments) {
            self.resume(path);
            self.store(|place| joined.find(place).is_none());
            self.jump(block, &arguments);
        }
        self.resume(joined);
        true
    }

    /// Leads the paths into a loop, and goes on at its head.
    pub(super) fn start_loop(
        &mut self,
        address: Address,
        carried: Vec<Carried>,
        paths: Vec<Path>,
    ) -> Head {
        let head = Head { address, block: self.block(), carried };
        let mut parameter = || self.cursor.func.dfg.append_block_param(head.block, I64);
        let allowance = parameter();
        let at_hand = head.carried.iter().map(|carried| Held {
            place: carried.register,
            word: Word { value: parameter(), interval: carried.interval },
            is_stored: !(self.defers_stores && carried.is_written),
        });
        let inside = Path { block: head.block, allowance, at_hand: at_hand.collect() };
        for path in paths {
            self.resume(path);
            self.go_to_head(&head);
        }
        self.resume(inside);
        head
    }

    /// Ends the path, after it has made true what the head takes for granted.
    pub(super) fn go_to_head(&mut self, Head { address, block, carried }: &Head) {
        self.forget_scratch(*address);
        let defers_stores = self.defers_stores;
        self.store(|place| {
            !(defers_stores && carried.iter().any(|it| it.register == place && it.is_written))
        });
        let words = Vec::from_iter(carried.iter().map(|it| self.read(it.register)));
        let hoped = carried.iter().zip(&words).filter_map(|(it, &word)| Some((word, it.interval?)));
        let (numbers, intervals): (Vec<Word>, Vec<_>) = hoped.unzip();
        if numbers.iter().any(|word| word.interval.is_none()) {
            let miss = self.exit(*address, Reason::Miss);
            self.require_small(&numbers, miss);
        }
        let mut outgrown = None;
        for (word, interval) in numbers.into_iter().zip(intervals) {
            if !interval.holds(self.interval(word)) {
                let exit = *outgrown.get_or_insert_with(|| self.exit(*address, Reason::Outgrown));
                self.require_within(word, interval, exit);
            }
        }
        let values = words.iter().map(|word| word.value);
        self.jump(*block, &Vec::from_iter([self.path.allowance].into_iter().chain(values)));
    }
}
