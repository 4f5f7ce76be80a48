//! Seeded property tests over the public interface.

mod algol;
mod by_name;
mod imperative;
mod optimiser;
mod pcf;
mod pure;
mod reference;
mod t_text;
mod theorems;
mod types;
