//! Seeded property tests over the public interface.

mod algol;
mod by_name;
mod explanations;
mod functions;
mod goto;
mod imperative;
mod native;
mod optimiser;
mod pcf;
mod phases;
mod pure;
mod reference;
mod squaring;
mod t_text;
mod textbook;
mod theorems;
mod types;
