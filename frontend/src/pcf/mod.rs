//! PCF and EPCF, after Intrigila, Manzonetto and Münnich, "Extended Addressing Machines for PCF,
//! with Explicit Substitutions".

mod check;
mod desugar;
mod lower;
pub mod tree;

use loopc_syntax::{Diagnostic, Grammar, Source, Tree};
use loopc_systemt::{Domain, Signature};

use self::tree::File;
use crate::by_name;
use crate::error::Error;
use crate::language::{Frontend, Lowering};
use crate::reading::Reading;
use crate::vocabulary::documentation;

pub struct Program {
    pub file: File,
    by_name: by_name::Program,
    signature: Signature,
    warnings: Vec<Diagnostic>,
}

pub(crate) fn read(tree: &Tree, reading: &Reading) -> Result<Program, Error> {
    let file = File::read(tree, reading)?;
    let (domain, mut warnings) = match reading.is_signed {
        true => (Domain::Signed, Vec::new()),
        false => (Domain::Natural, file.over_naturals("for integers, give `--signed`")?),
    };
    warnings.extend(file.doubtful_comments(tree, domain));
    Diagnostic::sort(&mut warnings);
    // The copies of a definition share their text.
    warnings.dedup();
    let by_name = lower::by_name(&file, domain);
    let signature = Signature {
        name: file.entry_name().into(),
        documentation: documentation(&file.source, &file.entry_preambles()),
        ..by_name::signature(&by_name)
    };
    Ok(Program { file, by_name, signature, warnings })
}

impl Frontend for Program {
    fn signature(&self) -> &Signature {
        &self.signature
    }

    fn domain(&self) -> Domain {
        self.by_name.domain
    }

    fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn lower(&self, _: &Source, lowering: Lowering) -> Result<loopc_systemt::Program, Error> {
        let notes = self.file.notes(Grammar::Pcf, lowering.comments);
        let mut core = by_name::lower(&self.by_name, lowering, notes);
        let entry = &mut core.exports.last_mut().expect("a program has an entry").signature;
        entry.name.clone_from(&self.signature.name);
        entry.documentation.clone_from(&self.signature.documentation);
        Ok(core)
    }
}
