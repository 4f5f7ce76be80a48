//! Calls and returns. Both are jumps between fragments, with the callers on the machine's stack.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::{Emitter, FIXED, PLAIN, Path, bytes};
use crate::code::{Address, Instruction, Register};
use crate::machine::Reason;
use crate::native::state::{REASON_BITS, State};
use crate::slot::Slot;
use crate::stack::Caller;

const CALLER_BYTES: i64 = size_of::<Caller>() as i64;

impl Emitter<'_> {
    /// Ends the path with a call of the function at `start`. Returns the paths on which it comes
    /// back, if the callee is the one that is inlined.
    pub(super) fn call(&mut self, address: Address, frame: Register, start: Value) -> Vec<Path> {
        let caller = Caller { resume: address + 1, frame };
        let exit = self.step_into_call(address);
        let Some(usual) = self.planner.inlined(address) else {
            self.call_fragment(caller, start, exit);
            return Vec::new();
        };
        if let Instruction::Call { .. } = self.planner.code.instructions[address as usize] {
            let is_other = self.cursor.ins().icmp_imm_s(IntCC::NotEqual, start, i64::from(usual));
            let inlining = self.fork(is_other);
            self.call_fragment(caller, start, exit);
            self.resume(inlining);
        }
        // The stack always has room for one more call, so there is nothing to check.
        self.inlined = Some(caller);
        let returning = self.region(self.planner.plan_whole(usual));
        self.inlined = None;
        returning
    }

    /// Takes a call's step. Returns the exit that leaves the whole call to the interpreter.
    pub(super) fn step_into_call(&mut self, address: Address) -> Block {
        let exit = self.exit(address, Reason::Service);
        self.require(self.path.allowance, exit);
        self.path.allowance = self.cursor.ins().iadd_imm_s(self.path.allowance, -1);
        exit
    }

    fn call_fragment(&mut self, caller: Caller, start: Value, no_room: Block) {
        let frame = self.cursor.ins().iadd_imm_s(self.frame, i64::from(bytes(caller.frame)));
        let last_frame = self.field(FIXED, offset_of!(State, last_frame));
        let fits = self.cursor.ins().icmp(IntCC::UnsignedLessThanOrEqual, frame, last_frame);
        self.require(fits, no_room);
        let place = self.field(PLAIN, offset_of!(State, caller));
        let last_place = self.field(FIXED, offset_of!(State, last_caller));
        let leaves_a_place = self.cursor.ins().icmp(IntCC::UnsignedLessThan, place, last_place);
        self.require(leaves_a_place, no_room);
        let frame = self.push(caller);
        self.transfer(start, frame);
    }

    /// Returns the callee's frame.
    pub(super) fn push(&mut self, Caller { resume, frame }: Caller) -> Value {
        let place = self.field(PLAIN, offset_of!(State, caller));
        for (number, offset) in
            [(resume, offset_of!(Caller, resume)), (frame, offset_of!(Caller, frame))]
        {
            let value = self.cursor.ins().iconst(I32, i64::from(number));
            self.cursor.ins().store(PLAIN, value, place, offset as i32);
        }
        let next_place = self.cursor.ins().iadd_imm_s(place, CALLER_BYTES);
        self.set_field(offset_of!(State, caller), next_place);
        self.cursor.ins().iadd_imm_s(self.frame, i64::from(bytes(frame)))
    }

    pub(super) fn return_to_caller(&mut self) {
        let next_place = self.field(PLAIN, offset_of!(State, caller));
        let place = self.cursor.ins().iadd_imm_s(next_place, -CALLER_BYTES);
        self.set_field(offset_of!(State, caller), place);
        let [resume, registers] = [offset_of!(Caller, resume), offset_of!(Caller, frame)]
            .map(|offset| self.cursor.ins().uload32(PLAIN, place, offset as i32));
        let distance = self.cursor.ins().imul_imm_s(registers, size_of::<Slot>() as i64);
        let frame = self.cursor.ins().isub(self.frame, distance);
        self.transfer(resume, frame);
    }

    /// Ends the path with a jump to the fragment for this address, or else to the interpreter.
    pub(super) fn transfer(&mut self, address: Value, frame: Value) {
        self.store_all();
        let entries = self.field(FIXED, offset_of!(State, entries));
        let offset = self.cursor.ins().imul_imm_s(address, size_of::<*const u8>() as i64);
        let place = self.cursor.ins().iadd(entries, offset);
        let fragment = self.cursor.ins().load(I64, PLAIN, place, 0);
        let absent = self.cold_block();
        self.require(fragment, absent);
        let arguments = [self.state, frame, self.path.allowance];
        self.cursor.ins().return_call_indirect(self.fragment_signature, fragment, &arguments);

        self.switch_to(absent);
        let shifted = self.cursor.ins().ishl_imm_s(address, i64::from(REASON_BITS));
        let exit = self.cursor.ins().bor_imm_s(shifted, Reason::Arrival as i64);
        self.jump(self.way_out, &[frame, self.path.allowance, exit]);
    }
}
