loopw::include_loopw!("unclosed.loop");
loopw::include_loopw!("unclosed.loop", fast);
loopw::include_loopw!("unclosed.loop", lang(cobol));

fn main() {}
