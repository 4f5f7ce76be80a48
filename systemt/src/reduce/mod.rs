//! Reduction of terms, one step at a time.
