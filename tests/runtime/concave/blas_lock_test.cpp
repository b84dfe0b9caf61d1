#include <array>
#include <vector>

#include "support/parallel.hpp"
#include "tests/harness/catch.hpp"

namespace fairc {

void blas_outer_product(const char* triangle, const char* transposed, const int* rows, const int* columns,
                        const double* factor, const double* matrix, const int* stride, const double* kept,
                        double* product, const int* product_stride) asm("dsyrk_");

TEST_CASE("threads that call the BLAS at once each get their own product") {
  constexpr int kSize = 24;
  constexpr std::size_t kEntries = std::size_t{kSize} * kSize;
  std::array<int, 4> wrong{};
  parallel_for(wrong.size(), wrong.size(), [&](std::size_t thread, unsigned) {
    const auto entry = static_cast<double>(thread + 1);
    const std::vector<double> matrix(kEntries, entry);
    std::vector<double> product(kEntries);
    const int size = kSize;
    const double one = 1;
    const double zero = 0;
    for (int round = 0; round < 50'000; ++round) {
      blas_outer_product("L", "N", &size, &size, &one, matrix.data(), &size, &zero, product.data(), &size);
      if (product.front() != kSize * entry * entry || product.back() != kSize * entry * entry) ++wrong[thread];
    }
  });
  CHECK(wrong == std::array<int, 4>{});
}

}  // namespace fairc
