//! Marks the uses after which a variable's value is not read again, going backwards.

use loopc_memory::FxHashMap;
use loopc_systemt::Name;

use super::tree::{
    Block, Branch, Call, Callee, Ending, Expression, Program, Routine, Statement, Target, Use,
};

pub fn mark_last_uses(program: &mut Program) {
    let dead_in = vec![None; program.names.count()];
    let mut marker = Marker { dead_in, history: Vec::new(), region: 0, region_count: 0 };
    program.functions.iter_mut().for_each(|function| marker.routine(&mut function.routine));
}

/// The body of a loop or a routine. It may run again, so whatever it does not declare or assign
/// is live at its end.
type Region = usize;

struct Marker {
    /// For each variable, the region in which it is known to be dead at this point.
    dead_in: Vec<Option<Region>>,
    history: Vec<(Name, Option<Region>)>,
    region: Region,
    region_count: usize,
}

impl Marker {
    fn routine(&mut self, routine: &mut Routine) {
        self.region(|this| {
            routine.parameters.iter().for_each(|&parameter| this.kill(parameter));
            this.block(&mut routine.body);
        });
    }

    fn region(&mut self, visit: impl FnOnce(&mut Self)) {
        self.region_count += 1;
        let outer = std::mem::replace(&mut self.region, self.region_count);
        let changes = self.aside(visit);
        self.region = outer;
        // It may not run at all, so what it assigns may still be live before it.
        for (name, _) in changes.into_iter().filter(|(_, dead_in)| dead_in.is_none()) {
            self.revive(name);
        }
    }

    /// Undoes what `visit` does, and returns the states that it left.
    fn aside(&mut self, visit: impl FnOnce(&mut Self)) -> FxHashMap<Name, Option<Region>> {
        let mark = self.history.len();
        visit(self);
        let mut changes = FxHashMap::default();
        for (name, earlier) in self.history.drain(mark..).rev() {
            let later = std::mem::replace(&mut self.dead_in[name.index()], earlier);
            changes.entry(name).or_insert(later);
        }
        changes
    }

    fn branch(&mut self, branch: &mut Branch) {
        let then = self.aside(|this| this.block(&mut branch.then));
        let otherwise = self.aside(|this| this.block(&mut branch.otherwise));
        for (&name, &dead_in) in then.iter().chain(&otherwise) {
            if dead_in.is_none() {
                self.revive(name);
            } else if then.get(&name) == otherwise.get(&name) {
                self.kill(name);
            }
        }
        self.expression(&mut branch.condition);
    }

    fn block(&mut self, block: &mut Block) {
        self.open(&block.statements);
        match &mut block.ending {
            Ending::Values(values) => self.expressions(values),
            Ending::Call(call) => self.call(call),
            Ending::If(branch) => self.branch(branch),
        }
        self.statements(&mut block.statements);
    }

    /// What these statements declare is dead at the end of their block. That need not be undone.
    fn open(&mut self, statements: &[Statement]) {
        for statement in statements {
            statement.for_each_declared(&mut |name| self.dead_in[name.index()] = Some(self.region));
        }
    }

    fn statements(&mut self, statements: &mut [Statement]) {
        for statement in statements.iter_mut().rev() {
            match statement {
                Statement::Let(_, value) => self.expression(value),
                Statement::Assign(name, value) => {
                    self.kill(*name);
                    self.expression(value);
                }
                Statement::Call(targets, call) => {
                    for target in targets {
                        if let Target::Assign(name) = target {
                            self.kill(*name);
                        }
                    }
                    self.call(call);
                }
                Statement::If(_, branch) => self.branch(branch),
                Statement::For { index, count, body } => {
                    self.region(|this| {
                        index.iter().for_each(|&index| this.kill(index));
                        this.open(body);
                        this.statements(body);
                    });
                    self.expression(count);
                }
                Statement::While { test, condition, body } => self.region(|this| {
                    this.region(|this| {
                        this.open(body);
                        this.statements(body);
                    });
                    this.open(test);
                    this.expression(condition);
                    this.statements(test);
                }),
                Statement::Set(cell, value) => {
                    self.revive(*cell);
                    self.expression(value);
                }
                Statement::Print(numbers) => {
                    // A variable is borrowed until the whole line is known.
                    numbers
                        .iter()
                        .filter_map(Expression::as_variable)
                        .for_each(|it| self.revive(it));
                    self.expressions(numbers);
                }
                Statement::Halt(_) | Statement::Comment(_) => {}
            }
        }
    }

    fn expressions(&mut self, values: &mut [Expression]) {
        values.iter_mut().rev().for_each(|value| self.expression(value));
    }

    fn expression(&mut self, value: &mut Expression) {
        match value {
            Expression::Variable(variable) => self.read(variable),
            Expression::Binary(_, left, right) => {
                // The left operand may be borrowed while the right one is evaluated.
                if let Expression::Variable(borrowed) = &mut **left
                    && right.reads(borrowed.name)
                {
                    self.revive(borrowed.name);
                }
                self.expression(right);
                self.expression(left);
            }
            Expression::Select(parts) => self.expressions(&mut parts[..]),
            Expression::Closure(closure) => {
                closure.captures.iter_mut().for_each(|capture| self.read(capture));
                self.routine(&mut closure.routine);
            }
            Expression::Call(call) => self.call(call),
            Expression::NewCell(value) => self.expression(value),
            Expression::Get(cell) => self.revive(*cell),
            Expression::Number(_) | Expression::Function(_) | Expression::Halt(..) => {}
        }
    }

    fn call(&mut self, call: &mut Call) {
        if let Callee::Variable(borrowed) = call.callee {
            self.revive(borrowed);
        }
        self.expressions(&mut call.arguments);
    }

    fn read(&mut self, variable: &mut Use) {
        variable.is_last = self.dead_in[variable.name.index()] == Some(self.region);
        self.revive(variable.name);
    }

    fn revive(&mut self, name: Name) {
        self.set(name, None);
    }

    fn kill(&mut self, name: Name) {
        self.set(name, Some(self.region));
    }

    fn set(&mut self, name: Name, dead_in: Option<Region>) {
        let earlier = std::mem::replace(&mut self.dead_in[name.index()], dead_in);
        if earlier != dead_in {
            self.history.push((name, earlier));
        }
    }
}
