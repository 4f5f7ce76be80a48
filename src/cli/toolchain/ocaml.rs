//! Building with ocamlopt, through ocamlfind where Zarith is needed.

use std::env::consts::EXE_SUFFIX;
use std::process::Command;

use loopc_backends::Integers;
use loopc_frontend::Error;

use super::cache::Cache;
use super::executable::{Executable, Form};
use super::process::raise_stack_limit;
use super::tool::Tool;

const OCAMLOPT: Tool = Tool {
    name: "ocamlopt",
    advice: "install OCaml with `apt install ocaml-nox` or opam, or use `--via fast`",
};
const OCAMLFIND: Tool = Tool {
    name: "ocamlfind",
    advice: "install OCaml with `apt install ocaml-nox ocaml-findlib libzarith-ocaml-dev \
             libgmp-dev` or `opam install ocamlfind zarith`, or use `--via fast`",
};

/// Only a compiler with Flambda heeds `-O3`; the others accept it.
const FLAGS: &str = "-O3 -inline 100 -w -a";
const WITH_ZARITH: [&str; 3] = ["-package", "zarith", "-linkpkg"];

const NO_ASSEMBLER: &str = "it needs an assembler and a C linker: install them with \
    `apt install gcc libc6-dev` or `xcode-select --install`, or use `--via fast`";
const NO_GMP: &str = "Zarith needs GMP: install it with `apt install libgmp-dev` or \
    `brew install gmp`; `--int word` needs no library";

pub(super) fn build(cache: Cache, integers: Integers, code: &str) -> Result<Executable, Error> {
    let scratch = cache.scratch();
    let needs_zarith = integers == Integers::Big;
    let tool = if needs_zarith { &OCAMLFIND } else { &OCAMLOPT };
    let ocamlopt = || {
        let mut command = tool.command();
        command.current_dir(scratch).args(needs_zarith.then_some(OCAMLOPT.name));
        command
    };
    // Beyond the version, this tells apart two switches, and compilers with and without Flambda.
    let configuration = tool.ask(ocamlopt().arg("-config"), scratch)?;
    let zarith = if needs_zarith { zarith_version(&cache)? } else { String::new() };
    let libraries = if needs_zarith { &WITH_ZARITH[..] } else { &[] };
    let name = format!("program{EXE_SUFFIX}");
    let folder = cache.fetch(&[tool.name, &configuration, &zarith, FLAGS, code], |folder| {
        cache.write("program.ml", code)?;
        let mut compile = ocamlopt();
        compile.args(FLAGS.split(' ')).args(libraries).args(["program.ml", "-o", &name]);
        // The compiler recurses over a chain of `let`s.
        raise_stack_limit(&mut compile);
        if let Err(failure) = tool.compile(&mut compile, scratch) {
            cache.write("empty.ml", "")?;
            let check = |command: &mut Command, advice| {
                tool.check(command.args(["empty.ml", "-o", "empty"]), scratch, advice)
            };
            check(&mut ocamlopt(), NO_ASSEMBLER)?;
            if needs_zarith {
                check(ocamlopt().args(libraries), NO_GMP)?;
            }
            return Err(failure);
        }
        cache.keep(&name, folder)
    })?;
    Ok(Executable { cache, path: folder.join(name), form: Form::NativeOnSystemStack })
}

fn zarith_version(cache: &Cache) -> Result<String, Error> {
    let mut query = OCAMLFIND.command();
    query.args(["query", "-format", "%v %d", "zarith"]);
    let finished = OCAMLFIND.finish(&mut query, cache.scratch())?;
    if finished.status.success() {
        return Ok(finished.output);
    }
    Err(Error::missing_tool(
        "OCaml's big-number library Zarith is not installed\n\
         hint: install it with `apt install libzarith-ocaml-dev libgmp-dev` or \
         `opam install zarith`; `--int word` needs no library",
    ))
}
