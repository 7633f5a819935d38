// Room for arrays that may hold millions of elements.
//
// The heap takes such an array fresh from the system each time, and on a virtual machine its page
// faults can cost several times the fit that fills it. Huge pages make them 512 times fewer.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace engine_paths::detail {

/// A hint, which does nothing for blocks under 4 MB or on systems other than Linux.
void prefer_huge_pages(void* block, std::size_t bytes);

template <class T>
void reserve_large(std::vector<T>& array, std::size_t count) {
    array.reserve(count);
    prefer_huge_pages(array.data(), count * sizeof(T));
}

template <class T>
std::vector<T> large_array(std::size_t count) {
    std::vector<T> array;
    reserve_large(array, count);
    array.resize(count);
    return array;
}

// Not resize(count, value), whose loop in libstdc++ stalls on every element of a struct.
template <class T>
std::vector<T> large_array(std::size_t count, const T& value) {
    std::vector<T> array = large_array<T>(count);
    std::fill(array.begin(), array.end(), value);
    return array;
}

}  // namespace engine_paths::detail
