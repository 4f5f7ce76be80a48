//! Cuts a runtime down to the pieces that one program uses.

use std::collections::BTreeSet;

use loopc_systemt::{Domain, Outputs};

use crate::request::{Integers, Kind, Request};

/// The names of the pieces, and of the circumstances that choose between pieces.
pub struct Wanted {
    marker: &'static str,
    names: BTreeSet<&'static str>,
}

struct Piece {
    conditions: Vec<&'static str>,
    needs: Vec<&'static str>,
    lines: Vec<&'static str>,
}

impl Wanted {
    pub fn new(request: Request<'_>, marker: &'static str) -> Wanted {
        let signature = &request.flat.entry().signature;
        let names = [
            if request.flat.domain == Domain::Natural { "natural" } else { "signed" },
            if request.integers == Integers::Big { "exact" } else { "word" },
            if request.kind == Kind::Library { "library" } else { "executable" },
            if signature.inputs_default_to_zero { "optional" } else { "required" },
            if signature.outputs == Outputs::Unnamed { "unnamed" } else { "named" },
            // What the optimiser leaves must not decide the form of the output.
            if request.original.prints() { "printing" } else { "silent" },
        ];
        let is_taken = |names: &[String]| names.iter().any(|name| name == "printed");
        let clashes = matches!(&signature.outputs, Outputs::Named(names) if is_taken(names));
        Wanted { marker, names: names.into_iter().chain(clashes.then_some("clash")).collect() }
    }

    pub fn insert(&mut self, name: &'static str) {
        self.names.insert(name);
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.names.iter().copied()
    }

    pub fn contains(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// The wanted pieces of each source, with all that they need from any of them.
    pub fn select<const N: usize>(&mut self, sources: [&'static str; N]) -> [String; N] {
        let sources = sources.map(|source| self.pieces(source));
        let mut count = 0;
        while count < self.names.len() {
            count = self.names.len();
            for piece in sources.iter().flatten() {
                if self.wants(piece) {
                    self.names.extend(&piece.needs);
                }
            }
        }
        sources.map(|pieces| {
            let wanted = pieces.into_iter().filter(|piece| self.wants(piece));
            let lines: Vec<&str> = wanted.flat_map(|piece| piece.lines).collect();
            lines.join("\n").trim_end().replace("\n\n}", "\n}")
        })
    }

    fn wants(&self, piece: &Piece) -> bool {
        piece.conditions.iter().all(|name| self.contains(name))
    }

    fn pieces(&self, source: &'static str) -> Vec<Piece> {
        let mut pieces: Vec<Piece> = Vec::new();
        for line in source.lines() {
            if let Some(header) = line.trim_start().strip_prefix(self.marker) {
                let mut words = header.split_whitespace().filter(|&word| word != "*)");
                let conditions = words.by_ref().take_while(|&word| word != "needs").collect();
                pieces.push(Piece { conditions, needs: words.collect(), lines: Vec::new() });
            } else if let Some(piece) = pieces.last_mut() {
                piece.lines.push(line);
            }
        }
        pieces
    }
}
