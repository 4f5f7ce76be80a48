//! The functions of a program over a store, of which its own text is one.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::Span;
use loopc_syntax::imperative::natural_order;
use loopc_systemt::Spellings;

use super::{Action, Command, Form, Index, Name, for_each_command};

#[derive(Clone, Default)]
pub(in crate::imperative) struct Function {
    pub name: Name,
    pub span: Span,
    pub documentation: String,
    pub frame: Frame,

    /// The function that holds its definition. A file has none, nor has what an included one defines.
    pub parent: Option<usize>,
    pub parameters: Parameters,
    /// `None` if the text names none.
    pub results: Option<Vec<Name>>,
    /// The variables that it declares.
    pub declared: FxHashMap<String, Span>,
    /// How many of a file's last commands print only variables, and its results if they are meant so.
    pub last_prints: usize,
    pub results_or_printed: Vec<Name>,
    /// The callees' names of the calls that a local variable is around, in order.
    pub calls_among_locals: Vec<Span>,
    pub is_file: bool,
    pub is_davis: bool,
    pub has_goto: bool,
    /// Whether its header has an error, so that every call fits it.
    pub is_unread: bool,

    // Linking finds these.
    pub inputs: Vec<Name>,
    pub outputs: Vec<Name>,
    /// The variables that it has only for the sake of callees that see them.
    pub passed_on: FxHashSet<String>,
    pub is_recursive: bool,
    /// For the entry, whether a run may print.
    pub prints: bool,
}

/// Where a function's arguments go.
#[derive(Clone, Default)]
pub(in crate::imperative) enum Parameters {
    Listed(Vec<Name>),
    /// To `x1`, `x2`, …, however many there are.
    #[default]
    Registers,
    /// The only one to `x0`. The other variables start as copies of the caller's.
    Caller,
}

impl Function {
    pub fn new(name: Name, span: Span) -> Function {
        Function { name, span, ..Function::default() }
    }
}

/// The variables and commands of a program over a store, or of one of its functions. It has no
/// declarations: every variable belongs to the whole frame.
#[derive(Clone, Debug, Default)]
pub(in crate::imperative) struct Frame {
    pub commands: Vec<Command>,
    /// Each variable of the text, with the place where it is first mentioned.
    pub store: FxHashMap<String, Span>,
    /// The variables that the translation has added. They start at 0.
    pub hidden: Vec<Name>,
}

/// Names that differ from all those taken so far: `x`, then `x_2`.
#[derive(Default)]
pub(in crate::imperative) struct FreshNames(pub Spellings);

impl FreshNames {
    pub fn name(&mut self, wanted: &str, span: Span) -> Name {
        Name { text: self.0.fresh(wanted, |number| format!("{wanted}_{}", number + 1)), span }
    }
}

impl Frame {
    /// Adds a hidden variable.
    pub fn variable(&mut self, wanted: &str, span: Span, names: &mut FreshNames) -> Name {
        let name = names.name(wanted, span);
        self.hidden.push(name.clone());
        name
    }

    /// Those of the text, `x2` before `x10`.
    pub fn variables(&self) -> Vec<Name> {
        let names = self.store.iter().map(|(text, span)| Name { text: text.clone(), span: *span });
        let mut names: Vec<Name> = names.collect();
        names.sort_by(|left, right| natural_order(&left.text).cmp(&natural_order(&right.text)));
        names
    }

    /// The variables that some command changes.
    pub fn assigned(&mut self) -> FxHashSet<String> {
        let mut assigned = FxHashSet::default();
        for_each_command(&mut self.commands, &mut |command| match &command.action {
            Action::Assign(name, _) | Action::For { index: Index::Assigned(name), .. } => {
                assigned.insert(name.text.clone());
            }
            Action::Call { operands, split: Some(split), .. } => {
                assigned.extend(operands[*split..].iter().filter_map(
                    |target| match &target.form {
                        Form::Name(name) => Some(name.clone()),
                        _ => None,
                    },
                ));
            }
            _ => {}
        });
        assigned
    }
}

/// For Davis, Sigal and Weyuker, `X` is `X1` and `Z` is `Z1`.
pub(in crate::imperative) fn davis_name(name: String) -> String {
    match name.as_str() {
        "X" | "x" => "x1".into(),
        "Z" | "z" => "Z1".into(),
        "y" => "Y".into(),
        _ if name.starts_with('z') && name[1..].bytes().all(|it| it.is_ascii_digit()) => {
            name.to_uppercase()
        }
        _ => name,
    }
}
