//! Name resolution, annotation inference, and the type-and-effect system (Figure 3.1 of
//! Crolard, Polonowski and Valarcher, "Extending the Loop Language with Higher-Order Procedural
//! Variables").

mod commands;
mod program;
mod scope;
mod store;

pub(super) use program::check;
pub(super) use store::check_over_store;
