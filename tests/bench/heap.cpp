#include "bench/heap.hpp"

#include <algorithm>
#include <cstdlib>
#include <new>

#ifdef __APPLE__
#include <malloc/malloc.h>
#define malloc_usable_size malloc_size
#else
#include <malloc.h>
#endif

namespace {

/// Null except during heap_use, so that timings pay for nothing but this test.
thread_local bench::HeapUse* counting = nullptr;

void* counted(void* block) {
    if (block == nullptr) throw std::bad_alloc();
    if (counting != nullptr) {
        counting->kept += static_cast<double>(malloc_usable_size(block));
        counting->peak = std::max(counting->peak, counting->kept);
    }
    return block;
}

void release(void* block) {
    if (counting != nullptr) counting->kept -= static_cast<double>(malloc_usable_size(block));
    std::free(block);
}

}  // namespace

// The array and nothrow forms call these.

void* operator new(std::size_t size) {
    return counted(std::malloc(std::max<std::size_t>(size, 1)));
}

void* operator new(std::size_t size, std::align_val_t alignment) {
    const auto unit = static_cast<std::size_t>(alignment);
    return counted(std::aligned_alloc(unit, (size / unit + 1) * unit));
}

void operator delete(void* block) noexcept {
    release(block);
}

void operator delete(void* block, std::size_t) noexcept {
    release(block);
}

void operator delete(void* block, std::align_val_t) noexcept {
    release(block);
}

void operator delete(void* block, std::size_t, std::align_val_t) noexcept {
    release(block);
}

bench::HeapUse bench::heap_use(const Work& work) {
    HeapUse use;
    counting = &use;
    work();
    counting = nullptr;
    return use;
}
