#include "numerics/large_array.hpp"

#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace engine_paths::detail {

void prefer_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    constexpr std::size_t huge_page = std::size_t{1} << 21U;
    if (bytes < 2 * huge_page || std::align(huge_page, huge_page, block, bytes) == nullptr) return;
    // If the system declines, the block keeps its ordinary pages.
    madvise(block, bytes - bytes % huge_page, MADV_HUGEPAGE);
#endif
}

}  // namespace engine_paths::detail
