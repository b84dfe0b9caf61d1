#pragma once

#include <cstddef>
#include <functional>

namespace fairc {

/// The number of threads that a request stands for: 0 means one for each core that this thread may run on, which
/// Slurm and taskset restrict.
unsigned thread_count(unsigned requested);

/// Calls `work(index, worker)` for every index below `count`, on up to `threads` threads (see thread_count). `worker`
/// numbers the thread from 0, for scratch space. The first exception is rethrown once all have stopped.
void parallel_for(std::size_t count, unsigned threads, const std::function<void(std::size_t, unsigned)>& work);

}  // namespace fairc
