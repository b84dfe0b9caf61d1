// Debian's OpenBLAS without threads takes its work buffers from a table that has no lock. Two threads may then get the
// same buffer, and spoil each other's products. The linker sends those calls here: see cmake/Dependencies.cmake.
#ifdef FAIRC_LOCKS_BLAS_BUFFERS

#include <mutex>

namespace fairc {

void* take_blas_buffer(int position) asm("__real_blas_memory_alloc");
void return_blas_buffer(void* buffer) asm("__real_blas_memory_free");
void* take_blas_buffer_in_turn(int position) asm("__wrap_blas_memory_alloc");
void return_blas_buffer_in_turn(void* buffer) asm("__wrap_blas_memory_free");

namespace {

std::mutex& blas_table_lock() {
  static std::mutex lock;
  return lock;
}

}  // namespace

void* take_blas_buffer_in_turn(int position) {
  const std::scoped_lock guard(blas_table_lock());
  return take_blas_buffer(position);
}

void return_blas_buffer_in_turn(void* buffer) {
  const std::scoped_lock guard(blas_table_lock());
  return_blas_buffer(buffer);
}

}  // namespace fairc

#endif
