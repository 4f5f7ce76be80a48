//! Closures and cells, laid out as in `heap`.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::{Emitter, FIXED, PLAIN, Word, bytes};
use crate::code::{Address, Register};
use crate::machine::Reason;
use crate::native::state::State;
use crate::slot::{Header, Slot};

/// Of an object's slot, from its `pointer`. The header is slot 0.
fn offset(slot: u32) -> i32 {
    bytes(slot) - Slot::REFERENCE_BIT as i32
}

impl Emitter<'_> {
    /// But for its tag, the word for an object is its distance in bytes from the first.
    fn pointer(&mut self, object: Value) -> Value {
        let objects = self.field(FIXED, offset_of!(State, objects));
        self.cursor.ins().iadd(objects, object)
    }

    fn pointer_in(&mut self, register: Register) -> Value {
        let object = self.read(register).value;
        self.pointer(object)
    }

    fn set_header(&mut self, pointer: Value, header: Header) {
        let header = self.constant(header.pack().0);
        self.cursor.ins().store(PLAIN, header, pointer, offset(0));
    }

    fn set_fields(&mut self, pointer: Value, sources: &[Register]) {
        for (&source, slot) in sources.iter().zip(1..) {
            let value = self.read(source).value;
            self.cursor.ins().store(PLAIN, value, pointer, offset(slot));
        }
    }

    /// The address of the function whose closure is in this register.
    pub(super) fn start_of(&mut self, closure: Register) -> Value {
        let pointer = self.pointer_in(closure);
        let header = self.cursor.ins().load(I64, PLAIN, pointer, offset(0));
        self.cursor.ins().ushr_imm_s(header, i64::from(Header::START_SHIFT))
    }

    /// Copies so many of an object's fields to the registers from `first` on.
    pub(super) fn unpack(&mut self, object: Register, first: Register, count: u32) {
        let pointer = self.pointer_in(object);
        for field in 0..count {
            let value = self.cursor.ins().load(I64, PLAIN, pointer, offset(1 + field));
            self.write(first + field, Word::unknown(value));
        }
    }

    pub(super) fn set_cell(&mut self, cell: Register, value: Register) {
        let pointer = self.pointer_in(cell);
        self.set_fields(pointer, &[value]);
    }

    pub(super) fn remember(&mut self) {
        let pointer = self.pointer_in(1);
        self.set_header(pointer, Header::closure(self.planner.code.recall, 1));
        self.set_fields(pointer, &[0]);
    }

    pub(super) fn new_cell(&mut self, address: Address, target: Register, value: Register) {
        self.allocate(address, target, Header::CELL, &[value]);
    }

    pub(super) fn close(
        &mut self,
        address: Address,
        target: Register,
        start: Address,
        captured: &[Register],
    ) {
        self.allocate(address, target, Header::closure(start, captured.len()), captured);
    }

    fn allocate(
        &mut self,
        address: Address,
        target: Register,
        header: Header,
        sources: &[Register],
    ) {
        let top = self.field(PLAIN, offset_of!(State, top));
        let next_top = self.cursor.ins().iadd_imm_s(top, i64::from(bytes(1 + header.fields)));
        let end = self.field(FIXED, offset_of!(State, end));
        let fits = self.cursor.ins().icmp(IntCC::UnsignedLessThanOrEqual, next_top, end);
        let exit = self.exit(address, Reason::Service);
        self.require(fits, exit);
        self.set_field(offset_of!(State, top), next_top);

        let value = self.cursor.ins().iadd_imm_s(top, Slot::REFERENCE_BIT);
        let pointer = self.pointer(value);
        self.set_header(pointer, header);
        self.set_fields(pointer, sources);
        if sources.is_empty() {
            let zero = self.constant(Slot::ZERO.0);
            self.cursor.ins().store(PLAIN, zero, pointer, offset(1));
        }
        self.write(target, Word::unknown(value));
    }
}
