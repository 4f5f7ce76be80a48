//! Stands for `native` in a build without the feature `jit`.

use std::convert::Infallible;

use crate::code::{Address, Code};
use crate::jit::Jit;
use crate::machine::{Exit, Machine};
use crate::slot::Slot;

pub struct Native<'a>(Infallible, &'a Code);

impl Native<'_> {
    pub fn new(_: &Code, _: &Jit) -> Option<Self> {
        None
    }

    pub fn note_call(&mut self, _: Address, _: Address) {}

    pub fn note_miss(&mut self, _: Address) {}

    pub fn warm(&mut self, _: Address, _: &[Slot], _: bool) -> Option<()> {
        None
    }

    pub fn run(&mut self, _: Address, _: &mut Machine) -> Option<Exit> {
        None
    }
}
