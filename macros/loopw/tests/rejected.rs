//! Errors underline the offending tokens. `TRYBUILD=overwrite` rewrites the expected messages.

#[test]
fn errors_point_into_the_users_file() {
    trybuild::TestCases::new().compile_fail("tests/rejected/*.rs");
}
