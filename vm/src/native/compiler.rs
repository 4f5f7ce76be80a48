//! Cranelift, set up for this host.

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};

use super::emit;
use super::plan::{Choices, Planner};
use super::profile::Profile;
use crate::code::{Address, Code};

/// It runs at any address.
pub struct MachineCode<'a>(pub &'a [u8]);

pub struct Compiler<'a> {
    code: &'a Code,
    choices: Choices,
    isa: OwnedTargetIsa,
    context: Context,
}

impl<'a> Compiler<'a> {
    /// Nothing, if Cranelift has no back end for the host.
    pub fn new(code: &'a Code) -> Option<Self> {
        let mut flags = settings::builder();
        let verifies = if cfg!(debug_assertions) { "true" } else { "false" };
        // Tail calls need the frame pointer.
        let chosen = [
            ("opt_level", "speed"),
            ("enable_verifier", verifies),
            ("preserve_frame_pointers", "true"),
            ("unwind_info", "false"),
        ];
        chosen.into_iter().try_for_each(|(name, value)| flags.set(name, value)).ok()?;
        let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
        Some(Compiler { code, choices: Choices::of(code), isa, context: Context::new() })
    }

    pub fn gate(&mut self) -> Option<MachineCode<'_>> {
        self.context.clear();
        emit::gate(&mut self.context.func, self.isa.default_call_conv());
        self.finish()
    }

    /// Also gives the addresses at which it hopes for small numbers, in order.
    pub fn fragment(
        &mut self,
        entry: Address,
        profile: &Profile,
    ) -> Option<(MachineCode<'_>, Vec<Address>)> {
        self.context.clear();
        let planner = Planner { code: self.code, choices: &self.choices, profile };
        let host = self.isa.default_call_conv();
        let hopes = emit::fragment(&mut self.context.func, host, planner, entry);
        Some((self.finish()?, hopes))
    }

    fn finish(&mut self) -> Option<MachineCode<'_>> {
        let outcome = self.context.compile(&*self.isa, &mut ControlPlane::default());
        debug_assert!(outcome.is_ok(), "{:?}", outcome.err());
        let compiled = outcome.ok()?;
        debug_assert!(compiled.buffer.relocs().is_empty());
        compiled.buffer.relocs().is_empty().then(|| MachineCode(compiled.code_buffer()))
    }
}
