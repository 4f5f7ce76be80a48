//! Why a program has no translation.

use loopc_frontend::Error;
use loopc_memory::OutOfMemory;
use loopc_syntax::MAX_NESTING;
use loopc_systemt::Limit;

use crate::Dialect;

/// How many commands the expansion may go through, those that it later finds idle included.
pub(super) const MAX_COMMANDS: usize = 1_000_000;

/// The translation must be readable, and a body there may be inside several for one here.
pub(super) const MAX_DEPTH: usize = MAX_NESTING;

pub(super) enum Refusal {
    Signed,
    /// With the name to blame, if the source has one.
    HigherOrder(Option<String>),
    HigherOrderInterface,
    SharedCell,
    /// What the program has that may never end.
    NeedsFuel(&'static str),
    TooLong,
    TooDeep,
    /// Not for the user: the expansion starts again, and writes each recursion out.
    MustUnroll,
    Limit(Limit),
}

impl From<OutOfMemory> for Refusal {
    fn from(error: OutOfMemory) -> Refusal {
        Refusal::Limit(error.into())
    }
}

impl Refusal {
    pub fn into_error(self, dialect: Dialect) -> Error {
        let (title, target) = (dialect.title(), dialect.extension());
        let elsewhere = "--emit loopw keeps procedures as values";
        Error::usage(match self {
            Refusal::Signed => format!(
                "this program's numbers are signed, and strict {title} has only naturals\n\
                 hint: leave out --signed if it was given, or add --pure, which writes each integer as two naturals"
            ),
            Refusal::HigherOrder(name) => {
                let culprit = name.map_or("a value".into(), |name| format!("`{name}`"));
                format!(
                    "this program is higher-order: {culprit} is or gives a function that depends on the run, \
                     and a variable of {title} holds only a number\n\
                     hint: {elsewhere}; or fix the inputs that choose the function with --set NAME=N"
                )
            }
            Refusal::HigherOrderInterface => format!(
                "this program is higher-order: it takes or gives a function, and {title} has only numbers\n\
                 hint: choose a part that works on numbers with --entry NAME; {elsewhere}"
            ),
            Refusal::SharedCell => format!(
                "a recursive function shares a cell of its own with an inner recursion, and --emit {target} \
                 cannot keep that on its stack\nhint: pass the number as an argument, and give it back as a result"
            ),
            Refusal::NeedsFuel(culprit) => format!(
                "this program has {culprit}, which may never end, and every LOOP program ends\n\
                 hint: give --fuel K, which allows each loop K tests and each recursion a depth of K; or use --emit while"
            ),
            Refusal::TooLong => {
                return Error::limit(
                    Limit::Size,
                    format!(
                        "the translation to {title} passes the limit of {MAX_COMMANDS} commands or 16 MiB\n\
                         hint: each call is written out in full, so call from a loop in place of repeating a call{}",
                        unrolling_hint(dialect)
                    ),
                );
            }
            Refusal::TooDeep | Refusal::MustUnroll => {
                return Error::limit(
                    Limit::Size,
                    format!(
                        "the translation to {title} nests too deeply to be read again\n\
                         hint: each call is written out inside the loops and branches around it{}",
                        unrolling_hint(dialect)
                    ),
                );
            }
            Refusal::Limit(limit) => return limit.into(),
        })
    }
}

fn unrolling_hint(dialect: Dialect) -> &'static str {
    match dialect {
        Dialect::Loop => {
            "; a recursion that calls from inside a loop is written out once for each unit of --fuel"
        }
        Dialect::While | Dialect::Goto => "",
    }
}
