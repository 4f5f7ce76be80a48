//! Variables, as unique ids that remember their spelling and type.

use std::sync::Arc;

use loopc_memory::FxHashMap;

use crate::types::Type;

/// A variable. No two binders of a program bind the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(u32);

impl Name {
    /// A number below [`Names::count`], for tables indexed by name.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The spelling and type of every name of one program.
#[derive(Clone, Debug, Default)]
pub struct Names {
    entries: Vec<(Arc<str>, Type)>,
    headings: FxHashMap<Name, Arc<Heading>>,
    origins: FxHashMap<Name, Origin>,
}

/// The bytes of the source that something was translated from. The core only passes them on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Origin {
    pub start: u32,
    pub end: u32,
}

/// What the source says above a definition. It is the user's text, in lines and without comment
/// markers.
#[derive(Clone, Debug, Default)]
pub struct Heading {
    /// Ordinary comments, which come first.
    pub comments: String,
    /// The `///` comment.
    pub documentation: String,
}

impl Names {
    /// Spellings need not be distinct, nor valid in any target: printers make them so.
    pub fn fresh(&mut self, spelling: impl Into<Arc<str>>, value_type: Type) -> Name {
        let index = u32::try_from(self.entries.len()).expect("size limits keep names below 2^32");
        self.entries.push((spelling.into(), value_type));
        Name(index)
    }

    /// A new name with the spelling and type of an old one.
    pub fn copy(&mut self, name: Name) -> Name {
        self.retyped(name, self.type_of(name).clone())
    }

    /// A new name with the spelling, the heading and the origin of an old one.
    pub fn retyped(&mut self, name: Name, value_type: Type) -> Name {
        let copy = self.fresh(self.entries[name.index()].0.clone(), value_type);
        self.headings.extend(self.headings.get(&name).cloned().map(|heading| (copy, heading)));
        self.origins.extend(self.origin(name).map(|origin| (copy, origin)));
        copy
    }

    /// Likewise, for a name of another program.
    pub fn imported(&mut self, source: &Names, name: Name, value_type: Type) -> Name {
        let copy = self.fresh(source.entries[name.index()].0.clone(), value_type);
        self.headings.extend(source.headings.get(&name).cloned().map(|heading| (copy, heading)));
        copy
    }

    /// Names have one only while the optimiser is being explained.
    pub fn origin(&self, name: Name) -> Option<Origin> {
        self.origins.get(&name).copied()
    }

    pub fn set_origin(&mut self, name: Name, origin: Origin) {
        self.origins.insert(name, origin);
    }

    /// Only a function's name has one.
    pub fn heading(&self, name: Name) -> Option<&Heading> {
        self.headings.get(&name).map(|heading| &**heading)
    }

    /// A heading without words is none.
    pub fn set_heading(&mut self, name: Name, heading: Heading) {
        if heading.comments.is_empty() && heading.documentation.is_empty() {
            self.headings.remove(&name);
        } else {
            self.headings.insert(name, heading.into());
        }
    }

    /// For a wrapper that is exported in a function's place. The ordinary comments stay behind.
    pub fn move_documentation(&mut self, function: Name, wrapper: Name) {
        let Heading { comments, documentation } =
            self.heading(function).cloned().unwrap_or_default();
        self.set_heading(function, Heading { comments, ..Heading::default() });
        self.set_heading(wrapper, Heading { documentation, ..Heading::default() });
    }

    /// For a pass that changes how values are represented.
    pub fn set_type(&mut self, name: Name, value_type: Type) {
        self.entries[name.index()].1 = value_type;
    }

    /// Likewise, for every name at once.
    pub fn map_types(&mut self, represent: impl Fn(&Type) -> Type) {
        self.entries.iter_mut().for_each(|(_, value_type)| *value_type = represent(value_type));
    }

    pub fn spelling(&self, name: Name) -> &str {
        &self.entries[name.index()].0
    }

    /// In the order of [`Name::index`].
    pub fn spellings(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|(spelling, _)| &**spelling)
    }

    pub fn type_of(&self, name: Name) -> &Type {
        &self.entries[name.index()].1
    }

    /// The type of the value that a pattern of these names takes apart.
    pub fn pattern_type(&self, pattern: &[Name]) -> Type {
        Type::tuple(pattern.iter().map(|&name| self.type_of(name).clone()))
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }
}
