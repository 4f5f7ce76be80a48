// run: --entry below => -1
let below = pred(0);
#signed
below + 1
