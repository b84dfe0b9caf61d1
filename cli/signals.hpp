#pragma once

namespace fairc {

/// A closed pipe and a file size limit become failed writes, which are reported like any other. Ctrl-C, SIGTERM and
/// SIGHUP end the process, once its unfinished output files are removed.
void install_signal_handlers();

/// While one lives, the first of those signals calls request_interrupt() instead, so that the work ends with what it
/// has. A second ends the process.
class GracefulInterrupt {
 public:
  GracefulInterrupt();
  ~GracefulInterrupt();
  GracefulInterrupt(const GracefulInterrupt&) = delete;
  GracefulInterrupt& operator=(const GracefulInterrupt&) = delete;
};

}  // namespace fairc
