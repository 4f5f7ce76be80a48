//! Building with ocamlfind and ocamlopt.

use std::env::consts::EXE_SUFFIX;

use loopc_backends::Integers;
use loopc_frontend::Error;

use super::cache::Cache;
use super::executable::{Executable, Form};
use super::process::raise_stack_limit;
use super::tool::Tool;

const OCAMLFIND: Tool = Tool {
    name: "ocamlfind",
    advice: "install OCaml with `apt install ocaml-nox ocaml-findlib libzarith-ocaml-dev \
             libgmp-dev` or `opam install ocamlfind zarith`, or use `--via fast`",
};

/// Only a compiler with Flambda heeds `-O3`; the others accept it.
const FLAGS: &str = "-O3 -inline 100 -w -a";

pub(super) fn build(cache: Cache, integers: Integers, code: &str) -> Result<Executable, Error> {
    let scratch = cache.scratch();
    let version = OCAMLFIND.ask(OCAMLFIND.command().args(["ocamlopt", "-version"]), scratch)?;
    let zarith = if integers == Integers::Big { Some(zarith_version(&cache)?) } else { None };
    let name = format!("program{EXE_SUFFIX}");
    let ingredients = [OCAMLFIND.name, &version, zarith.as_deref().unwrap_or(""), FLAGS, code];
    let folder = cache.fetch(&ingredients, |folder| {
        cache.write("program.ml", code)?;
        let mut ocamlopt = OCAMLFIND.command();
        ocamlopt.current_dir(scratch).arg("ocamlopt").args(FLAGS.split(' '));
        if zarith.is_some() {
            ocamlopt.args(["-package", "zarith", "-linkpkg"]);
        }
        ocamlopt.arg("program.ml").arg("-o").arg(folder.join(&name));
        // The compiler recurses over a chain of `let`s.
        raise_stack_limit(&mut ocamlopt);
        OCAMLFIND.compile(&mut ocamlopt, scratch)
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
