#pragma once

namespace fairc {

/// Turns a closed pipe and a file size limit into failed writes, which are reported like any other.
void survive_failed_writes();

/// While one lives, Ctrl-C or SIGTERM calls request_interrupt(), so that the work ends with what it has. A second
/// signal ends the process.
class GracefulInterrupt {
 public:
  GracefulInterrupt();
  ~GracefulInterrupt();
  GracefulInterrupt(const GracefulInterrupt&) = delete;
  GracefulInterrupt& operator=(const GracefulInterrupt&) = delete;

 private:
  using Handler = void (*)(int);
  Handler previous_interrupt_;
  Handler previous_termination_;
};

}  // namespace fairc
