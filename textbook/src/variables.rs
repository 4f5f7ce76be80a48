//! The variables of the code, and what each stands for.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Variable(pub usize);

/// Of two variables that come to share a register, the greater role names it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Role {
    Temporary,
    /// It serves one construction throughout, such as the stack, and shares with nothing.
    Helper(String),
    /// A variable of a function, in one of its expansions.
    Local {
        spelling: String,
        function: String,
        expansion: usize,
    },
    /// A variable of the main program.
    Own(String),
    /// An input or a result.
    Interface(String),
}

#[derive(Default)]
pub(super) struct Variables {
    pub roles: Vec<Role>,
    /// Cells change behind the back of a call, so they keep their registers to themselves.
    pub cells: Vec<Variable>,
}

impl Variables {
    /// The variable that will be made next.
    pub fn next(&self) -> Variable {
        Variable(self.roles.len())
    }

    pub fn fresh(&mut self, role: Role) -> Variable {
        self.roles.push(role);
        Variable(self.roles.len() - 1)
    }

    pub fn temporary(&mut self) -> Variable {
        self.fresh(Role::Temporary)
    }

    pub fn helper(&mut self, spelling: &str) -> Variable {
        self.fresh(Role::Helper(spelling.into()))
    }
}

/// Temporaries for one of the stages that come after the registers are chosen.
#[derive(Default)]
pub(super) struct Scratch {
    free: Vec<Variable>,
}

impl Scratch {
    pub fn take(&mut self, variables: &mut Variables) -> Variable {
        self.free.pop().unwrap_or_else(|| variables.temporary())
    }

    pub fn give_back(&mut self, variable: Variable) {
        self.free.push(variable);
    }
}
