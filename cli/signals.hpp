#pragma once

namespace fairc {

/// A closed pipe and a file size limit become failed writes, which are reported like any other. Ctrl-C, SIGTERM and
/// SIGHUP end the process, once its unfinished output files are removed. While an Interruptible lives, the first of
/// them only interrupts it, so that the work ends with what it has.
void install_signal_handlers();

}  // namespace fairc
