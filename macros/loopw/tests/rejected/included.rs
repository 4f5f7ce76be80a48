loopw::include_loopw!("unclosed.loop");
loopw::include_loopw!("unclosed.loop", fast);
loopw::include_loopw!("unclosed.loop", lang(cobol));
loopw::include_loopw!(unclosed);
loopw::include_loopw!("unclosed.loop" signed);
loopw::include_loopw!("unclosed.loop", in);
loopw::include_loopw!("unclosed.loop", set(x1));
loopw::include_loopw!("unclosed.loop", set(x1 = 1.5));
loopw::include_loopw!("unclosed.loop", fuel(-1));
loopw::include_loopw!("unclosed.loop", lang(pcf), strict);

fn main() {}
