// The program's allocator: malloc, with huge pages for large blocks. In a virtual machine the first touch of each 4 kB
// page costs microseconds, which is a third of the time of a large export. The library leaves this choice to its host.
#include <cstdint>
#include <cstdlib>
#include <new>

#include <sys/mman.h>

#if defined(MADV_HUGEPAGE) && !defined(__SANITIZE_ADDRESS__)

void* operator new(std::size_t size) {
  constexpr std::size_t kPage = 4096;
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  void* block = std::malloc(size == 0 ? 1 : size);
  if (block == nullptr) throw std::bad_alloc();
  if (size >= kHugePage) {
    const std::size_t into_page = reinterpret_cast<std::uintptr_t>(block) % kPage;
    madvise(static_cast<char*>(block) - into_page, size + into_page, MADV_HUGEPAGE);  // Only advice; it may fail
  }
  return block;
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }

#endif
