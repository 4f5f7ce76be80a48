//! From register code to Cranelift's.
//!
//! At every exit the frame is as the interpreter would have left it. Most code writes each value
//! through at once, so that an exit is a plain jump. A short loop leaves that to its exits.

mod arithmetic;
mod calls;
mod flow;
mod formulas;
mod frame;
mod joins;
mod objects;

use std::collections::BTreeSet;
use std::mem::offset_of;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    AbiParam, Block, BlockArg, Function, InstBuilder, MemFlagsData, SigRef, Signature, Value,
};
use cranelift_codegen::isa::CallConv;

use super::interval::Interval;
use super::plan::Planner;
use super::state::{REASON_BITS, State};
use crate::code::Address;
use crate::machine::Reason;
use crate::slot::Slot;
use crate::stack::Caller;
use frame::{Held, Path, Word};

const PLAIN: MemFlagsData = MemFlagsData::trusted();
/// For a field of the state that no fragment changes.
const FIXED: MemFlagsData = PLAIN.with_readonly();

struct Emitter<'a> {
    cursor: FuncCursor<'a>,
    planner: Planner<'a>,
    fragment_signature: SigRef,
    /// Of `calculate` and `reduce`, which both take four words.
    host_signature: SigRef,
    state: Value,
    frame: Value,
    /// Takes the frame, the allowance and the word for the exit, and returns to the interpreter.
    way_out: Block,
    path: Path,
    /// Inside an inlined function, the call that an exit must make real.
    inlined: Option<Caller>,
    defers_stores: bool,
    hopes: BTreeSet<Address>,
}

fn signature(convention: CallConv, parameters: usize) -> Signature {
    let word = AbiParam::new(I64);
    Signature { params: vec![word; parameters], returns: vec![word], call_conv: convention }
}

/// A fragment takes the state, the frame and the allowance.
fn fragment_signature() -> Signature {
    signature(CallConv::Tail, 3)
}

fn block_with<const COUNT: usize>(function: &mut Function) -> (Block, [Value; COUNT]) {
    let block = function.dfg.make_block();
    function.layout.append_block(block);
    (block, [I64; COUNT].map(|word| function.dfg.append_block_param(block, word)))
}

/// A function of the host's convention, which takes the state and a fragment to run.
pub fn gate(function: &mut Function, host: CallConv) {
    function.signature = signature(host, 2);
    let callee = function.import_signature(fragment_signature());
    let (block, [state, fragment]) = block_with(function);
    let mut cursor = FuncCursor::new(function).at_bottom(block);
    let [frame, allowance] = [offset_of!(State, frame), offset_of!(State, allowance)]
        .map(|field| cursor.ins().load(I64, PLAIN, state, field as i32));
    let call = cursor.ins().call_indirect(callee, fragment, &[state, frame, allowance]);
    let exit = cursor.func.dfg.first_result(call);
    cursor.ins().return_(&[exit]);
}

/// Returns the addresses at which the fragment may find a hope to be wrong, in order.
pub fn fragment(
    function: &mut Function,
    host: CallConv,
    planner: Planner<'_>,
    entry: Address,
) -> Vec<Address> {
    let plan = planner.plan(entry);
    function.signature = fragment_signature();
    let (block, [state, frame, allowance]) = block_with(function);
    let (way_out, [last_frame, last_allowance, exit]) = block_with(function);
    function.layout.set_cold(way_out);
    let mut emitter = Emitter {
        fragment_signature: function.import_signature(fragment_signature()),
        host_signature: function.import_signature(signature(host, 4)),
        cursor: FuncCursor::new(function).at_bottom(way_out),
        planner,
        state,
        frame,
        way_out,
        path: Path { block, allowance, at_hand: Vec::new() },
        inlined: None,
        defers_stores: plan.is_short_loop(),
        hopes: BTreeSet::new(),
    };
    emitter.set_field(offset_of!(State, frame), last_frame);
    emitter.set_field(offset_of!(State, allowance), last_allowance);
    emitter.cursor.ins().return_(&[exit]);
    emitter.switch_to(block);
    emitter.region(plan);
    emitter.hopes.into_iter().collect()
}

impl Emitter<'_> {
    fn constant(&mut self, bits: i64) -> Value {
        self.cursor.ins().iconst(I64, bits)
    }

    fn slot(&mut self, slot: Slot) -> Word {
        Word { value: self.constant(slot.0), interval: Interval::of(slot) }
    }

    fn field(&mut self, flags: MemFlagsData, offset: usize) -> Value {
        self.cursor.ins().load(I64, flags, self.state, offset as i32)
    }

    fn set_field(&mut self, offset: usize, value: Value) {
        self.cursor.ins().store(PLAIN, value, self.state, offset as i32);
    }

    fn block(&mut self) -> Block {
        block_with::<0>(self.cursor.func).0
    }

    fn cold_block(&mut self) -> Block {
        let block = self.block();
        self.cursor.func.layout.set_cold(block);
        block
    }

    /// As cold as the current one.
    fn next_block(&mut self) -> Block {
        if self.cursor.func.layout.is_cold(self.path.block) {
            self.cold_block()
        } else {
            self.block()
        }
    }

    fn switch_to(&mut self, block: Block) {
        self.path.block = block;
        self.cursor.goto_bottom(block);
    }

    fn resume(&mut self, path: Path) {
        self.cursor.goto_bottom(path.block);
        self.path = path;
    }

    fn jump(&mut self, block: Block, arguments: &[Value]) {
        self.cursor
            .ins()
            .jump(block, &Vec::from_iter(arguments.iter().copied().map(BlockArg::Value)));
    }

    /// Goes on where the condition holds, and returns the path on which it does not.
    fn fork(&mut self, condition: Value) -> Path {
        let block = self.block();
        self.require(condition, block);
        Path { block, ..self.path.clone() }
    }

    fn require(&mut self, condition: Value, otherwise: Block) {
        let next = self.next_block();
        self.cursor.ins().brif(condition, next, &[], otherwise, &[]);
        self.switch_to(next);
    }

    fn forbid(&mut self, condition: Value, otherwise: Block) {
        let next = self.next_block();
        self.cursor.ins().brif(condition, otherwise, &[], next, &[]);
        self.switch_to(next);
    }

    /// Ends the path by handing the machine to the interpreter.
    fn leave(&mut self, address: Address, reason: Reason) {
        if let Reason::Miss | Reason::Outgrown = reason {
            self.hopes.insert(address);
        }
        self.store_all();
        let frame = self.inlined.map_or(self.frame, |caller| self.push(caller));
        let exit = self.constant(i64::from(address) << REASON_BITS | reason as i64);
        self.jump(self.way_out, &[frame, self.path.allowance, exit]);
    }

    /// A block that leaves, with the allowance and the registers as they are now.
    fn exit(&mut self, address: Address, reason: Reason) -> Block {
        let (here, exit) = (self.path.clone(), self.cold_block());
        self.switch_to(exit);
        self.leave(address, reason);
        self.resume(here);
        exit
    }
}

/// The size of so many slots.
fn bytes(slots: u32) -> i32 {
    slots as i32 * size_of::<Slot>() as i32
}
